"""The plan: each asset's outlook, the list of visits, and the years ahead."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import most_expected
from effage.base.notes import Note
from effage.base.problems import InputError, Problem, warning
from effage.base.results import Result, Row
from effage.base.spec import changed
from effage.base.units import HOURS
from effage.component.engine.remaining_life import times_ahead
from effage.component.schedule import schedule_of
from effage.records.dates import date_of
from effage.records.histories import History, Unusable, check_values, each_history
from effage.records.model import Records
from effage.records.observations_kernel import Observed
from effage.sampling.batches import run_batches
from effage.sampling.control import Control, Progress
from effage.studies.context import StudyContext
from effage.studies.learning.notes import UnusableRecord
from effage.studies.planning import notes
from effage.studies.planning.forecast import MEASURES, PERIODS, Bands, Forecast, Totals
from effage.studies.planning.outlook import Outlook, outlooks_of
from effage.studies.planning.scenarios import scenarios_of
from effage.studies.planning.settings import PlanSettings
from effage.studies.planning.tables import DOING_NOTHING, UNDER_POLICY, AssetTables, forecast_rows
from effage.studies.planning.timeline import timeline_tables
from effage.studies.planning.today import assets_today
from effage.studies.planning.visits import Limits, choose_visits
from effage.studies.stages import Stage

_BATCH = 2500
_BYTES_IN_A_BATCH = 100e6
_TRIED_FOR_SIZE = 20
_MOST_NAMED = 3
_ALL_BUT_SURE = 0.9
_MANY = 0.2
"""A share of the assets."""
_BEARABLE_DOUBT = 0.2
"""What failures that the forecast did not happen to see may add to its spending, as a share."""


class _Batch(NamedTuple):
    outlooks: list[Outlook]
    under_policy: Totals
    doing_nothing: Totals


def _assess(
    settings: PlanSettings,
    forecast: Forecast,
    histories: Sequence[History],
    failure_costs: Floats,
    control: Control,
    numbers: range,
) -> tuple[_Batch | None, list[Unusable]]:
    today, unusable = assets_today(settings, histories[numbers.start : numbers.stop], control)
    if today is None:
        return None, unusable
    costs = failure_costs[[history.asset for history in today.histories]]
    failure = settings.process.mode.failure
    downtime_price = settings.process.price(failure) - failure.cost
    outlooks = list(outlooks_of(settings, today, costs + downtime_price, control))
    return _Batch(outlooks, *forecast.totals(today, numbers.start, costs, control)), unusable


class PlanStudy:
    def __init__(self, context: StudyContext, records: Records, interval: float | None, horizon: float) -> None:
        """`records` end on the day of the plan. `interval` is that of the policy."""
        check_values(records, context.project.factors, ("plan_records", context.name))
        model = context.component
        self._context = context
        self._records = records
        self._interval = interval
        schedule = schedule_of(model, interval or math.inf)
        self._settings = PlanSettings(scenarios_of(context), list(records.values), schedule, horizon, model.study)
        year = HOURS["year"] / HOURS[context.units.time]
        self._forecast = Forecast(self._settings, len(records.assets), min(year, context.mission / PERIODS))
        found = list(each_history(changed(records, since=None), model, context.units.time, to_the_day=True))
        self._histories = [one for one in found if isinstance(one, History)]
        self._unusable = [one for one in found if isinstance(one, Unusable)]

    def run(self, limits: Limits, doubts: Sequence[Note] = ()) -> Result:
        """`doubts` are those about the interval."""
        context = self._context
        batches = list(self._batches())
        self._unusable.sort(key=lambda one: one.row)
        if not batches:
            refusal = context.words(notes.NoAssetAssessed(self._named(self._unusable[0])))
            raise InputError(refusal, self._records.file or None)
        outlooks = [one for batch in batches for one in batch.outlooks]
        under_policy = [batch.under_policy for batch in batches]
        bands = {
            UNDER_POLICY: self._forecast.bands(under_policy),
            DOING_NOTHING: self._forecast.bands([batch.doing_nothing for batch in batches]),
        }
        tables = AssetTables(context, self._records).tables(outlooks, self._unusable, choose_visits(outlooks, limits))
        tables["forecast"] = list(forecast_rows(bands, self._forecast.period))
        tables["plan"] = [self._about()]
        if len(self._records.assets) == 1:
            tables |= timeline_tables(self._settings, self._histories[0], outlooks[0])
        found = [*self._notes_on_records(), *self._notes_on(outlooks), *doubts]
        found += self._doubt_of_forecast(under_policy, bands[UNDER_POLICY])
        return context.result("plan", tables, found, fingerprint=context.project.plan_fingerprint(context.name))

    def _batches(self) -> Iterator[_Batch]:
        context = self._context
        count = len(self._histories)
        size = self._batch_size()
        shared = self._settings, self._forecast, self._histories, self._failure_costs(), context.control.silent()
        message = context.message(Stage.FOLLOWING_ASSETS)
        with closing(run_batches(partial(_assess, *shared), count, size, context.threads, context.control)) as done:
            for number, (batch, unusable) in enumerate(done, 1):
                self._unusable += unusable
                context.control.report(Progress(min(number * size, count), count, message))
                if batch:
                    yield batch

    def _batch_size(self) -> int:
        """Smaller where conditions are large, as with narrow scatter or factors that the records leave out."""
        if len(self._histories) <= _TRIED_FOR_SIZE:
            return _TRIED_FOR_SIZE
        tried = self._histories[:: len(self._histories) // _TRIED_FOR_SIZE]
        today, _ = assets_today(self._settings, tried, self._context.control)
        if today is None:
            return _BATCH
        arrays = today.conditions[0].arrays
        held = sum(array.nbytes for one in today.conditions for array in one.arrays)
        bytes_a_step = 3 * arrays.chances.nbytes  # the course itself, and its cohorts
        ahead = bytes_a_step * times_ahead(today.conditions).shape[1]
        return int(np.clip(_BYTES_IN_A_BATCH * len(today.due) / (held + ahead), 1, _BATCH))

    def _failure_costs(self) -> Floats:
        """By asset."""
        costs = np.full(len(self._records.assets), self._settings.process.mode.failure.cost)
        if self._records.failure_costs and self._context.component.objective() == "cost":
            own = np.array(self._records.failure_costs, dtype=float)
            costs = np.where(np.isnan(own), costs, own)
        return costs

    def _about(self) -> Row:
        records = self._records
        return {
            "date": None if records.until is None else date_of(records.until).isoformat(),
            "horizon": self._settings.horizon,
            "interval": self._interval,
            "objective": self._context.component.objective(),
            "assets": len(records.assets),
            "not_assessed": len(self._unusable),
        }

    def _named(self, one: Unusable) -> UnusableRecord:
        return UnusableRecord(one.row, self._records.assets[one.asset], one.cause)

    def _notes_on_records(self) -> Iterator[Problem | Note]:
        named = list(map(self._named, self._unusable[:_MOST_NAMED]))
        if named:
            yield notes.AssetsNotAssessed(len(self._unusable), named[0])
        yield from (warning((), note) for note in self._records.notes)
        yield from named[1:]
        if self._records.failure_costs and self._context.component.objective() != "cost":
            yield notes.OwnCostsUnused()

    def _notes_on(self, outlooks: Sequence[Outlook]) -> Iterator[Note]:
        doomed = sum(one.failure_probability > _ALL_BUT_SURE for one in outlooks)
        if len(outlooks) > 1 and doomed > _MANY * len(outlooks):
            yield notes.HorizonTooLong()
        if owed := sum(one.is_called_for for one in outlooks):
            yield notes.WorkStillToDo(owed)
        if renewed := _taken_as_replaced(self._records, self._histories):
            yield notes.TakenAsReplaced(renewed)
        process = self._settings.process
        if unpriced := tuple(job.name for job in process.jobs if process.usual_duration(job) is None):
            yield notes.DowntimeNotPriced(unpriced)

    def _doubt_of_forecast(self, batches: Sequence[Totals], bands: Bands) -> Iterator[Note]:
        process = self._settings.process
        seen = self._forecast.failures_seen(batches)
        unseen = (most_expected(seen) - seen) / (self._forecast.copies * len(self._settings.weights))
        spending = bands.means[:, MEASURES.index("spending")].sum()
        if process.mode.fails_at_random and unseen * process.price(process.mode.failure) > _BEARABLE_DOUBT * spending:
            yield notes.ForecastSawFewFailures(seen)


def _taken_as_replaced(records: Records, histories: Sequence[History]) -> int:
    """How many assets' records end in a failure, with no word of a replacement."""
    events = list(zip(records.asset, records.times, records.events, strict=True))
    replacements = {(asset, time) for asset, time, event in events if event == "replaced"}
    said = {asset for asset, time, event in events if event == "failed" and (asset, time) in replacements}
    return sum(_ends_in_a_failure(history) for history in histories if history.asset not in said)


def _ends_in_a_failure(history: History) -> bool:
    kinds = [one.kind for one in history.observations if one.kind not in (Observed.NOTHING, Observed.WORKING)]
    return kinds[-1:] in ([Observed.FAILED], [Observed.FOUND_FAILED])
