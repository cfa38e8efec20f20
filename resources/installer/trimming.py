"""Leaving out what effage never uses, and checking that no library that remains lacks another."""

import re
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from .runtime import PACKAGES

Imports = Callable[[Path], set[str]]
"""The names, in lower case, of the libraries that a library needs."""

_QT_PLUGINS = ("platforms/qwindows", "platforms/qoffscreen", "iconengines/qsvgicon", "imageformats/qsvg")
_UNUSED = (
    "bin",
    ".lock",
    "**/tests/",
    "**/*.pyi",
    "**/*.lib",
    "**/*.a",
    "**/*.pxd",
    "**/*.pyx",
    "*.dist-info/direct_url.json",  # a path on the machine that builds
    "*.dist-info/RECORD",
    "*.dist-info/sboms",
    "*.dist-info/uv_*.json",
    "fontTools/**/*.c",
    "numpy/_core/include",
    "numba/np/ufunc/omppool.*",  # kernels run on Python's own threads
    "numba/np/ufunc/tbbpool.*",
    "matplotlib/mpl-data/sample_data",
    "matplotlib/backends/web_backend",
    "matplotlib/backends/_tkagg.*",
    "PIL/_avif.*",
    "PIL/_webp.*",
    "PIL/_imagingtk.*",
    "shiboken6/include",
    "shiboken6/lib",
)
_IN_WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|bcryptprimitives|cabinet|combase|comctl32|comdlg32|crypt32|d3d9|d3d11|d3d12"
    r"|dwmapi|dwrite|dxgi|gdi32|icuuc|imm32|iphlpapi|kernel32|mpr|mscms|msi|msvcrt|netapi32|ntdll|ole32|oleaut32"
    r"|propsys|psapi|rpcrt4|secur32|setupapi|shell32|shlwapi|uiautomationcore|user32|userenv|uxtheme|version|winmm"
    r"|ws2_32|wtsapi32)\.dll"
)


def trim(runtime: Path, imports: Imports) -> None:
    packages = runtime / PACKAGES
    for pattern in _UNUSED:
        _remove(list(packages.glob(pattern)))
    qt = packages / "PySide6"
    wanted = [qt / f"{name}.pyd" for name in _qt_modules(packages)]
    wanted += [qt / f"plugins/{name}.dll" for name in _QT_PLUGINS]
    libraries = [*qt.glob("*.dll"), *packages.glob("shiboken6/*.dll")]
    kept = _with_needed([*wanted, packages / "shiboken6/Shiboken.pyd"], libraries, imports)
    kept |= {*qt.glob("*.py"), *qt.glob("support/*.py")}
    _remove([path for path in (*qt.rglob("*"), *libraries) if path.is_file() and path not in kept])
    for folder in sorted(qt.rglob("*"), reverse=True):
        if folder.is_dir() and not any(folder.iterdir()):
            folder.rmdir()


def check_libraries(runtime: Path, imports: Imports) -> None:
    """Wine, and a developer's Windows, have libraries that an engineer's laptop lacks; so no trial would show this."""
    binaries = [path for path in runtime.rglob("*") if path.suffix in (".dll", ".pyd")]
    lacking = []
    for binary in binaries:
        package = _package_of(binary, runtime)
        reachable = {"", package, f"{package}.libs", *(["shiboken6"] if package == "PySide6" else [])}
        found = {path.name.lower() for path in binaries if _package_of(path, runtime) in reachable}
        names = sorted(name for name in imports(binary) - found if not _IN_WINDOWS.fullmatch(name))
        lacking += [f"{binary.relative_to(runtime)} needs {name}" for name in names]
    if lacking:
        raise SystemExit("\n".join(["These libraries are neither shipped nor known to be part of Windows:", *lacking]))


def _qt_modules(packages: Path) -> set[str]:
    sources = (path.read_text(encoding="utf-8") for path in packages.glob("effage_ui/**/*.py"))
    return {name for source in sources for name in re.findall(r"\bPySide6(?:\.| import )(Qt\w+)", source)}


def _package_of(binary: Path, runtime: Path) -> str:
    return "" if binary.parent == runtime else binary.relative_to(runtime / PACKAGES).parts[0]


def _with_needed(wanted: list[Path], libraries: list[Path], imports: Imports) -> set[Path]:
    kept = set[Path]()
    while wanted:
        if (path := wanted.pop()) not in kept:
            kept.add(path)
            names = imports(path)
            wanted += [library for library in libraries if library.name.lower() in names]
    return kept


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
