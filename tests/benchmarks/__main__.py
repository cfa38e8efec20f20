"""Prints the manual's figures of speed: `uv run --group peers python -m tests.benchmarks [NAME ...]`."""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

NAMES = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"unknown benchmark {', '.join(sorted(unknown))}; there are: {', '.join(NAMES)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as home:
        os.environ["EFFAGE_HOME"] = home
        for name in sys.argv[1:] or NAMES:
            for what, figure in importlib.import_module(f"tests.benchmarks.bench_{name}").measure():
                print(f"{name:11} {what:66} {figure}", flush=True)
