"""A net's three methods side by side."""

import time
from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np

from effage.base.margins import Z95
from effage.base.problems import errors_among
from effage.base.results import Result, Row
from effage.net.engine.arrays import time_step
from effage.net.model import Method, Net
from effage.project.checks import check
from effage.studies.context import StudyContext, with_settings
from effage.studies.notes import MethodLeftOut
from effage.studies.runs.net import NetRun, ObserverMeans


class _Difference(NamedTuple):
    observer: str
    size: float
    margins: float
    """Its size in units of the 95% margin."""

    def cells(self) -> Row:
        return {"observer": self.observer, "difference": self.size, "margins": self.margins}


def compare_methods(context: StudyContext) -> Result:
    """Each method runs the same histories; `simulate` is the reference."""
    net = context.of_kind(Net)
    found: dict[str, ObserverMeans] = {}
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
        means = study.observe()
        seconds = time.perf_counter() - start
        found[method] = means
        worst = _worst(means, found["simulate"], net.study.time_values())
        step = time_step(net) if method == "time-step" else None
        rows.append({"method": method, "step": step, "seconds": seconds, **worst.cells()})
        curves += [{"method": method, **point} for point in means.rows(means.times)]
    trials = found["simulate"].moments.count
    return context.result("methods", {"methods": rows, "method_curves": curves}, notes, trials)


def _worst(found: ObserverMeans, reference: ObserverMeans, times: list[float]) -> _Difference:
    """The difference at `times` that is largest for its margin."""
    asked = reference.indices(times)
    own = found.moments.mean[:, asked].T
    other = reference.moments.mean[:, asked].T
    errors = np.maximum(found.moments.errors, reference.moments.errors)[:, asked].T
    # Sums taken in other batches differ by rounding, which is no difference between the methods.
    gaps = np.where(np.isclose(own, other, rtol=1e-13, atol=0), 0.0, abs(own - other))
    margins = gaps / np.maximum(Z95 * errors, 1e-9 * abs(other)).clip(min=1e-200)
    at, observer = np.unravel_index(np.argmax(margins), margins.shape)
    return _Difference(found.observers[observer], float(gaps[at, observer]), float(margins[at, observer]))
