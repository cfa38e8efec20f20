"""The two programs that start effage, and their icon."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from .commands import HERE, ROOT, run

COMPILER = "x86_64-w64-mingw32-gcc"
RESOURCE_COMPILER = "x86_64-w64-mingw32-windres"
_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)


def write_icon(icon: Path) -> None:
    reader = QImageReader(str(ROOT / "resources/effage_resources/icons/effage.svg"))
    reader.setScaledSize(QSize(max(_SIZES), max(_SIZES)))
    picture = icon.with_suffix(".png")
    if not reader.read().save(str(picture)):
        raise SystemExit(f"The icon cannot be drawn: {reader.errorString()}")
    with Image.open(picture) as image:
        image.save(icon, sizes=[(size, size) for size in _SIZES])


def write_launchers(runtime: Path, python_dll: str, icon: Path) -> None:
    """They go beside `runtime`."""
    resources = icon.with_suffix(".o")
    run(RESOURCE_COMPILER, "-I", icon.parent, "-I", HERE, HERE / "launcher.rc", resources)
    names = (f'-DRUNTIME=L"{runtime.name}"', f'-DPYTHON_DLL=L"{python_dll}"')
    for name, kind in (("effage.exe", ()), ("effage-window.exe", ("-mwindows", "-DWINDOWED"))):
        options = ("-Os", "-s", "-Wall", "-Werror", "-municode", *names, *kind)
        run(COMPILER, *options, HERE / "launcher.c", resources, "-o", runtime.parent / name)
