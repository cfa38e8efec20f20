"""The best interval for each asset of a fleet, and what that saves over one interval for all."""

import math
from collections import Counter
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from effage.base.arrays import Floats
from effage.base.notes import Note
from effage.base.problems import InputError, Problem, warning
from effage.base.results import Result, Row, Tables
from effage.base.spec import changed
from effage.component.engine.measures_kernel import FAILURES, MEASURE_ROWS
from effage.component.stakes import stakes_of
from effage.factors.model import nominal_value
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.few_failures import FailureEvidence
from effage.studies.fleet_intervals.journal import IGNORED, Duty, Journal, Register
from effage.studies.fleet_intervals.notes import (
    AssetCannotRun,
    AssetsBreakCaps,
    AssetsSawTooFewFailures,
    FleetInnerErrorLeftOut,
)
from effage.studies.fleet_intervals.sharing import Neighbourhood, kinds_of
from effage.studies.inner_models.first_failure import InnerModels
from effage.studies.stages import Stage

_SHOWN = ("unavailability", "cost", "failures")
_MEASURES = max(MEASURE_ROWS[column] for column in _SHOWN) + 1
"""An asset's figures are, by interval: so many means, their errors, and the error of the excess over its best."""


def _intervals(context: StudyContext) -> list[float]:
    return [*context.component.study.interval_values(), math.inf]


def _figures(context: StudyContext, duty: Duty) -> Floats:
    project = context.project
    factors = dict(project.factors)
    for name, value in duty:
        # The nominal value sets the width of the states, which is the model's and not the asset's.
        nominal = factors[name].shown(nominal_value(factors[name], project.parameters))
        factors[name] = changed(factors[name], value=value, changes=None, nominal=nominal)
    context = replace(context, project=changed(project, factors=factors))
    decision = Decision.of(context.component)
    try:
        panel = ExpertPanel(InnerModels(context).context() if len(project.models) > 1 else context)
        moments = panel.allow_for_rare_failures().curve(_intervals(context), context.control).moments
    except InputError as error:
        problems = [replace(one, message=context.words(AssetCannotRun(duty, one))) for one in error.problems]
        raise InputError(problems) from None
    excess = moments.difference_error(MEASURE_ROWS[decision.objective], decision.choose(moments.mean))
    return np.vstack([moments.mean[:_MEASURES], moments.errors[:_MEASURES], excess])


def _batch(context: StudyContext, duties: list[Duty], numbers: range) -> list[Floats]:
    return [_figures(context, duties[number]) for number in numbers]


class Fleet:
    """Every asset meets the same histories, so its figures move smoothly with its factors."""

    def __init__(self, context: StudyContext, register: Register) -> None:
        self._context = context
        self._register = register
        self._simulated = 0
        self._decision = Decision.of(context.component)
        self._intervals = _intervals(context)
        factors = context.project.factors
        columns = sorted(register.values.items())
        self._duties: list[Duty] = [
            tuple(
                (name, x if isinstance(x, str) else float(factors[name].clamp(x)))
                for name, values in columns
                if (x := values[at]) is not None
            )
            for at in range(len(register.names))
        ]

    def run(self) -> Result:
        context = self._context
        counts = Counter(self._duties)
        journal = Journal(context.project.fingerprint(context.name))
        shape = (2 * _MEASURES + 1, len(self._intervals))
        found = {duty: figures for duty, figures in journal.read() if duty in counts and figures.shape == shape}
        resumed = len(found)
        bare = changed(context.project, results={}, pinned={}, asset_register=None, records={}, plan_records={})
        task = partial(_batch, replace(context, project=bare, control=context.control.silent(), threads=1))
        kinds = [Neighbourhood(kind, self._decision, _MEASURES) for kind in kinds_of(list(counts))]
        while pending := [duty for kind in kinds for duty in kind.wanted(found)]:
            total = len(found) + len(pending)
            with closing(
                run_batches(partial(task, pending), len(pending), 1, context.threads, context.control)
            ) as batches:
                for duty, (figures,) in zip(pending, batches, strict=True):
                    found[duty] = figures
                    journal.add(duty, figures)
                    context.control.report(Progress(len(found), total, context.message(Stage.RUNNING_ASSETS)))
        self._simulated = len(found)
        found |= {duty: figures for kind in kinds for duty, figures in kind.shared(found)}
        journal.discard()
        return self._result(found, counts, resumed)

    def _common(self, found: dict[Duty, Floats], counts: Counter[Duty]) -> int:
        """The least total, among the intervals that keep every asset within the caps or come nearest to it."""
        totals = np.sum([counts[duty] * self._decision.values(found[duty]) for duty in sorted(counts)], axis=0)
        return self._decision.least_for_all(totals, found.values())

    def _interval(self, option: int) -> float | None:
        return self._intervals[option] if option < len(self._intervals) - 1 else None

    def _row(self, figures: Floats, best: int, common: int) -> Row:
        values = self._decision.values(figures)
        saved = f"{self._decision.objective}_saved"
        row: Row = {"interval": self._interval(best)}
        for column in _SHOWN:
            row[column] = float(figures[MEASURE_ROWS[column], best])
            row[f"{column}_se"] = float(figures[_MEASURES + MEASURE_ROWS[column], best])
        return row | {saved: float(values[common] - values[best]), f"{saved}_se": float(figures[-1, common])}

    def _result(self, found: dict[Duty, Floats], counts: Counter[Duty], resumed: int) -> Result:
        register = self._register
        common = self._common(found, counts)
        best = {duty: self._decision.choose(figures) for duty, figures in found.items()}
        rows = {duty: self._row(figures, best[duty], common) for duty, figures in found.items()}
        assets: list[Row] = [
            {"asset": name, **rows[duty]} | {f"at {factor}": values[at] for factor, values in register.values.items()}
            for at, (name, duty) in enumerate(zip(register.names, self._duties, strict=True))
        ]
        shares = Counter(self._interval(best[duty]) for duty in self._duties)
        numbers = {"assets": len(assets), "distinct": len(counts), "simulated": self._simulated, "resumed": resumed}
        tables: Tables = {
            "assets": assets,
            "fleet": [{**numbers, "interval": self._interval(common)}],
            "intervals": [{"interval": x, "assets": shares[x]} for x in sorted(shares, key=lambda x: x or math.inf)],
            "columns": [{"column": heading, "used_as": use or IGNORED} for heading, use in register.columns],
        }
        warnings: list[Problem | Note] = [warning((), note) for note in register.notes]
        if inner := self._context.project.nesting.inner(self._context.name):
            warnings.append(FleetInnerErrorLeftOut(tuple(inner)))
        if over := sum(n for duty, n in counts.items() if self._decision.overshoot(found[duty]).min() > 0):
            warnings.append(AssetsBreakCaps(over))
        trials = self._context.component.study.trials
        stakes = stakes_of(self._context.processes()[0], self._context.mission, self._intervals)
        evidence = {duty: FailureEvidence(x, x[_MEASURES + FAILURES], stakes, trials) for duty, x in found.items()}
        if undecided := sum(n for duty, n in counts.items() if evidence[duty].too_few(self._decision, best[duty])):
            warnings.append(AssetsSawTooFewFailures(undecided))
        return self._context.result("fleet", tables, warnings, trials)
