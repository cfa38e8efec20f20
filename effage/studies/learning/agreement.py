"""The records beside the expert's model, before anything is learnt.

Repairs and replacements keep real units from ageing as they would if left alone. So the model is asked, before each
observation, what it expects of that very unit given its earlier records, and those expectations are summed by age.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.base.results import Row, Tables
from effage.factors.model import Factor, Factors
from effage.records.engine.filter import ForwardFilter
from effage.records.histories import History, Observation
from effage.records.model import Records
from effage.records.observations_kernel import Observed

EVERY_ASSET = "All assets"
_STEPS = 24
"""Of age, for survival."""
_BANDS = 8
"""Of age, for the shares of the findings."""
_FEWEST_FINDINGS = 5
_MOST_GROUPS = 30
_AGE = itemgetter(0)
_STARTS = (Observed.ENTERED, Observed.RENEWED)


class _Expectations(NamedTuple):
    """By observation: what happened, and what the model expected."""

    ages: Floats
    spans: Floats
    """Since the last observation of its unit."""
    weights: Floats
    """How many assets it stands for. What the rest is conditional on counts for none."""
    failures: Floats
    expected_failures: Floats
    findings: Integers
    """The state that was reported, or -1."""
    expected_findings: Floats
    """By state."""


def agreement_tables(as_told: ForwardFilter, records: Records) -> Tables:
    process = as_told.process
    histories = as_told.histories
    edges = np.linspace(0, as_told.observations["age"].max() or 1.0, _STEPS + 1)
    is_watched = not process.mode.is_hidden or records.form == "lives"
    if is_watched:
        working_at = [Observation(age, Observed.WORKING) for age in edges.tolist()]
        watched = [_seen_at(history, working_at) for history in histories]
        as_told = ForwardFilter(process, watched, list(records.values), as_told.nodes)
    counts = np.array([history.weight for history in histories])
    everyone = _expectations(as_told, counts, is_watched=is_watched)
    has_failures = everyone.weights @ everyone.failures > 0 or everyone.weights @ everyone.expected_failures >= 1e-6
    names = [state.name for state in process.mode.working_states]
    tables: Tables = {"agreement": [], "survival": [], "findings": []}
    for group, members in _groups(histories, records, process.factors):
        own = everyone._replace(weights=everyone.weights * members[as_told.owners])
        tables["agreement"].append({"group": group, "assets": float(counts @ members), **_totals(own)})
        if has_failures:
            tables["survival"] += [{"group": group, **row} for row in _survival(own, edges)]
        tables["findings"] += [{"group": group, **row} for row in _shares(own, names, edges[:: _STEPS // _BANDS])]
    return tables


def _expectations(records: ForwardFilter, counts: Floats, *, is_watched: bool) -> _Expectations:
    """Of a unit that `is_watched` the cumulative hazard is expected, and else the chance of finding it failed."""
    kinds = records.observations["kind"]
    entries = np.flatnonzero(kinds == Observed.ENTERED)
    entry_of_history = np.full(len(counts), -1)
    entry_of_history[records.owners[entries]] = entries
    is_counted = (np.arange(len(kinds)) > entry_of_history[records.owners]) & (kinds != Observed.RENEWED)
    predicted = records.predicted(records.process)
    working = np.clip(predicted.sum(axis=1), 1e-12, 1)
    has_exact_end = is_watched & (kinds != Observed.FOUND_FAILED)
    return _Expectations(
        ages=records.observations["age"],
        spans=records.spans,
        weights=np.where(is_counted, counts[records.owners], 0.0),
        failures=np.isin(kinds, (Observed.FAILED, Observed.FOUND_FAILED)).astype(float),
        expected_failures=np.where(has_exact_end, -np.log(working), 1 - working),
        findings=records.observations["state"],
        expected_findings=predicted @ records.process.reports / working[:, None],
    )


def _seen_at(history: History, working_at: Sequence[Observation]) -> History:
    """With revealed failures a unit is known to work at every age that it passes."""
    observations: list[Observation] = []
    before = 0.0
    for one in history.observations:
        if one.kind not in _STARTS:
            first = bisect_right(working_at, before, key=_AGE)
            observations += working_at[first : bisect_left(working_at, one.age, key=_AGE)]
        observations.append(one)
        before = 0.0 if one.kind >= Observed.REPLACED else one.age
    return History(tuple(observations), *history[1:])


def _groups(histories: Sequence[History], records: Records, factors: Factors) -> list[tuple[str, Floats]]:
    """Each with 1 for the histories that belong to it."""
    groups = [(EVERY_ASSET, np.ones(len(histories)))]
    for column, name in enumerate(records.values):
        words = _words(factors[name], [history.values[column] for history in histories])
        present = [word for word in factors[name].scale.words() if word in words]
        groups += [(f"{name}: {word}", (words == word).astype(float)) for word in present]
    return groups[:_MOST_GROUPS]


def _words(factor: Factor, values: Sequence[float | str | None]) -> np.ndarray:
    """Each value's level, or the word that fits it best."""
    if factor.levels or not factor.sets:
        return np.array([str(value or "") for value in values])
    numbers = np.clip(np.array(values, dtype=float), *factor.bounds)
    fits = [shape.membership(np.nan_to_num(numbers)) for shape in factor.sets.values()]
    return np.where(np.isnan(numbers), "", np.array(list(factor.sets))[np.argmax(fits, axis=0)])


