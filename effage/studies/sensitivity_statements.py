"""Everything that was said about a component, and what it would be if it were somewhat off either way."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from effage.base.annotations import annotated_keys
from effage.base.notes import Note
from effage.base.problems import Place
from effage.base.spec import changed, children
from effage.component.checks import factors_used
from effage.component.model import Component, ShareOfInterval
from effage.expressions.formula import Scope
from effage.factors.levels import law_of, shares_of, with_odds_times
from effage.factors.model import draw_order
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import FuzzySet, Scale
from effage.laws.model import Discrete, Law, scaled, shifted
from effage.project.model import Project
from effage.studies.context import StudyContext
from effage.studies.sensitivity_notes import (
    AgeingRule,
    Amount,
    FactorValue,
    FactorWait,
    LevelShare,
    OtherAnswer,
    OtherChance,
    OtherShare,
    OutcomeRule,
    Scaled,
    SetMeaning,
    Shifted,
    StateScatter,
    Topic,
    WrongReport,
)


class Variation(NamedTuple):
    value: Any
    """What goes in the statement's place."""
    change: Note


class Statement(NamedTuple):
    place: Place
    topic: Topic
    lower: Variation | None
    higher: Variation | None


class Statements:
    """Amounts are multiplied and divided by 1 + `spread`. Sets move by `spread` times their width."""

    def __init__(self, context: StudyContext, expert_view: Project, spread: float) -> None:
        self._model = expert_view.of_kind(Component, context.name)
        self._factors = expert_view.factors
        self._place = context.place
        self._scope = Scope(context.parameters)
        self._units = context.units
        self._spread = spread
        self._ratios = (1 / (1 + spread), 1 + spread)

    def __iter__(self) -> Iterator[Statement]:
        for name, factor in self._factors.items():
            yield from self._sets(factor, ("factors", name), name, factor.unit, is_factor=True)
        for key, scale in children(self._model.scales).items():
            unit = self._units.time if key == "transition_time" else ""
            yield from self._sets(scale, (*self._place, "scales", key), key, unit, is_factor=False)
        yield from self._rules()
        yield from self._amounts()
        yield from self._scatters()
        yield from self._values()
        yield from self._shares()
        yield from self._wrong_reports()

    def _sets(self, scale: Scale, place: Place, name: str, unit: str, *, is_factor: bool) -> Iterator[Statement]:
        for word, shape in scale.sets.items():
            topic = SetMeaning(name, is_factor, word, shape.peak, unit)
            lower, higher = (self._moved(scale, shape, side, unit) for side in (-1, 1))
            yield Statement((*place, "sets", word), topic, lower, higher)

    def _moved(self, scale: Scale, shape: FuzzySet, side: int, unit: str) -> Variation:
        low, high = scale.bounds
        width = (
            4 * shape.params[1]
            if shape.shape == "gaussian"
            else scale.clamp(shape.span[1]) - scale.clamp(shape.span[0])
        )
        shift = side * self._spread * width
        new = shape.stretched(1, shift)
        if shape.is_straight:
            # A set that is full at an end of the range stays so, or it would open a gap there.
            stays = [
                (x <= low and shape.corners[1] <= low) or (x >= high and shape.corners[2] >= high) for x in shape.params
            ]
            moved = [
                old if stay else scale.clamp(x) if low <= old <= high else x
                for old, x, stay in zip(shape.params, new.params, stays, strict=True)
            ]
            new = changed(shape, params=tuple(sorted(moved)))
        return Variation(new, Shifted(abs(shift), unit, is_higher=side > 0))

    def _rules(self) -> Iterator[Statement]:
        model = self._model
        for where, base in model.rule_bases(self._factors):
            words = base.output.words()
            state = model.states[where.state]
            for number, rule in enumerate(base.rules):
                topic: Topic
                if where.outcome is None:
                    topic = AgeingRule(model, where.state, rule)
                else:
                    topic = OutcomeRule(model, state, state.outcomes[where.outcome].to, rule)
                lower, higher = (self._neighbour(rule, words, side) for side in (-1, 1))
                yield Statement((*where.within(self._place), number), topic, lower, higher)

    @staticmethod
    def _neighbour(rule: Rule, words: list[str], side: int) -> Variation | None:
        at = words.index(rule.then) + side
        if not 0 <= at < len(words):
            return None
        other = changed(rule, then=words[at])
        return Variation(other, OtherAnswer(other))

    def _amounts(self) -> Iterator[Statement]:
        """Every key whose `Meaning` has a noun, and the waits between a factor's changes."""
        states = enumerate(self._model.working_states())
        holders = [(state, (*self._place, "states", index), state.name) for index, state in states]
        for spec, home, state in [*holders, (self._model.policy, (*self._place, "policy"), "")]:
            for place, value, meaning in annotated_keys(spec, home):
                if not meaning.noun or value is None:
                    continue
                if isinstance(value, ShareOfInterval):
                    yield from self._amount((*place, "share"), value.share, Amount(meaning, state, value, self._units))
                else:
                    number = self._scope.constant(value)
                    yield from self._amount(place, value, Amount(meaning, state, number, self._units))
        for name, factor in self._factors.items():
            if factor.changes is not None:
                yield from self._amount(("factors", name, "changes"), factor.changes, FactorWait(name))

    def _scatters(self) -> Iterator[Statement]:
        for index, state in enumerate(self._model.states[:-1]):
            if state.scatter:
                place = (*self._place, "states", index, "scatter", "cv")
                yield from self._amount(place, state.scatter.cv, StateScatter(self._model, index))

    def _values(self) -> Iterator[Statement]:
        """A law moves along the range, since a temperature has no natural 0. One that cannot move is scaled."""
        for name in draw_order(self._factors, factors_used(self._model, self._factors)):
            factor = self._factors[name]
            place = ("factors", name, "value")
            shift = self._spread * (factor.range[1] - factor.range[0]) / 2 if factor.range else 0.0
            if factor.levels:
                continue
            if shift and shifted(factor.value, shift) is not None:
                lower = Variation(shifted(factor.value, -shift), Shifted(shift, factor.unit, is_higher=False))
                higher = Variation(shifted(factor.value, shift), Shifted(shift, factor.unit, is_higher=True))
                yield Statement(place, FactorValue(name), lower, higher)
            else:
                yield from self._amount(place, factor.value, FactorValue(name))

    def _wrong_reports(self) -> Iterator[Statement]:
        """The odds of each against all the other reports."""
        for index, state in enumerate(self._model.working_states()):
            chances = state.reported or {}
            for name, chance in ((name, x) for name, x in chances.items() if name != state.name and 0 < x < 1):
                varied = [with_odds_times(chances, name, x) for x in self._ratios]
                lower, higher = (Variation(one, OtherChance(one[name])) for one in varied)
                place = (*self._place, "states", index, "reported")
                yield Statement(place, WrongReport(state.name, name, chance), lower, higher)

    def _shares(self) -> Iterator[Statement]:
        for name, factor in self._factors.items():
            shares = shares_of(factor) if factor.levels and isinstance(factor.value, Discrete) else None
            for level, share in ((level, share) for level, share in (shares or {}).items() if 0 < share < 1):
                varied = [with_odds_times(shares or {}, level, x) for x in self._ratios]
                lower, higher = (Variation(law_of(one), OtherShare(one[level])) for one in varied)
                yield Statement(("factors", name, "value"), LevelShare(name, level, share), lower, higher)

    def _amount(self, place: Place, value: float | str | Law, topic: Topic) -> Iterator[Statement]:
        if self._scope.constant(value) == 0:
            return
        lower, higher = (Variation(scaled(value, x), Scaled(x)) for x in self._ratios)
        yield Statement(place, topic, lower, higher)
