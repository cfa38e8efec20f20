"""A net's three methods side by side."""

import time
from dataclasses import replace
from typing import get_args

import numpy as np

from effage.base.margins import Z95
from effage.base.problems import errors_among
from effage.base.results import Result, Row
from effage.base.units import format_number, join_words
from effage.net.engine.plan import time_step
from effage.net.model import Method, Net
from effage.project.checks import check
from effage.studies.context import StudyContext, with_settings
from effage.studies.runs.net import NetRun

_BEYOND_NOISE = 100
"""In margins. Where all histories agree there is hardly a margin, and the ratio says nothing."""


def compare_methods(context: StudyContext) -> Result:
    """Each method runs the same histories; `simulate` is the reference."""
    results: dict[str, Result] = {}
    rows: list[Row] = []
    notes: list[str] = []
    for number, method in enumerate(get_args(Method)):
        project = with_settings(context.project, context.name, method=method)
        if problems := errors_among(check(project, context.name)):
            notes.append(f"{method} was left out: {problems[0].message}.")
            continue
        study = NetRun(replace(context, project=project, control=context.control.part(number, 3)))
        study.history(1, 0)  # so that loading the engine is not timed
        start = time.perf_counter()
        results[method] = study.run()
        step = time_step(context.of_kind(Net)) if method == "time-step" else None
        rows.append(
            {
                "method": method,
                "step": step,
                "seconds": time.perf_counter() - start,
                **_worst(results[method], results["simulate"]),
            }
        )
    tables = {
        "methods": rows,
        "method_curves": [
            {"method": name, **row} for name, result in results.items() for row in result.tables["curves"]
        ],
    }
    took = join_words([f"{row['method']} {format_number(row['seconds'], 2)} s" for row in rows])
    summary = [_verdict(rows), f"The same histories took: {took}."]
    summary += map(_difference, rows[1:])
    return context.result("methods", tables, [*summary, *notes], trials=results["simulate"].trials)


def _verdict(rows: list[Row]) -> str:
    agreeing = [row for row in rows if row["margins"] <= 1]
    advice = f"use {min(agreeing, key=lambda row: row['seconds'])['method']}"
    if straying := [row["method"] for row in rows if row not in agreeing]:
        verb = "needs" if len(straying) == 1 else "need"
        return f"The methods do not agree: {join_words(straying)} {verb} a smaller step. As things are, {advice}."
    if len(rows) == 1:
        return "Only simulate can run this net, so there is nothing to compare."
    return f"The methods agree within the sampling noise, so {advice}, which is the quickest."


def _difference(row: Row) -> str:
    method, margins = row["method"], row["margins"]
    if not row["difference"]:
        return f"{method} gives the same means."
    found = f"{method} differs most on {row['observer']}, by"
    if margins > _BEYOND_NOISE:
        return f"{found} {format_number(row['difference'], 2)}, far beyond the sampling noise."
    return f"{found} {format_number(margins, 2)} times its margin."


def _worst(result: Result, reference: Result) -> Row:
    """The largest difference at the study's times, in units of the reference's 95% margin."""
    pairs = list(zip(result.tables["observers"], reference.tables["observers"], strict=True))
    means = np.array([(own["mean"], other["mean"]) for own, other in pairs]).T
    # Sums taken in other batches differ by rounding, which is no difference between the methods.
    gaps = np.where(np.isclose(means[0], means[1], rtol=1e-13, atol=0), 0.0, abs(means[0] - means[1])).tolist()
    units = [
        max(Z95 * max(own["mean_se"], other["mean_se"]), 1e-9 * abs(other["mean"]), 1e-200) for own, other in pairs
    ]
    at = int(np.argmax(np.divide(gaps, units)))
    return {"observer": pairs[at][0]["observer"], "difference": gaps[at], "margins": gaps[at] / units[at]}
