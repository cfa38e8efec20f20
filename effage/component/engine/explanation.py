"""What a component's rules give at chosen values of the factors, and why."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import InputError, Problem, errors_among, require_known, unknown, warning
from effage.base.results import Row, Tables
from effage.base.units import format_exact
from effage.component import questions
from effage.component.engine.life import life_tables
from effage.component.model import REPAIRS, Component, RuleLocation, State
from effage.component.process import Process
from effage.expressions.formula import format_formula
from effage.fuzzy.checks import check_words, gap_at
from effage.fuzzy.rules import Rule, RuleBase
from effage.fuzzy.sets import check_scale
from effage.fuzzy.table import infer

_CURVE_POINTS = 161
_MAP_POINTS = 41
_MOST_REPAIRS_SHOWN = 40


class Explanation:
    """Works on whichever tables are usable. `problems` says what kept the others out."""

    def __init__(self, model: Component, process: Process, given: Mapping[str, float | str]) -> None:
        """The `model` gives the words, and its `process` the numbers."""
        self._model = model
        self._process = process
        self._factors = process.factors
        self._place = process.place
        self.problems: list[Problem] = []
        self._nominal = {**process.nominal_values(), REPAIRS: 0.0}
        self.values = {**self._nominal, **{name: self._accept(name, value) for name, value in given.items()}}
        self._bases = {where: base for where, base in self._every_base() if self._is_usable(where, base)}

    def _every_base(self) -> Iterator[tuple[RuleLocation, RuleBase]]:
        states = self._process.mode.states
        for where, base in self._model.rule_bases(self._factors):
            yield where, states[where.state].stretched_ageing() if where.outcome is None else base

    def tables(self, along: Sequence[str] = ()) -> Tables:
        for where, base in self._bases.items():
            if math.isnan(self._answer(where, self.values)):
                self.problems.append(gap_at(where.within(self._place), base, self.values))
        tables = {
            "ageing": list(self._ageing()),
            "outcomes": list(self._outcomes(np.array([self.values[REPAIRS]]))),
            "inputs": list(map(self._input, self.values)),
            "rules": list(self._rules()),
        }
        top = min(self._model.scales.repairs.bounds[1], _MOST_REPAIRS_SHOWN) if self._model.scales.repairs.sets else 1
        tables["by_repairs"] = list(self._outcomes(np.arange(math.ceil(top) + 1.0)))
        return tables | (self._response(along) if along else {}) | self._life

    def _times(self, values: Mapping[str, float]) -> list[float]:
        return [self._answer(RuleLocation(index), values) for index in range(len(self._model.states) - 1)]

    @cached_property
    def _life(self) -> Tables:
        """Empty while the model is too faulty to have one."""
        times = self._times(self.values)
        rates = [state.failure_rate for state in self._process.mode.working_states]
        has_numbers = rates and all(rate >= 0 for rate in rates) and all(time > 0 for time in times)
        fails_early = any(state.failed for state in self._model.states[:-1])
        return life_tables(self._process, times) if has_numbers and not fails_early else {}

    def _ageing_inputs(self) -> list[str]:
        used = {name for where, base in self._bases.items() if where.outcome is None for name in base.used_inputs()}
        return [name for name in self._factors if name in used]

    def _input(self, name: str) -> Row:
        factor = self._factors.get(name)
        value = self.values[name]
        shown = {"value": factor.shown(value), "unit": factor.unit} if factor else {"value": value, "unit": ""}
        return {"input": name, **shown, "affects_ageing": name in self._ageing_inputs()}

    def _accept(self, name: str, value: float | str) -> float:
        require_known("factor", name, self._nominal)
        if name in self._factors and (levels := self._factors[name].levels) is not None:
            alike = [level for level in levels if level.casefold() == format_formula(value).casefold()]
            if not alike:
                raise InputError(f"for {name}: {unknown('level', format_formula(value), levels)}")
            return self._factors[name].number_of(value if value in alike else alike[0])
        if isinstance(value, str):
            raise InputError(f"{name} must be a number, got '{value[:60]}'")
        if not math.isfinite(value) or (name == REPAIRS and (value < 0 or value % 1)):
            wanted = "a whole number from 0" if name == REPAIRS else "a finite number"
            raise InputError(f"{name} must be {wanted}, got {format_exact(value)}")
        held = value if name == REPAIRS else self._factors[name].clamp(value)
        if held != value:
            message = f"{format_exact(value)} is outside the range, and counts as {format_exact(held)}"
            self.problems.append(warning(("factors", name), message))
        return float(held)

    def _is_usable(self, where: RuleLocation, base: RuleBase) -> bool:
        if not base.rules:
            self.problems.append(warning(where.within(self._place), "there are no rules yet"))
            return False
        faults = list(check_words(base, where.within(self._place)))
        faults += check_scale(base.output, where.scale_within(self._place))
        for name in base.used_inputs():
            faults += check_scale(base.inputs[name], Component.home_of(name, self._place))
        self.problems += [fault for fault in faults if fault not in self.problems]
        return not errors_among(faults)

    def _answers(self, where: RuleLocation, values: Mapping[str, float | Floats]) -> Floats:
        if where in self._bases:
            return infer(self._bases[where], values)
        return np.full(np.broadcast_shapes(*map(np.shape, values.values())), np.nan)

    def _answer(self, where: RuleLocation, values: Mapping[str, float]) -> float:
        return float(self._answers(where, values))

    def _ageing(self) -> Iterator[Row]:
        for index, width in enumerate(self._times(self._nominal)):
            time = self._answer(RuleLocation(index), self.values)
            speed = width / time if time else math.nan
            yield {"state": self._model.states[index].name, "transition_time": _known(time), "age_speed": _known(speed)}

    def _outcomes(self, repairs: Floats) -> Iterator[Row]:
        values: dict[str, float | Floats] = {**self.values, REPAIRS: repairs}
        for index, state in enumerate(self._model.states):
            places = [RuleLocation(index, number) for number in range(len(state.outcomes))]
            likelihoods = [self._answers(where, values) for where in places]
            total = np.sum(likelihoods, axis=0)
            for outcome, likelihood in zip(state.outcomes, likelihoods, strict=True):
                label = questions.outcome_label(self._model, state, outcome.to)
                for count, own, whole in zip(repairs, likelihood, total, strict=True):
                    chances = {"likelihood": _known(own), "probability": _known(own / whole) if whole else None}
                    yield {"state": state.name, "to": outcome.to, "outcome": label, REPAIRS: int(count), **chances}

    def _rules(self) -> Iterator[Row]:
        for (index, number), base in self._bases.items():
            state = self._model.states[index]
            for rule, strength in zip(base.rules, base.strengths(self.values), strict=True):
                if strength > 0:
                    sentence = self._sentence(state, index, number, rule)
                    yield {
                        "state": state.name,
                        "outcome": number,
                        "rule": sentence,
                        "when": (" or " if rule.is_either else ", ").join(map(" ".join, rule.worded().items())),
                        "then": rule.answer,
                        "strength": strength,
                    }

    def _sentence(self, state: State, index: int, number: int | None, rule: Rule) -> str:
        if number is None:
            return questions.ageing_sentence(self._model, index, rule, rule.answer)
        return questions.outcome_sentence(self._model, state, state.outcomes[number].to, rule, rule.answer)

    def _response(self, along: Sequence[str]) -> Tables:
        if len(along) > 2 or len(set(along)) < len(along):
            raise InputError("a response follows one factor, or two different ones")
        for name in along:
            require_known("factor", name, self._factors)
            if not self._factors[name].scale.is_sound():
                raise InputError(f"'{name}' needs a range and sound sets before a response can follow it")
        count = _CURVE_POINTS if len(along) == 1 else _MAP_POINTS
        factors = [self._factors[name] for name in along]
        axes = (
            np.arange(float(len(one.scale.sets))) if one.levels else np.linspace(*one.bounds, count) for one in factors
        )
        grids = [grid.ravel() for grid in np.meshgrid(*axes)]
        rows: list[Row] = []
        for index, state in enumerate(self._model.states[:-1]):
            times = self._answers(RuleLocation(index), {**self.values, **dict(zip(along, grids, strict=True))})
            for time, *point in zip(times.tolist(), *(grid.tolist() for grid in grids), strict=True):
                shown = {key: factor.shown(x) for key, factor, x in zip("xy", factors, point, strict=False)}
                rows.append({"state": state.name, **shown, "transition_time": _known(time)})
        return {"response": rows, "along": list(map(self._input, along))}


def _known(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
