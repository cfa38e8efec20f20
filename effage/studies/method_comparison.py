"""A net's three methods side by side."""

import time
from dataclasses import replace
from typing import get_args

import numpy as np

from effage.base.margins import Z95
from effage.base.problems import errors_among
from effage.base.results import Result, Row
from effage.net.engine.arrays import time_step
from effage.net.model import Method, Net
from effage.project.checks import check
from effage.studies.context import StudyContext, with_settings
from effage.studies.notes import MethodLeftOut
from effage.studies.runs.net import NetRun


def compare_methods(context: StudyContext) -> Result:
    """Each method runs the same histories; `simulate` is the reference."""
    results: dict[str, Result] = {}
    rows: list[Row] = []
    curves: list[Row] = []
    notes: list[MethodLeftOut] = []
    for number, method in enumerate(get_args(Method)):
        project = with_settings(context.project, context.name, method=method)
        if problems := errors_among(check(project, context.name)):
            notes.append(MethodLeftOut(method, problems[0]))
            continue
        study = NetRun(replace(context, project=project, control=context.control.part(number, 3)))
        study.history(1, 0)  # so that loading the engine is not timed
        start = time.perf_counter()
        results[method] = study.run()
        step = time_step(context.of_kind(Net)) if method == "time-step" else None
        row = {"method": method, "step": step, "seconds": time.perf_counter() - start}
        rows.append(row | _worst(results[method], results["simulate"]))
        curves += [{"method": method, **point} for point in results[method].tables["curves"]]
    return context.result("methods", {"methods": rows, "method_curves": curves}, notes, results["simulate"].trials)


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
