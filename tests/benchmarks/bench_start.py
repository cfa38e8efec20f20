"""How long the command takes to answer."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import effage
from tests.benchmarks.timing import seconds
from tests.support import command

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
        start = time.perf_counter()
        command("run", file, NUMBA_CACHE_DIR=cache)
        yield "first ever run of the breaker, with compiling", f"{time.perf_counter() - start:.1f} s"
        yield "warm run of the breaker", f"{seconds(lambda: command('run', file, NUMBA_CACHE_DIR=cache)):.2f} s"
    environment = {
        **os.environ,
        **({} if os.environ.get("DISPLAY") or sys.platform != "linux" else {"QT_QPA_PLATFORM": "offscreen"}),
    }
    shown = seconds(lambda: subprocess.run([sys.executable, "-c", _UNTIL_PAINTED], env=environment, check=True))
    yield "until the window shows", f"{shown:.2f} s"
