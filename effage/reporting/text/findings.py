"""What a run means for the decision, in words. It reads only the run's tables, so it can word a saved run too."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from effage.base.margins import Z95
from effage.base.project_units import Units
from effage.base.results import Row
from effage.base.units import as_sentence, format_number, join_words, noun_for, spell_time
from effage.component.model import Component
from effage.component.schedule import describe_schedule
from effage.reporting.text.read_back import cost_shares, fleet_failures, yearly_figures
from effage.studies.decision import Decision

IF_UNITS_DIFFER = "if units differ modestly (the first of ten a quarter sooner than the mean)"
_CLIFF = 1.3
_NEAR = 1.2
"""So many times the failures, within so many times the interval, are worth a warning."""
_STILL_ALIKE = 1.1
_FLATTERED = 0.2
_LIKELY = 0.8
_BEARABLE = 0.05
"""A choice that is safer by less than this share of the objective is no reason for care."""


class Findings:
    """Every alternative is compared with the recommended choice."""

    def __init__(
        self,
        model: Component,
        tables: Mapping[str, Sequence[Row]],
        units: Units,
        histories: int,
        *,
        is_decided: bool = True,
    ) -> None:
        """It is not decided if too few failures were seen."""
        self._is_decided = is_decided
        self._model = model
        self._tables = tables
        self._units = units
        self._histories = histories
        (self._choice,) = tables["recommendation"]
        decision = Decision.of(model)
        self._objective = decision.objective
        self._caps = decision.caps
        self._breaks_cap = decision.breaks_cap
        self._sweep = tables["sweep"]
        self._scatter = partial(scatter_verdict, decision=decision, units=units)

    def decision(self) -> str:
        """As a clause."""
        interval = self._choice["interval"]
        action = "do not inspect" if interval is None else f"inspect every {self._units.interval_and_aside(interval)}"
        if self._breaks_cap(self._choice):
            return f"no choice keeps within {self._units.caps(self._caps)}; the nearest is: {action}"
        return action

    def figures(self) -> str:
        within = f" and keeps below {self._units.caps(self._caps)}" if self._caps else ""
        rivals = "No interval" if self._choice["interval"] is None else "No other interval"
        is_best = self._is_decided and not self._breaks_cap(self._choice)
        why = f"{rivals} has less {self._objective}{within}. " if is_best else ""
        learnt = " This uses what was learnt from the records." if "posterior_choice" in self._tables else ""
        return why + yearly_figures(self._model, self._choice, self._units) + learnt

    def reasons_for_care(self) -> Iterator[str]:
        """The gravest first."""
        yield from (self._scatter(check) for check in self._tables.get("scatter_check", ()) if not check["holds"])
        yield from self._edge()
        yield from self._near_caps()
        yield from (line for line, differs in self._doubts() if differs)
        yield from self._short_mission()
        yield from self._cliff()
        yield from self._later_after_wear()

    def details(self) -> Iterator[str]:
        inspected = self._choice["interval"] is not None
        if clauses := list(describe_schedule(self._model, self._units.time, inspected=inspected)):
            yield as_sentence("; ".join(clauses))
        mission = spell_time(self._model.study.mission_time, self._units.time)
        total = self._units.estimate(self._choice, self._objective)
        discounted = ", discounted" if self._objective == "cost" and self._model.policy.discount_rate else ""
        yield f"Over the mission of {mission}, its {self._objective} is {total}{discounted}."
        yield from filter(None, [cost_shares(self._model, self._choice)])
        if self._is_brief() and not self._model.policy.discount_rate:
            yield "The mission starts with a new unit and holds few lives, so the long run may be somewhat worse."
        if "importance_sampling" in self._tables:
            yield "Failures are rare, so they were made likelier and then weighted back (importance sampling)."
        yield self._certainty()
        yield from self._alternatives()
        yield from (line for line, differs in self._doubts() if not differs)
        yield from (self._scatter(check) for check in self._tables.get("scatter_check", ()) if check["holds"])
        if size := self._model.study.fleet_size:
            yield fleet_failures(self._model, size, self._choice, self._tables["never"][0], self._units.time)

    def _name(self, row: Row) -> str:
        return self._units.interval(row.get("interval"))

    def _against(self, column: str, row: Row) -> str:
        one, other = (self._units.measure(column, each[column]) for each in (row, self._choice))
        own = {
            "cost": f"a cost of {one}",
            "unavailability": f"{one} unavailability",
            "failures": f"{one} {noun_for(one, 'failure')}",
        }
        return f"{own[column]} against {other}"

    def _certainty(self) -> str:
        histories = f"With {format_number(self._histories, 10)} histories"
        if not self._is_decided:
            return f"{histories}, the margins leave out the failures that were not seen, so no confidence is claimed."
        ties = {row["interval"] for row in self._tables.get("differences", ()) if row.get("tied")}
        options = (*self._sweep, *self._tables["never"])
        tied = [self._name(row) for row in options if row.get("interval") in ties and not self._breaks_cap(row)]
        if not tied:
            others = "every other choice within the caps" if self._caps else "every other choice"
            return f"{histories}, {others} is clearly worse (95% confidence, if the model is right)."
        shown = tied if len(tied) <= 5 else [f"{len(tied)} choices from {tied[0]} to {tied[-1]}"]
        return f"{histories}, {join_words(shown)} cannot be told from it (95% confidence)."

    def _alternatives(self) -> Iterator[str]:
        """Never inspecting, or if that is the choice the best interval; and one that is more available."""
        allowed = [row for row in self._sweep if not self._breaks_cap(row)]
        (never,) = self._tables["never"]
        columns = ["unavailability", "failures"]
        if self._model.has_costs():
            columns.insert(0, "cost")
        rivals = [never]
        if self._choice["interval"] is None:
            rivals = sorted(allowed, key=lambda row: row[self._objective])[:1]
        for row in sorted(allowed, key=lambda row: row["unavailability"])[:1]:
            if row["unavailability"] < self._choice["unavailability"] and row not in rivals:
                rivals.append(row)
        for row in rivals:
            start = "Never inspecting" if row is never else f"Inspecting every {self._name(row)}"
            verb = "would break a cap, and gives" if self._breaks_cap(row) else "gives"
            yield f"{start} {verb} {join_words([self._against(column, row) for column in columns])}, over the mission."

    def _edge(self) -> Iterator[str]:
        intervals = [row["interval"] for row in self._sweep]
        if len(intervals) > 1 and self._choice["interval"] in (intervals[0], intervals[-1]):
            side = "shorter" if self._choice["interval"] == intervals[0] else "longer"
            yield f"It lies at the edge of the intervals that were tried: try {side} ones too."

    def _near_caps(self) -> Iterator[str]:
        for column, cap in self._caps.items():
            if abs(self._choice[column] - cap) <= Z95 * self._choice[f"{column}_se"]:
                yield f"It is too near the cap on {column} to be sure which side it is on: run more histories."

    def _is_brief(self) -> bool:
        """Whether the mission holds so few lives that its start with a new unit still counts."""
        return len(self._model.states) > 1 and self._choice["failures"] + self._choice["replacements"] < 10

    def _short_mission(self) -> Iterator[str]:
        cap = self._caps.get("unavailability", 0)
        if 0 < cap - self._choice["unavailability"] < _FLATTERED * cap and self._is_brief():
            mission = spell_time(self._model.study.mission_time, self._units.time)
            yield f"It is near the cap, and a mission of only {mission} from new flatters it: try a longer one."

    def _cliff(self) -> Iterator[str]:
        interval = self._choice["interval"] or math.inf
        for row in (row for row in self._sweep if interval < row["interval"] <= _NEAR * interval):
            noise = Z95 * (row["failures_se"] + self._choice["failures_se"])
            if row["failures"] > _CLIFF * self._choice["failures"] + noise:
                more = f"{row['failures'] / self._choice['failures']:.1f} times the" if self._choice["failures"] else ""
                yield f"Do not let it slip: {self._name(row)} already gives {more or 'some'} failures."
                return

    def _later_after_wear(self) -> Iterator[str]:
        interval = self._choice["interval"] or math.inf
        for state in self._model.working_states()[1:]:
            if state.action != "replace" and (wait := state.wait_at(interval)) > interval:
                later = f"{self._units.interval(wait)}, which is later than usual"
                yield f"After finding {state.name} the policy comes back in {later}; it can also say 'sooner'."
                return

    def account_of_doubt(self) -> str:
        """The choice's regret under each kind of doubt, on one scale."""
        interval = self._choice["interval"]
        whole = self._choice[self._objective] or 1
        kinds = {
            "posterior_choice": "what the records leave open, {} on average",
            "expert_regret": "the experts' disagreement, {} at worst",
            "vagueness_regret": "the width of the words, {} at worst",
        }
        own = [
            (row["regret"], x)
            for name, x in kinds.items()
            for row in self._tables.get(name, ())
            if row["interval"] == interval
        ]
        costs = [
            text.format(f"{format_number(100 * regret / whole, 2)}%") for regret, text in sorted(own, reverse=True)
        ]
        if not costs:
            return "So far only the simulation's noise is measured: no records, second expert or width of the words."
        chances = (f" {self._chances(row)}" for row in self._tables.get("posterior_choice", ()))
        return f"By how much this choice could miss the least {self._objective}: {'; '.join(costs)}.{''.join(chances)}"

    def _chances(self, row: Row) -> str:
        caps = (
            f", and {row['chance_within_caps']:.0%} that it keeps within the caps"
            if "chance_within_caps" in row
            else ""
        )
        near = "over 95%" if row["chance_near_best"] > 0.95 else f"{row['chance_near_best']:.0%}"
        return f"Given the records, the chance is {near} that it is within 5% of the best{caps}."

    def _doubts(self) -> Iterator[tuple[str, bool]]:
        """Over the posterior, the experts and the width of their words; and whether each is a reason for care."""
        for row in self._tables.get("posterior_choice", ()):
            cost = self._units.measure(self._objective, row["regret"], 2)
            line = (
                f"{self._chances(row)} Knowing the truth would save {cost} of the {self._objective} over the mission."
            )
            yield line, min(row["chance_near_best"], row.get("chance_within_caps", 1)) < _LIKELY
        for safest in self._tables.get("compromise", ()):
            own = join_words([f"{row['expert']} {self._name(row)}" for row in self._tables["experts"]])
            yield f"The experts' own best: {own}.", False
            yield self._regret("Whichever expert is right", safest, "expert_regret")
        for safest in self._tables.get("safe", ()):
            (row,) = (row for row in self._tables["envelope"] if row["interval"] == self._choice["interval"])
            low, high = (self._units.measure(self._objective, row[f"{self._objective}_{x}"]) for x in ("low", "high"))
            alpha = f"α = {format_number(safest['alpha'])}"
            yield f"At {alpha}, the words allow its {self._objective} to be from {low} to {high}.", False
            yield self._regret(f"Whatever the words allow at {alpha}", safest, "vagueness_regret")

    def _regret(self, start: str, safest: Row, table: str) -> tuple[str, bool]:
        (own,) = (row for row in self._tables[table] if row["interval"] == self._choice["interval"])
        worst, least = (self._units.measure(self._objective, row["regret"]) for row in (own, safest))
        if safest["interval"] == own["interval"]:
            return f"{start}, no choice is safer: at worst its {self._objective} is {worst} above the best.", False
        if own.get("breaks_cap") and not safest.get("breaks_cap"):
            return f"{start}, {self._name(safest)} keeps within the caps, and this choice may not.", True
        matters = own["regret"] - safest["regret"] > _BEARABLE * self._choice[self._objective]
        risk = f"at worst its {self._objective} over the mission is {least} above the best, against {worst}"
        return f"{start}, {self._name(safest)} is safer: {risk}.", matters


def survives_scatter(check: Row, advised: Row, objective: str) -> bool:
    """A schedule that is fitted to exact times may stay the best under scatter, and yet lose all that it saved."""
    return bool(check["holds"] and check[objective] <= _STILL_ALIKE * advised[objective])


def scatter_verdict(check: Row, decision: Decision, units: Units) -> str:
    own = units.measure(decision.objective, check[decision.objective])
    if check["holds"]:
        return f"The model has no scatter. The advice also holds {IF_UNITS_DIFFER}, with {decision.objective} {own}."
    least = check[decision.objective] - check["regret"]
    loss = f"has {check['regret'] / least:.0%} more {decision.objective} than" if least > 0 else "is worse than"
    outcome = "breaks a cap, unlike" if decision.breaks_cap(check) else loss
    start = "It may not hold for real units, since the model has no scatter"
    return f"{start}: {IF_UNITS_DIFFER}, it {outcome} {units.interval(check['best_interval'])}."
