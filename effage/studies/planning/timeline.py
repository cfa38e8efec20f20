"""One asset's past and future: its records, and the chance of each state over its unit's life."""

import numpy as np

from effage.base.results import Row, Tables
from effage.component.engine.life import FAILED
from effage.records.engine.filter import ForwardFilter
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed
from effage.studies.planning.outlook import Outlook
from effage.studies.planning.settings import PlanSettings

_STEPS = 80


def timeline_tables(settings: PlanSettings, history: History, outlook: Outlook) -> Tables:
    """Up to today, what was known at each age, given that it worked; from then on, with no work done."""
    renewals = [at for at, one in enumerate(history.observations, 1) if one.kind >= Observed.REPLACED]
    first = max(renewals, default=0)
    earlier_units = history.observations[:first]
    own = history.observations[first:]
    ahead = float(np.nanmax([3 * settings.horizon, outlook.age / 2, outlook.remaining_life]))
    ages = {*np.linspace(0, outlook.age + ahead, _STEPS).tolist(), *(one.age for one in own)}
    # Each record's age is drawn twice, just before it and just after.
    drawn = sorted(
        [*own, *(Observation(age, Observed.NOTHING) for age in ages)],
        key=lambda one: (one.age, one.kind == Observed.NOTHING),
    )
    by_draw = []
    for scenario in settings.scenarios:
        whole = history._replace(observations=(*earlier_units, *drawn))
        records = ForwardFilter(scenario.as_told, [whole], settings.columns)
        for process in scenario.draws:
            records.fit_cells_to(process, finely=True)
            by_draw.append(records.predicted(process)[first:])
    chances = np.average(by_draw, axis=0, weights=settings.weights)
    mode = settings.process.mode
    if not mode.is_hidden:
        is_past = np.array([one.age <= outlook.age for one in drawn])
        chances[is_past] /= np.maximum(chances[is_past].sum(axis=1, keepdims=True), 1e-300)
    names = [state.name for state in mode.working_states]
    shares = np.clip([*chances.T[: len(names)], 1 - chances.sum(axis=1)], 0, 1).tolist()
    timeline: list[Row] = [
        {"age": one.age, "state": name, "share": share}
        for name, by_age in zip([*names, FAILED], shares, strict=True)
        for one, share in zip(drawn, by_age, strict=True)
    ]
    visits = [one for one in own if one.kind in (Observed.INSPECTED, Observed.REPAIRED)]
    return {"timeline": timeline, "asset_records": [_record(one, names) for one in visits]}


def _record(visit: Observation, names: list[str]) -> Row:
    state = names[visit.state] if visit.state >= 0 else None
    return {"age": visit.age, "event": Observed(visit.kind).name.lower(), "state": state}
