"""Which assets to visit within the limits, and the lists that are usually made instead."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from effage.studies.planning.outlook import Outlook


class Limits(NamedTuple):
    visits: int | None = None
    budget: float | None = None


class VisitList(NamedTuple):
    visits: list[Outlook]

    @property
    def worth(self) -> float:
        return sum(one.visit_worth for one in self.visits)

    @property
    def spending(self) -> float:
        return sum(one.spending for one in self.visits)


class Choice(NamedTuple):
    """The usual lists have as many visits as the chosen one, and keep to its budget."""

    chosen: VisitList
    one_more: float | None
    """What the best visit that the limits leave out is worth."""
    oldest_first: VisitList
    longest_unvisited_first: VisitList


def choose_visits(assets: Sequence[Outlook], limits: Limits) -> Choice:
    """Only a visit that is worth more than it costs is listed."""
    paying = [one for one in assets if one.visit_worth > 0]
    # The most for the money is the better order where the budget binds, and the most of all where the number does.
    candidates = [_within(paying, order, limits) for order in (_worth, _worth_for_the_money)]
    chosen = sorted(max(candidates, key=lambda candidate: candidate.worth).visits, key=_worth, reverse=True)
    listed = {one.asset for one in chosen}
    as_many = Limits(len(chosen), limits.budget)
    return Choice(
        chosen=VisitList(chosen),
        one_more=max((one.visit_worth for one in paying if one.asset not in listed), default=None),
        oldest_first=_within(assets, lambda one: one.age, as_many),
        longest_unvisited_first=_within(assets, lambda one: one.unvisited, as_many),
    )


def _worth(one: Outlook) -> float:
    return one.visit_worth


def _worth_for_the_money(one: Outlook) -> float:
    return one.visit_worth / one.spending if one.spending else math.inf


def _within(assets: Sequence[Outlook], priority: Callable[[Outlook], float], limits: Limits) -> VisitList:
    """The highest priority first. A visit that does not fit the budget is passed over."""
    chosen: list[Outlook] = []
    budget = math.inf if limits.budget is None else limits.budget
    spent = 0.0
    for one in sorted(assets, key=priority, reverse=True):
        if len(chosen) == limits.visits:
            break
        if spent + one.spending <= budget:
            chosen.append(one)
            spent += one.spending
    return VisitList(chosen)
