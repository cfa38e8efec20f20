"""One asset's past and future: its records, and the chance of each state over its unit's life."""

import numpy as np

from effage.base.results import Row, Tables
from effage.records.histories import History, Observation
from effage.records.observations_kernel import Observed
from effage.studies.planning.scenarios import Planning

_STEPS = 80


def timeline_tables(planning: Planning, history: History, age: float, life: float | None) -> Tables:
    """Up to today, what was known at each age, given that it worked; from then on, with no work done."""
    renewals = [at + 1 for at, one in enumerate(history.observations) if one.kind >= Observed.REPLACED]
    earlier = history.observations[: max(renewals, default=0)]
    own = history.observations[max(renewals, default=0) :]
    ages = {
        *np.linspace(0, age + max(3 * planning.horizon, age / 2, life or 0), _STEPS).tolist(),
        *(one.age for one in own),
    }
    seen = sorted(
        [*own, *(Observation(x, Observed.NOTHING) for x in ages)],
        key=lambda one: (one.age, one.kind == Observed.NOTHING),
    )
    probed = [history._replace(observations=(*earlier, *seen))]
    by_draw = []
    for scenario in planning.scenarios:
        likelihood = planning.likelihood(scenario, probed)
        for logs in scenario.draws:
            likelihood.fit_cells_to(logs)
            by_draw.append(likelihood.predicted(logs)[len(earlier) :])
    chances = np.average(by_draw, axis=0, weights=planning.weights())
    model = planning.context.component
    is_known_to_work = np.array([one.age <= age for one in seen]) & (model.policy.failures == "revealed")
    chances[is_known_to_work] /= np.maximum(chances[is_known_to_work].sum(axis=1, keepdims=True), 1e-300)
    names = [state.name for state in model.working_states()]
    shares = [*chances.T[: len(names)], 1 - chances.sum(axis=1)]
    rows = [
        {"age": one.age, "state": name, "share": min(max(float(share), 0.0), 1.0)}
        for name, column in zip([*names, "Has failed"], shares, strict=True)
        for one, share in zip(seen, column, strict=True)
    ]
    events: list[Row] = [
        {
            "age": one.age,
            "event": Observed(one.kind).name.lower(),
            "state": names[one.state] if one.state >= 0 else None,
        }
        for one in own
        if one.kind in (Observed.INSPECTED, Observed.REPAIRED)
    ]
    return {"timeline": rows, "asset_records": events}
