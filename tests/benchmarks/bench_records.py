"""Beside ReLife, lifelines and R's msm, without start-up on either side. The public records are under ../shared."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import effage
from tests.benchmarks.timing import seconds
from tests.records.made_up import pole_records
from tests.support import ROOT

SHARED = ROOT.parent / "shared"
MSM = """suppressMessages(library(msm))
q <- rbind(c(0, 1/7, 0, 0.03), c(0, 0, 1/3, 0.1), c(0, 0, 0, 0.2), c(0, 0, 0, 0))
e <- rbind(c(0, 0.1, 0, 0), c(0.1, 0, 0.1, 0), c(0, 0.1, 0, 0), c(0, 0, 0, 0))
fit <- function() msm(state ~ years, PTNUM, data = cav, qmatrix = q, ematrix = e, deathexact = 4)
cat(min(replicate(3, system.time(fit())[3])))"""


def learning(case, records, **options):
    project, _ = effage.with_records(effage.load(SHARED / "cases" / case), SHARED / records, **options)
    return lambda prior="none": effage.learn(project, prior=prior)


def life_table():
    import pandas
    from lifelines import WeibullFitter
    from relife.lifetime_models import Weibull

    path = "foreign/records/circuit_breaker.csv"
    data = pandas.read_csv(SHARED / path)
    columns = data["time"].to_numpy(float), data["event"].to_numpy(bool), data["entry"].to_numpy(float)
    fits = {
        "effage": learning("grid-breakers.effage", path),
        "ReLife": lambda: Weibull().fit(columns[0], event=columns[1], entry=columns[2]),
        "lifelines": lambda: WeibullFitter().fit(columns[0], columns[1], entry=columns[2]),
    }
    for name, fit in fits.items():
        yield f"4204 grid breakers, {name}", f"{1000 * seconds(fit, 10):.0f} ms"


def measure():
    if SHARED.exists():
        yield from life_table()
        yield "the panel of 622, effage", f"{seconds(learning('graft.effage', 'foreign/records/cav.csv')):.2f} s"
        if shutil.which("Rscript"):
            yield "the panel of 622, msm", subprocess.check_output(["Rscript", "-e", MSM], encoding="utf-8") + " s"
        poles = learning("poles.effage", "cases/records/poles.csv", since="1995", until="2026-01-01")
        yield "3000 poles, with the posterior", f"{seconds(lambda: poles('expert'), 1):.0f} s"
    path = Path(os.environ["EFFAGE_HOME"]) / "poles.csv"
    for count in (500, 5000):
        path.write_text(pole_records(count, 1), encoding="utf-8")
        begun = time.perf_counter()
        effage.learn(effage.with_records(effage.example("poles"), path, since="1995", until="2026-01-01")[0])
        yield f"{count} made-up poles, read and with the posterior", f"{time.perf_counter() - begun:.0f} s"
