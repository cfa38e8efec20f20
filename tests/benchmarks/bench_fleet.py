import os
import subprocess
import time
from pathlib import Path

import psutil

import effage
from tests.support import COMMAND


def measure():
    home = Path(os.environ["EFFAGE_HOME"])
    effage.save(effage.example("breaker"), home / "breaker.effage")
    effage.run(effage.example("breaker"), trials=2)
    for count in (1000, 10_000):
        rows = "".join(f"{at},{10 + 40 * at / count:.4f}\n" for at in range(count))
        (home / "register.csv").write_text(f"asset,current\n{rows}", encoding="utf-8")
        arguments = ["fleet", home / "breaker.effage", home / "register.csv", "--trials", "100", "--json"]
        begun, peak = time.perf_counter(), 0
        process = psutil.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
        assert process.returncode == 0
        yield (
            f"{count} distinct breakers, 100 histories each",
            f"{time.perf_counter() - begun:.1f} s, {peak / 1e6:.0f} MB",
        )
