"""Build the installer, and under Wine install it, use it, upgrade it, test it and uninstall it."""

import argparse
import json
import math
import shutil
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import ImageGrab
from pypdf import PdfReader

import effage

from ..build import PYTHON_HELP, build, products
from ..commands import ROOT, require
from ..launchers import COMPILER
from ..runtime import PACKAGES, RUNTIME
from .prefix import Prefix, new_prefix
from .suite import CONSTRAINTS, adapt_to_wine, run_suite

_KEYS = (
    r"HKCU\Software\Classes\.effage",
    r"HKCU\Software\Classes\effage.project",
    r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\effage",
)
_STILL_RUNNING = 2
_CHOSEN_COLOUR = (0xD5, 0x5E, 0x00)


def expect(holds: object, claim: str) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def eventually(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + 300
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(1)
    return True


class Trial:
    def __init__(self, prefix: Prefix, out: Path) -> None:
        self._prefix = prefix
        self._out = out
        self._installer, self._zip = products(out)
        self._installed = prefix.user_folder("AppData/Local/Programs/effage")
        self._shortcut = prefix.user_folder("AppData/Roaming/Microsoft/Windows/Start Menu/Programs/effage.lnk")
        self._project = prefix.drive / "My projects" / "Łódź.effage"
        self._project.parent.mkdir()
        effage.save(effage.example("breaker"), self._project)

    def _effage(self, *words: str, code: int = 0) -> tuple[str, str]:
        return self._prefix.run(self._installed / "effage.exe", *words, code=code, folder=self._project.parent)

    def _keys(self) -> list[str]:
        return [key for key in _KEYS if "REG_SZ" in self._prefix.run("reg", "query", key, code=None)[0]]

    def _log(self) -> str:
        return self._prefix.user_folder("AppData/Local/effage/effage.log").read_text(encoding="utf-8")

    def install(self) -> None:
        self._prefix.run(self._installer, "/S")
        expect(self._shortcut.is_file() and self._keys() == list(_KEYS), "it installs, with its shortcut and keys")
        size = sum(path.stat().st_size for path in self._installed.rglob("*") if path.is_file())
        licences = (self._installed / "third-party-licences.txt").read_text(encoding="utf-8")
        expect("GNU LESSER GENERAL PUBLIC LICENSE" in licences, f"it takes {size / 1e6:.0f} MB, with the licences")

    def use_command_line(self) -> None:
        printed, said = self._effage("run", self._project.name, "--json", "--out", "sweep.xlsx")
        expect("Compiling" not in said, "the first run compiles nothing")
        here = effage.run(effage.load(self._project))
        pairs = zip(json.loads(printed)["tables"]["sweep"], here.tables["sweep"], strict=True)
        same = all(math.isclose(a[key], b[key], rel_tol=1e-9) for a, b in pairs for key in ("cost", "unavailability"))
        expect(same, "the breaker gives the same numbers as on Linux")
        expect(self._project.name in self._effage("check", self._project.name)[0], "redirected output is UTF-8")
        self._effage("report", self._project.name, "--out", "report.pdf")
        report = shutil.copy(self._project.with_name("report.pdf"), self._out)
        text = "".join("".join(page.extract_text() for page in PdfReader(report).pages).split())
        expect("".join(here.summary[0].split()) in text, f"{report} holds the recommendation")
        table = self._project.with_name("sweep.csv")
        words = ("run", _on_drive(self._project, self._prefix), "--out", _on_drive(table, self._prefix))
        program = _on_drive(self._installed / "effage-window.exe", self._prefix)
        self._prefix.run_quietly("start", "/wait", program, *words)
        expect(table.is_file() and table.name in self._log(), "a run needs no console")

    def use_window(self) -> None:
        adapt_to_wine(self._installed / RUNTIME)
        prefix = self._prefix
        for key in _KEYS[:2]:  # Windows merges the user's file types with the machine's, and Wine 8 does not
            prefix.run("reg", "copy", key, key.replace("HKCU", "HKLM"), "/s", "/f")
        window = self._open(self._project, r"\.effage.*effage$")
        expect(window, "a project opens by its file type")
        expect(eventually(self._shows_curve), f"the window draws the curve: {self._out / 'window.png'}")
        prefix.run(self._installer, "/S", code=_STILL_RUNNING)
        expect((self._installed / RUNTIME / "python.exe").exists(), "an upgrade leaves a running effage alone")
        self._close(window)
        window = self._open(self._shortcut, "^effage$")
        expect(window, "the Start menu's entry opens the window")
        self._close(window)
        expect("Traceback" not in self._log(), "its log holds no error")

    def _shows_curve(self) -> bool:
        """The live curve is on the right, where only its mark for the chosen interval has that colour."""
        picture = ImageGrab.grab(xdisplay=self._prefix.environment["DISPLAY"]).convert("RGB")
        picture.save(self._out / "window.png")
        right = picture.crop((picture.width * 3 // 4, picture.height // 5, picture.width, picture.height))
        return any(colour == _CHOSEN_COLOUR for _, colour in right.getcolors(1 << 24) or ())

    def _open(self, file: Path, title: str) -> str:
        """As a double click does. Returns the window's number."""
        self._prefix.run_quietly("start", _on_drive(file, self._prefix))
        return self._prefix.xdotool("search", "--sync", "--onlyvisible", "--name", title)

    def _close(self, window: str) -> None:
        program = Path("/proc", self._prefix.xdotool("getwindowpid", window), "exe")

        def has_ended() -> bool:
            self._prefix.xdotool("key", "alt+F4")  # again each time, since a window that has just opened misses keys
            return not program.exists()

        expect(eventually(has_ended), "it closes, and its process ends")

    def upgrade(self) -> None:
        stale = self._installed / RUNTIME / PACKAGES / "from_an_earlier_version.py"
        stale.touch()
        shutil.copy(self._project, self._installed)
        self._prefix.run(self._installer, "/S")
        said = self._effage("run", self._project.name)[1]
        expect(not stale.exists() and "Compiling" not in said, "an upgrade removes the old files, and compiles again")

    def uninstall(self) -> None:
        before = self._project.read_bytes()
        beside = self._installed / self._project.name
        self._prefix.run(self._installed / "uninstall.exe", "/S")  # it goes on in a copy of itself
        expect(eventually(lambda: not self._keys()) and not self._shortcut.exists(), "uninstalling removes the keys")
        expect(list(self._installed.iterdir()) == [beside], "it removes the program")
        expect(not list(self._prefix.user_folder("AppData/Local/effage").glob("*/kernels-*")), "and the kernels")
        expect(beside.read_bytes() == self._project.read_bytes() == before, "projects stay, even beside the program")

    def use_zip(self, tests: Sequence[str]) -> None:
        folder = self._prefix.drive / "Portable ż"
        shutil.unpack_archive(self._zip, folder)
        printed, _ = self._prefix.run(folder / "effage/effage.exe", "check", _on_drive(self._project, self._prefix))
        expect("ready to run" in printed, "the zip works where it is extracted")
        expect(run_suite(self._prefix, folder / "effage" / RUNTIME, tests, self._out), "the tests pass on the zip")


def _on_drive(path: Path, prefix: Prefix) -> str:
    return "\\".join(["C:", *path.relative_to(prefix.drive).parts])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, nargs="?", help=f"{PYTHON_HELP}. Without it, the last build is tried")
    parser.add_argument("--out", type=Path, default=ROOT / "dist/wine", help="for the build, a screenshot and the PDF")
    parser.add_argument(
        "--tests", nargs="+", default=["tests"], metavar="PATH", help="by default all that Wine can run"
    )
    given = parser.parse_args()
    out = given.out.absolute()
    require("wine", "Xvfb", "openbox", "xdotool", COMPILER, packages="wine wine64 xvfb openbox xdotool")
    if given.python:
        build(given.python, out, [CONSTRAINTS], compressor="zlib")  # LZMA takes minutes
    if missing := [path for path in products(out) if not path.exists()]:
        raise SystemExit(f"{missing[0]}: there is no such file; name an embeddable Python to build it from")
    with TemporaryDirectory() as scratch, new_prefix(Path(scratch)) as prefix:
        trial = Trial(prefix, out)
        trial.install()
        trial.use_command_line()
        trial.use_window()
        trial.upgrade()
        trial.uninstall()
        trial.use_zip(given.tests)


if __name__ == "__main__":
    main()
