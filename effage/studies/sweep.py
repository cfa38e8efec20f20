"""A component's studies by simulation: the sweep over inspection intervals, and one history."""

import math

from effage.base.results import Result, Tables
from effage.component.curve import OBJECTIVES, Curve
from effage.component.explanation import Explanation
from effage.component.findings import Findings
from effage.component.history import history_tables
from effage.component.simulator import Simulator
from effage.component.wording import format_interval
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.setting import Setting


def sweep(setting: Setting) -> Result:
    model, simulator = setting.model, simulator_of(setting)
    intervals = [*model.study.interval_values(), math.inf]

    def batch(histories: range) -> Moments:
        return Moments.of(simulator.sample(intervals, histories, setting.control), len(OBJECTIVES))

    def result(moments: Moments, extra: Tables | None = None) -> Result:
        curve = Curve(intervals, moments)
        summary = Findings(model, curve, setting.project.time_unit).sentences()
        tables = curve.tables(model.objective()) | (extra or {})
        return setting.result("run", tables, summary, simulator.warnings(), moments.count)

    size = simulator.batch_size(intervals)
    moments = estimate(batch, model.study.trials, size, setting.threads, setting.control, result)
    curve = Curve(intervals, moments)
    return result(moments, _history(setting, simulator, curve.interval(curve.recommended(model.objective())), 1))


def one_history(setting: Setting, interval: float | None, number: int) -> Result:
    simulator = simulator_of(setting)
    tables = _history(setting, simulator, interval, number)
    events = [row["event"] for row in tables["history"]]
    counts = ", ".join(
        f"{event}s {events.count(event)}" for event in ("inspection", "repair", "replacement", "failure")
    )
    summary = f"History {number} at {format_interval(interval, setting.project.time_unit)}: {counts}."
    return setting.result("history", tables, [summary], simulator.warnings(), 1)


def simulator_of(setting: Setting) -> Simulator:
    return Simulator(setting.model, setting.project.factors, setting.project.parameters, setting.place)


def _history(setting: Setting, simulator: Simulator, interval: float | None, number: int) -> Tables:
    widths = Explanation(setting.model, setting.project.factors, setting.project.parameters, {}, setting.place).widths()
    return history_tables(simulator, widths, interval, number, setting.control)
