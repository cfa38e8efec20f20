"""The command line beside C written for one model. The C and its timer lie beside the repository, in `shared`."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

_TIMER = Path(__file__).resolve().parents[3] / "shared" / "speed"


def measure():
    if not (_TIMER.exists() and shutil.which("gcc")):
        yield "against C", "left out: it needs gcc, and the folder `shared` beside the repository"
        return
    command = shlex.join([sys.executable, "-m", "effage_ui"])
    done = subprocess.run(
        [sys.executable, _TIMER],
        env={**os.environ, "EFFAGE": command},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    for line in done.stdout.splitlines():
        name, figures = line.split(": ")
        yield f"processor time of the {name}, against C", figures
