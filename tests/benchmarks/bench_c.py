"""Processor time per history of the command, beside C written for one model (baselines/).

Each side runs at two sizes and the difference counts, so starting and compiling do not.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import effage
from tests.benchmarks.timing import processor_seconds
from tests.support import COMMAND

_BASELINES = Path(__file__).parent / "baselines"
_WORK = {"breaker": (20_000, []), "air-conditioner": (3_000_000, ["--model", "corrective"])}


def _per_history(command, trials):
    return (processor_seconds([*command, str(trials + 100)]) - processor_seconds([*command, "100"])) / trials


def measure():
    if sys.platform == "win32" or not shutil.which("gcc"):
        yield "against C", "left out: it needs gcc, on Linux or macOS"
        return
    with tempfile.TemporaryDirectory() as folder:
        for name, (trials, options) in _WORK.items():
            baseline, file = Path(folder) / name, Path(folder) / f"{name}.effage"
            source = _BASELINES / f"{name}.c"
            subprocess.run(["gcc", "-O3", "-march=native", source, "-lm", "-o", baseline], check=True)
            effage.save(effage.example(name), file)
            product = [*COMMAND, "run", file, *options, "--json", "--trials"]
            processor_seconds([*product, "100"])
            pairs = [(_per_history(product, trials), _per_history([baseline], trials)) for _ in range(3)]
            ours, theirs = (statistics.median(side) * 1e6 for side in zip(*pairs, strict=True))
            ratio = statistics.median(a / b for a, b in pairs)
            yield f"processor time of the {name}, against C", f"{ours:.2f} µs, C {theirs:.2f} µs, ratio {ratio:.2f}"
