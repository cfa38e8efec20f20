; The per-user installer. build.py defines VERSION, TREE, RUNTIME, ICON, KILOBYTES, COMPRESSOR and OUTPUT.

Target amd64-unicode
SetCompressor /SOLID ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\effage"
!define CLASSES "Software\Classes"
!define FILE_TYPE "effage.project"
!define WINDOW "$INSTDIR\effage-window.exe"

Name "effage"
BrandingText "effage ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\effage"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs effage ${VERSION} for you alone, and needs no administrator.$\n$\n\
    An earlier version is replaced. Your projects and settings stay as they are."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes effage. Your projects and settings stay as they are."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running cannot be opened for writing.
!macro RequireClosed program
    ${DoWhile} ${FileExists} "$INSTDIR\${program}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL "effage is running. Save your work and close it." /SD IDCANCEL IDRETRY`
            SetErrorLevel 2
            Abort "effage is still running, so nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

; Only folders that are wholly effage's are emptied: a project may lie anywhere else, even beside the program.
!macro RemoveRuntime
    !insertmacro RequireClosed "effage-window.exe"
    !insertmacro RequireClosed "effage.exe"
    RMDir /r "$INSTDIR\${RUNTIME}"
    FindFirst $0 $1 "$LOCALAPPDATA\effage\Cache\kernels-*"
    ${DoWhile} $1 != ""
        RMDir /r "$LOCALAPPDATA\effage\Cache\$1"
        FindNext $0 $1
    ${Loop}
    FindClose $0
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Section
    SetDetailsPrint textonly
    !insertmacro RemoveRuntime
    SetOutPath "$INSTDIR"
    File /r "${TREE}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetDetailsPrint both

    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "effage"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${WINDOW}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${KILOBYTES}
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1

    WriteRegStr HKCU "${CLASSES}\.effage" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "effage project"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" open "%1"'
    !insertmacro AnnounceFileTypes

    SetOutPath "$DOCUMENTS" ; the shortcut's working folder, where a first project is saved
    CreateShortcut "$SMPROGRAMS\effage.lnk" "${WINDOW}" "" "${WINDOW}" 0

    DetailPrint "Compiling the engines for this computer. This takes a minute or two."
    nsExec::Exec '"$INSTDIR\${RUNTIME}\python.exe" -I -m compileall -q "$INSTDIR\${RUNTIME}\Lib\site-packages\effage_ui"'
    Pop $0
    nsExec::Exec '"$INSTDIR\effage.exe" prepare'
    Pop $0
    ${If} $0 != 0
        MessageBox MB_ICONEXCLAMATION "effage is installed, but its engines could not be compiled (code $0). \
            To see why, run this in a terminal:$\n$\n$INSTDIR\effage.exe prepare" /SD IDOK
        SetErrorLevel 3
    ${EndIf}
SectionEnd

Section "Uninstall"
    !insertmacro RemoveRuntime
    Delete "$INSTDIR\effage.exe"
    Delete "$INSTDIR\effage-window.exe"
    Delete "$INSTDIR\third-party-licences.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\effage.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.effage" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\.effage"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
    !insertmacro AnnounceFileTypes
SectionEnd
