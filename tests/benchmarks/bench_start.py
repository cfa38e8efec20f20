"""How long the command takes to answer."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import effage
from tests.benchmarks.timing import processor_seconds, seconds
from tests.support import COMMAND, command

_COMPILE_ALL = "from effage.entry_points.engines import compile_engines; compile_engines()"
_UNTIL_PAINTED = """
import os, sys
from effage_ui.cli import open_window
from effage_ui.cli import main
from effage_ui.window.main_window import MainWindow
open_window.has_display = lambda: True
MainWindow.paintEvent = lambda *_: os._exit(0)
main()
"""


def measure():
    with tempfile.TemporaryDirectory() as folder:
        file, cache = Path(folder) / "b.effage", str(Path(folder) / "cache")
        effage.save(effage.example("breaker"), file)
        yield "effage --help", f"{seconds(lambda: command('--help')):.2f} s"
        for name in ("breaker", "heated-room", "air-conditioner"):
            effage.save(project := effage.example(name), first := Path(folder) / f"{name}.effage")
            arguments = ["run", first, "--model", next(iter(project.models))]
            used = processor_seconds([*COMMAND, *arguments], NUMBA_CACHE_DIR=str(Path(folder) / name))
            yield f"processor time of the first ever run of the {name}", f"{used:.1f} s"
        used = processor_seconds([sys.executable, "-c", _COMPILE_ALL], NUMBA_CACHE_DIR=cache)
        yield "processor time of compiling every engine", f"{used:.0f} s"
        yield "warm run of the breaker", f"{seconds(lambda: command('run', file, NUMBA_CACHE_DIR=cache)):.2f} s"
    environment = {
        **os.environ,
        **({} if os.environ.get("DISPLAY") or sys.platform != "linux" else {"QT_QPA_PLATFORM": "offscreen"}),
    }
    shown = seconds(lambda: subprocess.run([sys.executable, "-c", _UNTIL_PAINTED], env=environment, check=True))
    yield "until the window shows", f"{shown:.2f} s"
