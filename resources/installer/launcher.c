/* Runs `python -m effage_ui` inside this process, so that the taskbar shows and pins effage and not Python.
   The build defines RUNTIME and PYTHON_DLL, and WINDOWED for the program without a console. */

#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

enum { LONGEST_PATH = 32768, UNCAUGHT_EXCEPTION = 1 };

static int fail(const wchar_t *message) {
#ifdef WINDOWED
    MessageBoxW(NULL, message, L"effage", MB_ICONERROR);
#else
    fwprintf(stderr, L"%ls\n", message);
#endif
    return 1;
}

static HMODULE load_python(void) {
    static wchar_t path[LONGEST_PATH + MAX_PATH];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return NULL;
    wcscpy(wcsrchr(path, L'\\') + 1, RUNTIME);
    AddDllDirectory(path); /* where extension modules find the C++ runtime */
    wcscat(path, L"\\" PYTHON_DLL);
    return LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

int wmain(int count, wchar_t **given) {
    HMODULE python = load_python();
    int (*py_main)(int, wchar_t **) = python ? (void *)GetProcAddress(python, "Py_Main") : NULL;
    if (!py_main)
        return fail(L"effage cannot load " RUNTIME L"\\" PYTHON_DLL L". Extract the whole zip, or install it again.");

    /* -I keeps out the packages and settings of any other Python. */
    wchar_t *arguments[count + 3];
    arguments[0] = given[0], arguments[1] = L"-I", arguments[2] = L"-m", arguments[3] = L"effage_ui";
    memcpy(arguments + 4, given + 1, (count - 1) * sizeof *given);
    int code = py_main(count + 3, arguments);
#ifdef WINDOWED
    if (code == UNCAUGHT_EXCEPTION)
        fail(L"effage stopped with an error. The cause is in %LOCALAPPDATA%\\effage\\effage.log.");
#endif
    return code;
}
