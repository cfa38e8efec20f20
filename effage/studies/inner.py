"""One model inside another: first failures, and the error that simulating them brings."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from effage.base.compiled import Floats
from effage.base.references import Reference
from effage.base.results import Result, Row, Tables
from effage.base.spec import changed, value_at
from effage.base.units import join_words
from effage.expressions.formula import Scope
from effage.expressions.lookup import Lookup, hazard_key
from effage.expressions.program import as_function
from effage.expressions.syntax import TIME, parse, walk
from effage.laws.model import Inner
from effage.net.compiler import names_of
from effage.net.model import CLOCK
from effage.project.model import Project
from effage.sampling.lives import Life
from effage.sampling.moments import Z95
from effage.studies.first_failure import first_failure
from effage.studies.setting import Setting, with_settings

_GROUPS = 8
_UNKNOWN_REACH = 4
_PROPAGATED = (
    "sweep",
    "never",
    "observers",
    "curves",
    "states",
    "state_curves",
    "reliability",
    "totals",
    "by_part",
    "over_time",
    "by_period",
)
_ESTIMATES = ("probability", "unreliability", "cost", "failures")


def life_of(outer: Setting, name: str, horizon: float, interval: float | None = None, *, salt: str = "") -> Life:
    """The first failure of model `name`, run up to `horizon` on random numbers of its own."""
    project = outer.project
    study = project.models[name].study
    seed = (study.seed + zlib.crc32(f"{name}{salt}".encode())) % 2**63
    step = getattr(study, "step", None) if getattr(study, "method", "") in ("time-step", "space-step") else None
    study = changed(
        study, mission_time=horizon, seed=seed, **({"times": (), "step": step} if hasattr(study, "times") else {})
    )
    project = changed(project, models={**project.models, name: changed(project.models[name], study=study)})
    setting = replace(
        outer, project=project, name=name, control=outer.control.part(0, 1, f"Running the inner model {name}…")
    )
    setting = InnerModels(setting).setting()
    return replace(first_failure(setting, interval), rests_on=setting.unmeasured)


class InnerModels:
    def __init__(self, outer: Setting) -> None:
        self._outer = outer

    @cached_property
    def _lives(self) -> dict[str, tuple[str, Life]]:
        """By the key that expressions and laws look for: the inner model's name, and its life."""
        project = self._outer.project
        wanted: dict[str, tuple[str, float, float | None]] = {}
        for reference in project.nesting.uses(self._outer.name):
            name, law = str(reference.target[1]), value_at(project, reference.place[:-1])
            key, interval = (
                (law.key(), law.interval)
                if isinstance(law, Inner) and reference.form == "value"
                else (hazard_key(name), None)
            )
            reach = max(self._reach(reference), wanted.get(key, (name, 0.0, None))[1])
            wanted[key] = (name, reach, interval)
        return {
            key: (name, life_of(self._outer, name, reach, interval)) for key, (name, reach, interval) in wanted.items()
        }

    @property
    def _sampled(self) -> list[str]:
        return sorted({name for name, life in self._lives.values() if life.draws is not None})

    @property
    def _deeper(self) -> tuple[str, ...]:
        return tuple(sorted({name for _, life in self._lives.values() for name in life.rests_on}))

    def _reach(self, reference: Reference) -> float:
        """How far in time the outer model can ask."""
        project, mission = self._outer.project, self._outer.model.study.mission_time
        scope = Scope(project.parameters, [TIME, CLOCK])
        if reference.form == "value":
            age = value_at(project, (*reference.place[:4], "age"))
            return mission if age is None else mission + (scope.constant(age) or _UNKNOWN_REACH * mission)
        reaches, times = [mission], np.linspace(0, mission, 101)
        for node in walk(parse(value_at(project, reference.place))):
            if node.operation == "hazard" and node.name == reference.target[1]:
                names = sorted(names_of(node.operands[0]) | {TIME})
                ends = {name: _ends(project, name, times) for name in names}
                if any(end is None for end in ends.values()) or any(
                    part.name for part in walk(node.operands[0]) if part.operation != "name"
                ):
                    reaches.append(_UNKNOWN_REACH * mission)
                else:
                    rng = np.random.default_rng(1)
                    values = as_function(node.operands[0], *names)(
                        *(rng.choice(end, 4000) for end in ends.values() if end is not None)
                    )
                    reaches.append(float(np.max(values[np.isfinite(values)], initial=0)))
        return max(reaches)

    def setting(self, group: int | None = None) -> Setting:
        """The outer setting with the inner curves; with a `group`, those from one share of the inner histories."""
        curves: dict[str, Lookup] = {}
        for key, (name, life) in self._lives.items():
            if group is not None and life.draws is not None:
                life = Life.of_draws(
                    life.draws[group::_GROUPS] if len(life.draws) >= _GROUPS else life.draws, life.times[-1]
                )
            curves[key] = life.as_rate() if key == hazard_key(name) else life.as_law()
        return replace(self._outer, curves=curves, unmeasured=(*self._sampled, *self._deeper))

    def run(self, study: Callable[[Setting], Result]) -> Result:
        """If an inner model is simulated, the study is repeated on shares of its histories to measure that error."""
        result, sampled = study(replace(self.setting(), unmeasured=self._deeper)), self._sampled
        if not sampled:
            return result
        trials, shares = max(result.trials // 4, min(result.trials, 2000)), []
        for group in range(_GROUPS):
            setting = self.setting(group)
            control = setting.control.part(group, _GROUPS, "Measuring the inner model's sampling error…")
            shares.append(
                study(
                    replace(
                        setting,
                        project=with_settings(setting.project, setting.name, trials=trials or None),
                        control=control,
                    )
                )
            )
        note = f"The tables' errors include that of the inner {join_words(sampled)}; margins in these words do not."
        return changed(result, tables=_with_inner_errors(result, shares), summary=(*result.summary, note))


def _ends(project: Project, name: str, times: Floats) -> Floats | None:
    if name in (TIME, CLOCK):
        return times
    if isinstance(value := project.parameters.get(name), float):
        return np.array([value])
    return np.array(factor.range) if (factor := project.factors.get(name)) and factor.range else None


def _with_inner_errors(result: Result, shares: list[Result]) -> Tables:
    tables = dict(result.tables)
    for name in (name for name in _PROPAGATED if name in tables):
        by_label = [{_label(row): row for row in share.tables.get(name, ())} for share in shares]
        tables[name] = [dict(row) for row in tables[name]]
        for row in tables[name]:
            twins = [rows.get(_label(row), row) for rows in by_label]
            for column in [
                key
                for key in row
                if (f"{key}_se" in row or key in _ESTIMATES)
                and all(twin.get(key) is not None for twin in (row, *twins))
            ]:
                inner = float(np.std([twin[column] for twin in twins], ddof=1)) / len(shares) ** 0.5
                row[f"{column}_se"] = float(np.hypot(row.get(f"{column}_se", 0), inner))
                for side, sign in (("low", -1), ("high", 1)):
                    if f"{column}_{side}" in row:
                        half = float(np.hypot(row[f"{column}_{side}"] - row[column], Z95 * inner))
                        row[f"{column}_{side}"] = min(max(row[column] + sign * half, 0.0), 1.0)
    return tables


def _label(row: Row) -> tuple[object, ...]:
    return tuple(row.get(key) for key in ("time", "start", "interval", "state", "observer", "part"))
