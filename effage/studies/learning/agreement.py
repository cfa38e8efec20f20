"""The records beside the expert's model, before anything is learnt.

Repairs and replacements keep real units from ageing as they would if left alone. So the model is asked, before each
observation, what it expects of that very unit given its earlier records, and those expectations are summed by age.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row, Tables
from effage.factors.model import Factor
from effage.records.engine.likelihood import Likelihood
from effage.records.histories import History, Observation
from effage.records.model import Records
from effage.records.observations_kernel import Observed
from effage.studies.context import StudyContext

EVERY_ASSET = "All assets"
_STEPS = 24
_BANDS = 8
"""Of age: for survival, and for the shares of the findings."""
_FEWEST_FINDINGS = 5
_MOST_GROUPS = 30
_AGE = itemgetter(0)
_STARTS = (Observed.ENTERED, Observed.RENEWED)


def agreement_tables(
    likelihood_of: Callable[[Sequence[History]], Likelihood],
    histories: Sequence[History],
    context: StudyContext,
    records: Records,
) -> Tables:
    oldest = max(one.age for history in histories for one in history.observations) or 1.0
    edges = np.linspace(0, oldest, _STEPS + 1)
    is_watched = context.component.policy.failures == "revealed" or records.form == "lives"
    working_at = [Observation(age, Observed.WORKING) for age in edges.tolist()]
    likelihood = likelihood_of([_seen_at(history, working_at) for history in histories] if is_watched else histories)
    seen = likelihood.observations
    told = np.zeros(0)
    lengths = np.diff(likelihood.starts, append=len(seen))
    owners = np.repeat(np.arange(len(histories)), lengths)
    entries = np.flatnonzero(seen["kind"] == Observed.ENTERED)
    counts_from = np.full(len(histories), -1)
    counts_from[owners[entries]] = entries
    weights = (
        likelihood.weights[owners] * (np.arange(len(seen)) > counts_from[owners]) * (seen["kind"] != Observed.RENEWED)
    )
    predicted = likelihood.predicted(told)
    working = np.clip(predicted.sum(axis=1), 1e-12, 1)
    expected = np.where(
        seen["kind"] == Observed.FOUND_FAILED, 1 - working, -np.log(working) if is_watched else 1 - working
    )
    reports = predicted @ likelihood.values(told)[2] / working[:, None]
    failed = np.isin(seen["kind"], (Observed.FAILED, Observed.FOUND_FAILED)).astype(float)
    names = [state.name for state in context.component.working_states()]
    tables: Tables = {"agreement": [], "survival": [], "findings": []}
    for group, members in _groups(histories, records, context):
        own = weights * members[owners]
        found = own * (seen["state"] >= 0)
        row = {"group": group, "assets": float(likelihood.weights @ members), "findings": float(found.sum())}
        tables["agreement"].append(
            row | {"failures_seen": float(own @ failed), "failures_expected": float(own @ expected)}
        )
        survival = _survival(seen["age"], likelihood.spans, own, failed, expected, edges)
        tables["survival"] += [{"group": group, **row} for row in survival]
        shares = _shares(seen["age"], seen["state"], found, reports, names, edges[:: _STEPS // _BANDS])
        tables["findings"] += [{"group": group, **row} for row in shares]
    if not tables["agreement"][0]["failures_seen"] and tables["agreement"][0]["failures_expected"] < 1e-6:
        tables["survival"] = []
    return tables


def _seen_at(history: History, working_at: Sequence[Observation]) -> History:
    """With revealed failures a unit is known to work at every age that it passes."""
    observations: list[Observation] = []
    before = 0.0
    for one in history.observations:
        if one.kind not in _STARTS:
            observations += working_at[
                bisect_right(working_at, before, key=_AGE) : bisect_left(working_at, one.age, key=_AGE)
            ]
        observations.append(one)
        before = 0.0 if one.kind >= Observed.REPLACED else one.age
    return History(tuple(observations), *history[1:])


def _groups(histories: Sequence[History], records: Records, context: StudyContext) -> list[tuple[str, Floats]]:
    groups = [(EVERY_ASSET, np.ones(len(histories)))]
    for column, name in enumerate(records.values):
        factor = context.project.factors[name]
        words = _words(factor, [history.values[column] for history in histories])
        groups += [(f"{name}: {word}", (words == word) * 1.0) for word in factor.scale.words() if word in words]
    return groups[:_MOST_GROUPS]


def _words(factor: Factor, values: Sequence[float | str | None]) -> np.ndarray:
    """Each value's level, or the word that fits it best."""
    if factor.levels or not factor.sets:
        return np.array([str(value or "") for value in values])
    numbers = np.clip(np.array(values, dtype=float), *factor.bounds)
    fits = [shape.membership(np.nan_to_num(numbers)) for shape in factor.sets.values()]
    return np.where(np.isnan(numbers), "", np.array(list(factor.sets))[np.argmax(fits, axis=0)])


def _survival(
    ages: Floats, spans: Floats, weights: Floats, failed: Floats, expected: Floats, edges: Floats
) -> Iterator[Row]:
    """Kaplan and Meier's, with late entry, beside that of the model's mean hazard among the same units."""
    moments, which = np.unique(np.concatenate([ages, ages - spans]).round(12), return_inverse=True)
    ends, starts = (np.bincount(part, weights * (spans > 0), len(moments)) for part in np.split(which, 2))
    at_risk = np.cumsum(starts - ends) - starts + ends
    deaths = np.bincount(which[: len(ages)], weights * failed, len(moments))
    estimate = np.cumprod(1 - np.minimum(deaths / np.maximum(at_risk, 1e-9), 1))
    steps = np.clip(np.searchsorted(edges, ages * (1 - 1e-12)) - 1, 0, _STEPS - 1)
    exposure, hazards = (np.bincount(steps, weights * x, _STEPS) for x in (spans, expected))
    model = np.exp(-np.cumsum(hazards / np.maximum(exposure, 1e-300) * edges[1]))
    if exposure.any():
        first, last = np.flatnonzero(exposure)[[0, -1]]
        yield {"age": float(edges[first]), "observed": 1.0, "expected": 1.0}
        observed = estimate[np.searchsorted(moments, edges[1:] * (1 + 1e-9)) - 1]
        for at in range(first, last + 1):
            yield {"age": float(edges[at + 1]), "observed": float(observed[at]), "expected": float(model[at])}


def _shares(
    ages: Floats, states: Floats, weights: Floats, reports: Floats, names: Sequence[str], edges: Floats
) -> Iterator[Row]:
    bands = np.clip(np.searchsorted(edges, ages) - 1, 0, _BANDS - 1)
    for band in np.unique(bands[weights > 0]):
        own = weights * (bands == band)
        if (count := float(own.sum())) >= _FEWEST_FINDINGS:
            for at, name in enumerate(names):
                shares = {
                    "observed": float(own @ (states == at)) / count,
                    "expected": float(own @ reports[:, at]) / count,
                }
                yield {"age": float(own @ ages) / count, "state": name, **shares, "findings": count}
