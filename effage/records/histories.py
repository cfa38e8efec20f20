"""Each asset's records in order, by the age of the unit that was in place."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, get_args

from effage.base.notes import Note
from effage.base.problems import Place, refuse, unknown
from effage.base.units import HOURS, TimeUnit
from effage.component.model import Component
from effage.factors.model import Factors
from effage.records.model import Event, Records
from effage.records.observations_kernel import Observed

_ORDER = {event: at for at, event in enumerate(get_args(Event))}
_TIME = itemgetter(0)
_OBSERVED = {
    "entered": Observed.ENTERED,
    "working": Observed.WORKING,
    "inspected": Observed.INSPECTED,
    "repaired": Observed.REPAIRED,
    "replaced": Observed.REPLACED,
}


_Entry = tuple[float, int, int, str, str | None]
"""A record's time, its place among those of that time, and its row, event and state."""


class Observation(NamedTuple):
    age: float
    kind: int
    state: int = -1
    """The index of the one that was reported, if any."""


class History(NamedTuple):
    """The observations of one asset, or of several that are alike in everything."""

    observations: tuple[Observation, ...]
    values: tuple[float | str | None, ...]
    """Of the factors that the records have."""
    weight: float
    asset: int
    rows: tuple[int, ...]
    """Those of the first such asset, by observation."""


class Unusable(NamedTuple):
    """An asset with a record that the model cannot give."""

    asset: int
    row: int
    cause: str | Note
    """Text is from reading the records."""


class _Contradiction(Exception):
    """With a row and a cause."""


def each_history(
    records: Records, model: Component, unit: TimeUnit, *, to_the_day: bool = False
) -> Iterator[History | Unusable]:
    """One for each asset. With `to_the_day` it reaches the records' last day, even where nothing is known of that."""
    by_asset: list[list[_Entry]] = [[] for _ in records.assets]
    for asset, time, event, row, state in zip(
        records.asset, records.times, records.events, records.rows, records.states, strict=True
    ):
        by_asset[asset].append((time, _ORDER[event], row, event, state))
    numbers = {name: at for at, name in enumerate(model.state_names())}
    failed = {state.name for state in model.states if state.failed}
    scale = HOURS[records.time_unit] / HOURS[unit]
    faults = {asset: (row, cause) for asset, row, cause in reversed(records.faults)}
    values = list(zip(*records.values.values(), strict=True)) or [()] * len(by_asset)
    weights = records.counts or [1.0] * len(by_asset)
    for asset, own in enumerate(by_asset):
        try:
            if asset in faults:
                raise _Contradiction(*faults[asset])
            seen = list(
                _observations(records, model, numbers, _merged_by_moment(sorted(own), failed), scale, to_the_day)
            )
        except _Contradiction as error:
            yield Unusable(asset, *error.args)
        else:
            observations, rows = zip(*seen, strict=True) if seen else ((), ())
            yield History(observations, values[asset], weights[asset], asset, rows)


def histories_of(records: Records, model: Component, unit: TimeUnit) -> tuple[list[History], list[Unusable]]:
    """Assets that are alike in everything share one."""
    found: dict[object, History] = {}
    unusable = []
    for one in each_history(records, model, unit):
        if isinstance(one, Unusable):
            unusable.append(one)
        elif one.observations and one.weight and (twin := found.setdefault(one[:2], one)) is not one:
            found[one[:2]] = twin._replace(weight=twin.weight + one.weight)
    return list(found.values()), unusable


def _merged_by_moment(own: list[_Entry], failed: Collection[str]) -> list[_Entry]:
    """Several rows often tell of one visit: a failure and its replacement, or a finding and the work that it led to."""
    if len(set(map(_TIME, own))) == len(own):
        return own
    kept: list[_Entry] = []
    for _, group in groupby(own, _TIME):
        entries = list(group)
        failures = [x for x in entries if x[3] == "failed" or x[4] in failed]
        work = [x for x in entries if x[3] in ("repaired", "replaced")]
        if kept and (failures or any(x[3] == "replaced" for x in work)):  # what is installed then is the next unit
            entries = [x for x in entries if x[3] != "installed"]
        if failures:
            entries = [x for x in entries if x not in failures and x not in work] + failures[-1:]
        elif work and (findings := [x for x in entries if x[3] == "inspected" and work[0][4] in (None, x[4])]):
            entries[entries.index(work[0])] = (*work[0][:4], findings[-1][4])
            entries.remove(findings[-1])
        kept += entries
    return kept


def _observations(
    records: Records,
    model: Component,
    numbers: dict[str, int],
    own: Sequence[_Entry],
    scale: float,
    to_the_day: bool,
) -> Iterator[tuple[Observation, int]]:
    is_hidden = model.policy.failures == "hidden" and records.form != "lives"
    born = None if records.form == "by date" else 0.0
    since = records.since
    until = records.until
    row = 0
    for time, _, row, event, state in own:
        if until is not None and time > until:
            break
        if since is not None and time >= since:
            if born is not None:
                yield Observation((since - born) * scale, Observed.ENTERED), row
            since = None
        if event == "installed":
            if born is not None and time > born:
                yield Observation(0.0, Observed.RENEWED), row
            born = time
            continue
        if born is None:
            raise _Contradiction(row, "it has no installation before this; add its date, or an 'installed' row")
        if state is not None and state not in numbers:
            raise _Contradiction(row, f"{unknown('state', state, numbers)}; load the records again")
        reported = -1 if state is None else numbers[state]
        if event == "failed" or (reported >= 0 and model.states[reported].failed):
            kind = Observed.FAILED if event == "failed" and not is_hidden else Observed.FOUND_FAILED
            reported = -1
        else:
            kind = Observed.INSPECTED if event == "working" and reported >= 0 else _OBSERVED[event]
        yield Observation((time - born) * scale, kind, reported), row
        born = time if kind >= Observed.REPLACED else born
    if born is not None and since is not None and since >= born:
        yield Observation((since - born) * scale, Observed.ENTERED), row
    if born is not None and until is not None and until > born and (to_the_day or not is_hidden):
        yield Observation((until - born) * scale, Observed.NOTHING if is_hidden else Observed.WORKING), row
    if born is None and to_the_day:
        raise _Contradiction(row, "it is not installed by the day of the plan")


def check_values(records: Records, factors: Factors, place: Place) -> None:
    """The factors may have changed since the records were read."""
    for name, values in records.values.items():
        if name not in factors:
            raise refuse((*place, "values", name), f"{unknown('factor', name, factors)}; load the records again")
        for x in set(values) - {None}:
            if x not in (factors[name].levels or ()) if factors[name].levels else isinstance(x, str):
                raise refuse(
                    (*place, "values", name), f"'{x}' is not a value that {name} can take; load the records again"
                )
