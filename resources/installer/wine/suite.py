"""Running the repository's tests on a Windows build."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from ..commands import ROOT
from ..runtime import PACKAGES, install_wheels
from .prefix import Prefix

CONSTRAINTS = Path(__file__).with_name("constraints.txt")
_TOOLS = "distributed hypothesis jsonschema pandas psutil pypdf pytest pytest-qt pytest-xdist xlwt PySide6-Essentials"
_CANNOT_RUN = Path(__file__).with_name("cannot_run.txt")


def adapt_to_wine(runtime: Path) -> None:
    shutil.copy(Path(__file__).with_name("sitecustomize.py"), runtime / PACKAGES)


def run_suite(prefix: Prefix, runtime: Path, tests: Sequence[str], out: Path) -> bool:
    """The source is not copied, so the tests import what was shipped."""
    adapt_to_wine(runtime)
    _add_tools(runtime, prefix.drive / "tools")
    folder = prefix.drive / "repository"
    for name in ("tests", "docs", "resources"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "CONTRIBUTING.md", "CITATION.cff"):
        shutil.copy(ROOT / name, folder)
    # Off screen, Qt for Windows finds no fonts by itself. Wine passes a variable of Qt's on only with this prefix.
    prefix.environment["WINEQT_QPA_FONTDIR"] = r"Z:\usr\share\fonts\truetype\dejavu"
    lines = _CANNOT_RUN.read_text(encoding="utf-8").splitlines()
    left_out = " or ".join(line for line in lines if line and not line.startswith("#"))
    words = ("-m", "pytest", "-q", "--junitxml=tests.xml", "-k", f"not ({left_out})", *tests)
    printed, said = prefix.run(runtime / "python.exe", *words, code=None, folder=folder)
    (out / "tests.txt").write_text(printed + said, encoding="utf-8")
    print(*printed.splitlines()[-10:], sep="\n")
    if not (folder / "tests.xml").exists():
        return False
    counts = ElementTree.parse(folder / "tests.xml").getroot()[0].attrib
    return counts["errors"] == counts["failures"] == "0" != counts["tests"]


def _add_tools(runtime: Path, tools: Path) -> None:
    """They come after the shipped packages on the path. QtTest must stand among the rest of Qt."""
    (search_path,) = runtime.glob("python3*._pth")
    install_wheels(tools, f"3.{search_path.stem.removeprefix('python3')}", _TOOLS.split(), [CONSTRAINTS])
    (runtime / PACKAGES / "tools.pth").write_text(f"C:\\{tools.name}\n", encoding="ascii")
    for name in ("QtTest.pyd", "Qt6Test.dll"):
        shutil.copy(tools / "PySide6" / name, runtime / PACKAGES / "PySide6")
