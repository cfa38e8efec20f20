"""The years ahead: the simulation itself, started from units that are drawn from each asset's condition."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray
from effage.base.margins import Z90
from effage.base.spec import changed
from effage.component.engine.arrays_kernel import START
from effage.component.engine.measures_kernel import Activity
from effage.component.engine.policy_kernel import NO_WORK
from effage.component.engine.simulator import Simulator, UnitsInService
from effage.component.process import Process
from effage.sampling.control import Control
from effage.studies.planning.settings import PlanSettings
from effage.studies.planning.today import Account, Today

PERIODS = 10
_COUNTED = {
    "failures": Activity.FAILURE,
    "inspections": Activity.INSPECTION,
    "repairs": Activity.REPAIR,
    "replacements": Activity.REPLACEMENT,
}
MEASURES = (*_COUNTED, "spending")
_UNITS = 100_000
_EVENTS = 2e7
"""So many units are simulated in all, or fewer if they would have more events than this."""
_FEWEST_COPIES = 2
_MOST_COPIES = 20_000


class Totals(NamedTuple):
    """Of some assets together, by account, period and measure."""

    means: Floats
    variances: Floats
    """Of what would really happen, not of the means."""


class Bands(NamedTuple):
    """By period and measure: the mean, and the ends of its 90% band."""

    means: Floats
    lows: Floats
    highs: Floats


class Forecast:
    def __init__(self, settings: PlanSettings, assets: int, period: float) -> None:
        """For a fleet of so many `assets`."""
        self._settings = settings
        self._assets = assets
        self.period = period
        self._study = changed(settings.study, mission_time=PERIODS * period)
        visits = PERIODS * period / settings.schedule.shortest_wait()
        units = min(_UNITS, _EVENTS / (visits + 1))
        self.copies = int(np.clip(units / (assets * len(settings.weights)), _FEWEST_COPIES, _MOST_COPIES))
        """How many units are drawn of each asset, in each account."""

    def totals(self, today: Today, first: int, failure_costs: Floats, control: Control) -> tuple[Totals, Totals]:
        """Under the policy, and with nothing done. `first` is the place of these assets in the fleet."""
        by_account = [
            self._simulate(today, account, number * self._assets + first, failure_costs, control)
            for number, account in enumerate(today.accounts)
        ]
        under_policy, doing_nothing = np.stack(by_account, axis=2)
        return Totals(*under_policy), Totals(*doing_nothing)

    def bands(self, batches: Sequence[Totals]) -> Bands:
        """They hold chance, and the doubt between the accounts less the noise of simulating those."""
        weights = np.array(self._settings.weights)
        means, variances = np.sum(batches, axis=0)
        mean = np.average(means, axis=0, weights=weights)
        chance = np.average(variances, axis=0, weights=weights)
        between_accounts = np.average((means - mean) ** 2, axis=0, weights=weights)
        noise = chance / self.copies * (1 - weights @ weights)
        half_width = Z90 * np.sqrt(chance + np.maximum(between_accounts - noise, 0))
        return Bands(mean, np.maximum(mean - half_width, 0), mean + half_width)

    def failures_seen(self, batches: Sequence[Totals]) -> int:
        """Among all the units that were simulated."""
        return round(self.copies * sum(batch.means[..., MEASURES.index("failures")].sum() for batch in batches))

    def _simulate(self, today: Today, account: Account, first: int, failure_costs: Floats, control: Control) -> Floats:
        """By policy, mean or variance, period and measure."""
        process = account.condition.wear.process
        assets = today.distinct.repeat(self.copies)
        histories = range(first * self.copies, first * self.copies + len(assets))
        units = account.condition.sample(assets, self._study.seed, histories.start)
        factors = {name: values[units["node"]] for name, values in account.factors.items()}
        simulator = Simulator(process, self._study, given=factors)
        policy = self._settings.schedule
        nothing = policy._replace(interval=math.inf, first_inspection=math.inf, replace_at_age=math.inf)
        unscheduled = _unscheduled(units)
        scheduled = self._scheduled(unscheduled, today.due[assets], histories)
        found = []
        for schedule, starts in ((policy, scheduled), (nothing, unscheduled)):
            ledger = simulator.ledger(UnitsInService(starts, factors), schedule, histories, PERIODS, control)
            by_copy = _measures(ledger.reshape(-1, self.copies, PERIODS), process, failure_costs)
            found.append([by_copy.mean(axis=1).sum(axis=0), by_copy.var(axis=1, ddof=1).sum(axis=0)])
        return np.array(found)

    def _scheduled(self, unscheduled: RecordArray, due: RecordArray, histories: range) -> RecordArray:
        """Work that is owed is done at once. Overdue inspections are spread evenly, as a crew would make them."""
        starts = unscheduled.copy()
        is_owed = (due["due_in"] <= 0) & (due["job"] != Activity.INSPECTION)
        starts["owed"] = np.where(is_owed, due["job"], NO_WORK)
        starts["wait"] = due["wait"]
        shares = np.random.default_rng([abs(self._study.seed), histories.start]).random(len(starts))
        catching_up = shares * min(self.period, self._settings.schedule.interval)
        starts["inspection"] = np.where(due["inspection_in"] < 0, catching_up, due["inspection_in"])
        return starts


def _unscheduled(units: RecordArray) -> RecordArray:
    starts = np.empty(len(units), START)
    for field in ("state", "left", "repairs", "age", "has_failed"):
        starts[field] = units[field]
    starts["owed"] = NO_WORK
    starts["wait"] = math.inf
    starts["inspection"] = math.inf
    return starts


def _measures(ledger: RecordArray, process: Process, failure_costs: Floats) -> Floats:
    """From a ledger by asset, copy and period, with the `MEASURES` last."""
    costs = np.tile([job.cost for job in process.jobs], (len(ledger), 1))
    costs[:, Activity.FAILURE] = failure_costs
    spending = np.einsum("acpj,aj->acp", ledger["counts"], costs) + process.downtime_cost * ledger["downtime"]
    return np.stack([*(ledger["counts"][..., job] for job in _COUNTED.values()), spending], axis=-1)
