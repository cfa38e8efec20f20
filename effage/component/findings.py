"""What a sweep means for the decision, in words."""

from collections.abc import Iterator

from effage.base.margins import Z95
from effage.base.units import UNIT_NAMES, format_number, join_words, round_time
from effage.component.curve import Curve
from effage.component.goal import Goal
from effage.component.model import Component
from effage.component.schedule import describe_schedule
from effage.component.wording import Units, as_sentence, fleet_failures

_ABOUT_THE_SAME = 0.05
_CLIFF = 1.3


class Findings:
    def __init__(self, model: Component, curve: Curve, units: Units) -> None:
        self._model, self._curve, self._units = model, curve, units
        self._goal = Goal.of(model)
        self._objective = self._goal.objective
        self._choice = self._goal.choose(curve.moments.mean)
        self._overshoot = self._goal.overshoot(curve.moments.mean)

    def sentences(self) -> list[str]:
        """The recommendation, how sure it is, and then what qualifies it."""
        return [
            self._recommendation(),
            self._certainty(),
            *self._schedule(),
            *self._caps(),
            *self._baseline(),
            *self._edge(),
            *self._cliff(),
            *self._fleet(),
        ]

    def _name(self, option: int) -> str:
        return self._units.interval(self._curve.interval(option))

    def _against(self, column: str, option: int, other: int) -> str:
        one, two = (self._units.measure(column, self._curve.value(column, at)) for at in (option, other))
        return f"{one}{' failures' if column == 'failures' else ''} against {two}"

    def _recommendation(self) -> str:
        goal, interval = self._objective, self._curve.interval(self._choice)
        found = self._units.estimate(self._curve.row(self._choice), goal)
        found += " (discounted)" if goal == "cost" and self._model.policy.discount_rate else ""
        caps = self._goal.describe_caps(self._units)
        if self._overshoot[self._choice]:
            nearest = self._name(self._choice)
            return f"No choice keeps within {caps}. The nearest is {nearest}, with {goal} {found}."
        within = f" within {caps}" if caps else ""
        if interval is None:
            return f"Do not inspect: no interval beats never inspecting on {goal}{within}, at {found}."
        spoken = round_time(interval, self._units.time)
        is_plain = UNIT_NAMES[self._units.time] in spoken or self._units.time in ("month", "year")
        aside = "" if is_plain or spoken == self._name(self._choice) else f" (about {spoken})"
        return f"Inspect every {self._name(self._choice)}{aside}: it has the least {goal}{within}, {found}."

    def _certainty(self) -> str:
        histories = f"With {format_number(self._curve.moments.count, 10)} histories"
        tied = [
            self._name(option)
            for option in self._curve.tied(self._objective, self._choice)
            if self._overshoot[option] <= self._overshoot[self._choice]
        ]
        if not tied:
            return f"{histories}, every other choice is clearly worse (95% confidence, if the model is right)."
        shown = tied if len(tied) <= 5 else [f"{len(tied)} choices from {tied[0]} to {tied[-1]}"]
        return f"{histories}, {join_words(shown)} cannot be told from the best (95% confidence)."

    def _schedule(self) -> Iterator[str]:
        inspected = self._curve.interval(self._choice) is not None
        if clauses := list(describe_schedule(self._model, self._units.time, inspected=inspected)):
            yield as_sentence("; ".join(clauses if len(clauses) <= 4 else [*clauses[:3], "and so on"]))

    def _fleet(self) -> Iterator[str]:
        if size := self._model.study.fleet_size:
            chosen, never = self._curve.row(self._choice), self._curve.row(self._curve.never)
            yield fleet_failures(self._model, size, chosen, never, self._units.time)

    def _caps(self) -> Iterator[str]:
        for column, cap in self._goal.caps.items():
            if abs(self._curve.value(column, self._choice) - cap) <= Z95 * self._curve.error(column, self._choice):
                yield f"It is too near the cap on {column} to be sure which side it is on: run more histories."

    def _baseline(self) -> Iterator[str]:
        curve, never = self._curve, self._curve.never
        best = curve.best("unavailability")
        failures = self._against("failures", never, best)
        downtime = self._against("unavailability", never, best)
        own = curve.value("unavailability", best)
        baseline = curve.value("unavailability", never)
        rival = f"{downtime} at {self._name(best)}, the least of the sweep"
        joint = "but has" if curve.value("failures", never) > curve.value("failures", best) else "and has"
        if baseline <= own:
            degree = "about as" if own - baseline <= _ABOUT_THE_SAME * own else "more"
            verdict = "No interval beats never inspecting on unavailability"
            yield f"{verdict}: it is {degree} available ({rival}), {joint} {failures}."
        elif baseline - own <= _ABOUT_THE_SAME * own:
            yield f"Never inspecting is about as available ({rival}), {joint} {failures}."
        else:
            yield f"Never inspecting is less available ({rival}), and has {failures}."
        if self._model.has_costs():
            cheapest = curve.best("cost")
            yield f"Never inspecting costs {self._against('cost', never, cheapest)} at {self._name(cheapest)}."

    def _edge(self) -> Iterator[str]:
        best, last = self._curve.best(self._objective), self._curve.never - 1
        if last > 0 and best in (0, last):
            side = "shorter" if best == 0 else "longer"
            yield f"The best interval, {self._name(best)}, lies at the edge of the sweep: try {side} ones too."

    def _cliff(self) -> Iterator[str]:
        choice, failures = self._choice, self._curve.values("failures")
        for option in range(choice + 1, self._curve.never):
            near = self._curve.intervals[option] <= 1.2 * self._curve.intervals[choice]
            noise = Z95 * (self._curve.error("failures", option) + self._curve.error("failures", choice))
            if near and failures[option] > _CLIFF * failures[choice] + noise:
                steep = self._against("failures", option, choice)
                yield f"Do not let it slip: {self._name(option)} already gives {steep}."
                return