def _totals(seen: _Expectations) -> Row:
    return {
        "findings": float(seen.weights[seen.findings >= 0].sum()),
        "failures_seen": float(seen.weights @ seen.failures),
        "failures_expected": float(seen.weights @ seen.expected_failures),
    }


def _kaplan_meier(seen: _Expectations, ages: Floats) -> Floats:
    """The survival at these `ages`, with late entry."""
    moments, which = np.unique(np.concatenate([seen.ages, seen.ages - seen.spans]).round(12), return_inverse=True)
    end_moments, start_moments = np.split(which, 2)
    exposed = np.where(seen.spans > 0, seen.weights, 0.0)
    ends = np.bincount(end_moments, exposed, len(moments))
    starts = np.bincount(start_moments, exposed, len(moments))
    at_risk = np.cumsum(starts - ends) - starts + ends
    failures = np.bincount(end_moments, seen.weights * seen.failures, len(moments))
    survival = np.cumprod(1 - np.minimum(failures / np.maximum(at_risk, 1e-9), 1))
    return np.asarray(survival[np.searchsorted(moments, ages * (1 + 1e-9)) - 1])


def _survival(seen: _Expectations, edges: Floats) -> Iterator[Row]:
    """Kaplan and Meier's, beside that of the model's mean hazard among the same units."""
    steps = np.clip(np.searchsorted(edges, seen.ages * (1 - 1e-12)) - 1, 0, _STEPS - 1)
    exposure = np.bincount(steps, seen.weights * seen.spans, _STEPS)
    if not exposure.any():
        return
    hazards = np.bincount(steps, seen.weights * seen.expected_failures, _STEPS) / np.maximum(exposure, 1e-300)
    expected = np.exp(-np.cumsum(hazards * np.diff(edges)))
    observed = _kaplan_meier(seen, edges[1:])
    first, last = np.flatnonzero(exposure)[[0, -1]]
    yield {"age": float(edges[first]), "observed": 1.0, "expected": 1.0}
    for at in range(first, last + 1):
        yield {"age": float(edges[at + 1]), "observed": float(observed[at]), "expected": float(expected[at])}


def _shares(seen: _Expectations, names: Sequence[str], edges: Floats) -> Iterator[Row]:
    """Of each state among the findings, by band of age."""
    bands = np.clip(np.searchsorted(edges, seen.ages) - 1, 0, _BANDS - 1)
    for band in np.unique(bands[seen.findings >= 0]):
        weights = np.where((bands == band) & (seen.findings >= 0), seen.weights, 0.0)
        count = float(weights.sum())
        if count < _FEWEST_FINDINGS:
            continue
        for state, name in enumerate(names):
            yield {
                "age": float(weights @ seen.ages) / count,
                "state": name,
                "observed": float(weights[seen.findings == state].sum()) / count,
                "expected": float(weights @ seen.expected_findings[:, state]) / count,
                "findings": count,
            }
