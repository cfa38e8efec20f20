"""Check that the dependencies resolve to wheels on Windows and both Macs, and that effage runs on the lower bounds."""

import argparse
import os
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .commands import ROOT, run

OLDEST_PYTHON = "3.11"
NEWEST_PYTHON = "3.15"
MACOS = "14.0"
PLATFORMS = {
    "x86_64-pc-windows-msvc": (OLDEST_PYTHON, NEWEST_PYTHON),
    "aarch64-apple-darwin": (OLDEST_PYTHON, NEWEST_PYTHON),
    "x86_64-apple-darwin": (OLDEST_PYTHON, "3.13"),  # the newest for which numba has a wheel there
}
_SHOWN = r"(?m)^(?:numba|numpy|scipy|pyside6-essentials)==\S+"
_OPEN_WINDOW = """
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
app, window = start_application(), MainWindow()
window.show()
app.processEvents()
assert not window.grab().isNull()
"""


def check_wheels(scratch: Path) -> None:
    """Resolve as an installer does, which takes source code where a wheel is missing, and then insist on wheels."""
    compile_ = ("uv", "pip", "compile", "--quiet", "--python", sys.executable, "--no-header", "--no-annotate")
    # `uv run` in a clone resolves once for all platforms, and takes the development tools too.
    everywhere = run(*compile_, "pyproject.toml", "--group", "dev", "--universal", "--python-version", OLDEST_PYTHON)
    pins = scratch / "pins.txt"
    variables = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": MACOS}
    for platform, versions in PLATFORMS.items():
        for version in versions:
            target = ("--python-platform", platform, "--python-version", version)
            alone = run(*compile_, "pyproject.toml", *target, environment=variables)
            for way, chosen in (("install", alone), ("clone", everywhere)):
                pins.write_text(chosen, encoding="utf-8")
                wheels = run(*compile_, pins, *target, "--only-binary", ":all:", environment=variables)
                print(f"{platform}, Python {version}, {way}: {' '.join(re.findall(_SHOWN, wheels))}", flush=True)


def check_lower_bounds(scratch: Path) -> None:
    environment = scratch / "lowest"
    run("uv", "venv", "--quiet", "--python", OLDEST_PYTHON, environment)
    install = ("uv", "pip", "install", "--quiet", "--python", environment)
    run(*install, "--resolution", "lowest-direct", "--only-binary", ":all:", "--requirements", "pyproject.toml")
    run(*install, "--no-deps", ROOT)
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables |= {"QT_QPA_PLATFORM": "offscreen", "EFFAGE_HOME": str(scratch), "NUMBA_CACHE_DIR": str(scratch)}
    python = environment / ("Scripts" if os.name == "nt" else "bin") / "python"
    for words in (
        "--help",
        "demo",
        "examples breaker",
        "run breaker.effage --out sweep.xlsx",
        "report breaker.effage --out report.pdf",
    ):
        run(python, "-m", "effage_ui", *words.split(), folder=scratch, environment=variables)
        print(f"On the lower bounds: effage {words}", flush=True)
    run(python, "-c", _OPEN_WINDOW, folder=scratch, environment=variables)
    print("On the lower bounds: the window opens")


def main() -> None:
    checks = {"wheels": check_wheels, "lower-bounds": check_lower_bounds}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=checks, help="by default both")
    only = parser.parse_args().only
    with TemporaryDirectory() as scratch:
        for name in [only] if only else checks:
            checks[name](Path(scratch))


if __name__ == "__main__":
    main()
