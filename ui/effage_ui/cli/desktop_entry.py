"""The menu entry, icon and file type of a freedesktop.org desktop."""

import os
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import platformdirs

from effage import InputError
from effage.base.files import write_atomically

_ENTRY = """\
[Desktop Entry]
Type=Application
Name=effage
Comment=From an expert's words about wear to the best inspection interval
Exec={python} -P -m effage_ui open %f
Icon=effage
Terminal=false
Categories=Science;Engineering;
MimeType=application/x-effage;
StartupWMClass=effage
"""
_FILE_TYPE = """\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-effage">
    <comment>effage project</comment>
    <sub-class-of type="application/json"/>
    <icon name="effage"/>
    <glob pattern="*.effage"/>
  </mime-type>
</mime-info>
"""


def install() -> list[Path]:
    contents = _contents()
    for path, content in contents.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made: {error.strerror}", os.fspath(path.parent)) from error
        write_atomically(path, content)
    _update_databases()
    return list(contents)


def uninstall() -> list[Path]:
    present = [path for path in _contents() if path.exists()]
    for path in present:
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"cannot be removed: {error.strerror}", os.fspath(path)) from error
    if present:
        _update_databases()
    return present


def _contents() -> dict[Path, bytes]:
    if sys.platform in ("win32", "darwin"):
        raise InputError("desktop entries are for Linux; on Windows, the installer adds effage to the Start menu")
    data = platformdirs.user_data_path()
    return {
        data / "applications/effage.desktop": _ENTRY.format(python=_quoted(sys.executable)).encode("utf-8"),
        data / "mime/packages/effage.xml": _FILE_TYPE.encode("utf-8"),
        data / "icons/hicolor/scalable/apps/effage.svg": (files("effage_resources") / "icons/effage.svg").read_bytes(),
    }


def _quoted(argument: str) -> str:
    """As the Exec key wants it: escaped as an argument, and then again as a string."""
    if re.fullmatch(r"[\w/.+-]+", argument):
        return argument  # xdg-open cannot read quotes
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'


def _update_databases() -> None:
    """A desktop that reads these databases also has their tools."""
    for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if program := shutil.which(tool):
            subprocess.run([program, platformdirs.user_data_path() / folder], capture_output=True)
