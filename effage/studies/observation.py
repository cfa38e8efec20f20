"""A net's studies: its observers over time, one history, and the three methods side by side."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np

from effage.base.problems import errors_among
from effage.base.results import Result, Row, Tables
from effage.base.units import format_number, format_time, join_words
from effage.net.model import Method, Net
from effage.net.plan import Planner, time_step
from effage.net.simulator import NetSimulator
from effage.project.checks import check
from effage.sampling.estimation import estimate
from effage.sampling.moments import Z95, Moments
from effage.studies.setting import Setting, with_settings

_SUMMARISED = 5


class Observation:
    def __init__(self, setting: Setting) -> None:
        self._setting, self._net = setting, setting.of_kind(Net)
        self._simulator = NetSimulator(Planner(self._net, setting.project.factors, setting.parameters, setting.place))
        self._times = self._net.study.curve_times()

    def run(self) -> Result:
        setting = self._setting

        def batch(histories: range) -> list[Moments]:
            return [Moments.of(self._simulator.sample(self._times, histories, setting.control)[0], 0)]

        size = self._simulator.batch_size(self._times, setting.control)
        sums = estimate(batch, self._net.study.trials, size, setting.threads, setting.control, self._result)
        return self._result(sums, self._simulator.history_tables(self._times, 1, setting.control))

    def history(self, number: int) -> Result:
        tables = self._simulator.history_tables(self._times, number, self._setting.control)
        until = format_time(tables["shown"][0]["until"], self._setting.project.time_unit)
        return self._setting.result(
            "history", tables, [f"History {number}: {len(tables['events'])} firings up to {until}."], trials=1
        )

    def _result(self, sums: list[Moments], history: Tables | None = None) -> Result:
        means, errors = sums[0].mean.tolist(), sums[0].standard_error().tolist()
        curves = [
            {"time": time, "observer": name, "mean": means[number][at], "mean_se": errors[number][at]}
            for at, time in enumerate(self._times)
            for number, name in enumerate(self._simulator.planner.observers)
        ]
        asked = self._net.study.time_values()
        tables = {"observers": [row for row in curves if row["time"] in asked], "curves": curves, **(history or {})}
        last = [row for row in curves if row["time"] == asked[-1]]
        return self._setting.result("run", tables, self._sentences(last), self._simulator.warnings(), sums[0].count)

    def _sentences(self, rows: list[Row]) -> Iterator[str]:
        for number, row in enumerate(rows[:_SUMMARISED]):
            when = "" if number else f"At {format_time(row['time'], self._setting.project.time_unit)}, the mean of "
            margin = f" ± {format_number(Z95 * row['mean_se'], 2)}" if row["mean_se"] else ""
            yield f"{when}{row['observer']} is {format_number(row['mean'])}{margin}."


def compare_methods(setting: Setting) -> Result:
    """Each method runs the same histories; `simulate` is the reference."""
    results: dict[str, Result] = {}
    rows: list[Row] = []
    notes: list[str] = []
    for number, method in enumerate(get_args(Method)):
        project = with_settings(setting.project, setting.name, method=method)
        if problems := errors_among(check(project, setting.name)):
            notes.append(f"{method} was left out: {problems[0].message}.")
            continue
        observation = Observation(replace(setting, project=project, control=setting.control.part(number, 3)))
        observation.history(1)  # so that loading the engine is not timed
        start = time.perf_counter()
        results[method] = observation.run()
        step = time_step(setting.of_kind(Net)) if method == "time-step" else None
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
    summary = [f"The same histories took: {took}."]
    summary += [
        f"{row['method']} differs most on {row['observer']}, by {format_number(row['margins'], 2)} times its margin."
        for row in rows[1:]
    ]
    return setting.result("methods", tables, [*summary, *notes], trials=results["simulate"].trials)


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
