"""Fleets and plans, each as a new process on both cores."""

import os
import subprocess
import time
from pathlib import Path

import psutil

import effage
from tests.records.made_up import pole_records
from tests.support import COMMAND


def timed(*arguments):
    begun, peak = time.perf_counter(), 0
    process = psutil.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.02)
    assert process.returncode == 0
    return f"{time.perf_counter() - begun:.1f} s, {peak / 1e6:.0f} MB"


def fleets(home):
    effage.save(effage.example("breaker"), home / "breaker.effage")
    effage.run(effage.example("breaker"), trials=2)
    for count in (1, 3000):
        rows = "".join(f"{at},{10 + 40 * (at + 0.5) / count:.4f}\n" for at in range(count))
        (home / "register.csv").write_text(f"asset,current\n{rows}", encoding="utf-8")
        yield f"{count} distinct breakers", timed("fleet", home / "breaker.effage", home / "register.csv", "--json")


def plans(home):
    (home / "10000.csv").write_text(text := pole_records(10_000, 1), encoding="utf-8")
    header, *rows = text.splitlines()
    copies = (f"{copy}{row}" for copy in range(10) for row in rows)
    (home / "100000.csv").write_text("\n".join([header, *copies]), encoding="utf-8")
    (home / "few.csv").write_text(pole_records(300, 1), encoding="utf-8")
    told = effage.with_records(effage.example("poles"), home / "few.csv", since="1995")[0]
    effage.save(told, home / "told.effage")
    effage.save(effage.apply_learning(told, effage.learn(told)), home / "learnt.effage")
    options = ["--on", "2026-01-01", "--visits", "500", "--out", home / "visits.csv"]
    for model in ("told", "learnt"):
        for count in (10_000, 100_000):
            files = home / f"{model}.effage", home / f"{count}.csv"
            yield f"a plan for {count} poles, as {model}", timed("plan", *files, *options)


def measure():
    home = Path(os.environ["EFFAGE_HOME"])
    yield from fleets(home)
    yield from plans(home)
