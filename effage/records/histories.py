"""Each asset's records in order, by the age of the unit that was in place."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, get_args

from effage.base.problems import unknown
from effage.base.units import HOURS, TimeUnit
from effage.component.model import Component
from effage.records.model import Event, Records
from effage.records.observations_kernel import Observed

_ORDER = {event: at for at, event in enumerate(get_args(Event))}
_OBSERVED = {
    "entered": Observed.ENTERED,
    "working": Observed.WORKING,
    "inspected": Observed.INSPECTED,
    "repaired": Observed.REPAIRED,
    "replaced": Observed.REPLACED,
}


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
    cause: str


class _Contradiction(Exception):
    """With a row and a cause."""


def histories_of(records: Records, model: Component, unit: TimeUnit) -> tuple[list[History], list[Unusable]]:
    by_asset: list[list[tuple[float, int, int, str, str | None]]] = [[] for _ in records.assets]
    for asset, time, event, row, state in zip(
        records.asset, records.times, records.events, records.rows, records.states, strict=True
    ):
        by_asset[asset].append((time, _ORDER[event], row, event, state))
    numbers = {name: at for at, name in enumerate(model.state_names())}
    scale = HOURS[records.time_unit] / HOURS[unit]
    found: dict[object, History] = {}
    unusable = []
    for asset, own in enumerate(by_asset):
        try:
            seen = list(_observations(records, model, numbers, sorted(own), scale))
        except _Contradiction as error:
            unusable.append(Unusable(asset, *error.args))
            continue
        observations, values = tuple(one for one, _ in seen), tuple(column[asset] for column in records.values.values())
        weight = records.counts[asset] if records.counts else 1.0
        if twin := found.get((observations, values)):
            found[observations, values] = twin._replace(weight=twin.weight + weight)
        elif seen and weight:
            found[observations, values] = History(observations, values, weight, asset, tuple(row for _, row in seen))
    return list(found.values()), unusable


def _observations(
    records: Records,
    model: Component,
    numbers: dict[str, int],
    own: Sequence[tuple[float, int, int, str, str | None]],
    scale: float,
) -> Iterator[tuple[Observation, int]]:
    is_hidden = model.policy.failures == "hidden" and records.form != "lives"
    born = None if records.form == "by date" else 0.0
    since, until, row = records.since, records.until, 0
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
            kind, reported = Observed.FAILED if event == "failed" and not is_hidden else Observed.FOUND_FAILED, -1
        else:
            kind = _OBSERVED[event]
        yield Observation((time - born) * scale, kind, reported), row
        born = time if kind >= Observed.REPLACED else born
    if born is not None and since is not None and since >= born:
        yield Observation((since - born) * scale, Observed.ENTERED), row
    if born is not None and until is not None and until > born and not is_hidden:
        yield Observation((until - born) * scale, Observed.WORKING), row
