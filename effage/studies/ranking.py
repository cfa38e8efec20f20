"""Which contributor's failure density is nearest to the whole model's, and so deserves a better model."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation, raise_errors
from effage.base.results import Result, Row
from effage.project.checks import check
from effage.sampling.lives import Life
from effage.studies.context import StudyContext
from effage.studies.inner_models.first_failure import InnerModels, life_of
from effage.studies.notes import ContributorUnclear, NothingToRank, PartDependsOnRandomFactor
from effage.system.engine.lives import Lives
from effage.system.model import System

WHOLE = "The whole model"
_RESAMPLES = 200
_MOST_PARTS_DRAWN = 5


class _Distance(NamedTuple):
    value: float
    error: float | None = None
    """None where both densities were solved."""

    def cells(self, column: str) -> Row:
        is_infinite = math.isinf(self.value)
        row: Row = {column: None if is_infinite else self.value}
        if self.error is not None:
            row[f"{column}_se"] = None if is_infinite else self.error
        return row


class _Comparison(NamedTuple):
    hellinger: _Distance
    kullback_leibler: _Distance

    def cells(self) -> Row:
        return self.hellinger.cells("hellinger") | self.kullback_leibler.cells("kullback_leibler")


def distances(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    """Hellinger's and the symmetric Kullback-Leibler, between the masses of two densities along the last axis."""
    with np.errstate(all="ignore"):
        terms = np.where((p == q) | (np.maximum(p, q) < 1e-100), 0, (p - q) * (np.log(p) - np.log(q)))
    return np.sqrt(((np.sqrt(p) - np.sqrt(q)) ** 2).sum(axis=-1) / 2), terms.sum(axis=-1) / 2


def rank_contributors(context: StudyContext) -> Result:
    project = context.project
    mission = context.model.study.mission_time
    contributors = getattr(context.model.study, "contributors", {})
    place = (*context.place, "study", "contributors")
    lives = _part_lives(context) if isinstance(context.model, System) and not contributors else {}
    if not (contributors or lives):
        raise context.refusal(place, NothingToRank())
    raise_errors(project.nesting.check_can_fail(context.name, place))
    for key, one in contributors.items():
        if (one.model is None) == (not one.states):
            raise context.refusal((*place, key), ContributorUnclear())
        if one.model:
            raise_errors([*check(project, one.model), *project.nesting.check_can_fail(one.model, (*place, key))])
    whole = life_of(context, context.name, mission)
    times = np.linspace(0, mission, 101)
    curves = _curve(WHOLE, whole, (), times)
    lives |= {key: life_of(context, one.model, mission) if one.model else whole for key, one in contributors.items()}
    states = {key: one.states for key, one in contributors.items()}
    comparisons = {key: _compare(whole, life, states.get(key, ()), mission) for key, life in lives.items()}
    ranked = sorted(comparisons, key=lambda key: comparisons[key].hellinger.value)
    drawn = ranked[: len(contributors) or _MOST_PARTS_DRAWN]
    for key in lives:
        if key in drawn:
            curves += _curve(key, lives[key], states.get(key, ()), times)
    rows = [{"contributor": key, **comparisons[key].cells()} for key in ranked]
    deeper = sorted({name for life in (whole, *lives.values()) for name in life.rests_on})
    return replace(context, unmeasured=tuple(deeper)).result(
        "rank",
        {"ranking": rows, "unreliabilities": curves},
        trials=0 if whole.draws is None else len(whole.draws),
    )


def _part_lives(context: StudyContext) -> dict[str, Life]:
    system = context.of_kind(System)
    inner = InnerModels(context).context()
    try:
        lives = Lives(system, *inner.solver_inputs)
    except NeedsSimulation as error:
        raise context.refusal(error.problems[0].place, PartDependsOnRandomFactor()) from None
    return {name: lives.first_failure(name) for name in system.parts}


def _curve(name: str, life: Life, states: tuple[str, ...], times: Floats) -> list[Row]:
    failed = np.append(0, np.cumsum(life.masses_between(times, states)))
    return [
        {"contributor": name, "time": time, "unreliability": x}
        for time, x in zip(times.tolist(), failed.tolist(), strict=True)
    ]


def _compare(whole: Life, part: Life, states: tuple[str, ...], mission: float) -> _Comparison:
    failures = [int(np.isfinite(life.draws).sum()) for life in (whole, part) if life.draws is not None]
    if not failures:
        # On the coarser grid, since a level piece set against a finer one would look like a difference.
        edges = max((whole.times, part.times), key=lambda times: (times[1], -len(times)))
        hellinger, divergence = map(float, distances(whole.masses_between(edges), part.masses_between(edges, states)))
        return _Comparison(_Distance(hellinger), _Distance(divergence if math.isfinite(divergence) else math.inf))
    bins = int(np.clip(max(failures) ** (1 / 3), 3, 60))
    quantiles = np.interp(
        np.linspace(0, 1, bins + 1),
        np.append(0, np.cumsum(whole.masses)) / max(whole.masses.sum(), 1e-300),
        whole.times,
    )
    edges = np.unique([*quantiles[1:-1], *np.linspace(0, mission, bins // 3 + 2)])
    rng = np.random.default_rng(1)
    sides = [_resampled(life, own, edges, rng) for life, own in ((whole, ()), (part, states))]
    return _Comparison(*map(_estimated, distances(*sides)))


def _estimated(values: Floats) -> _Distance:
    """From the distance that was found, and then those of the resamples."""
    if not np.isfinite(values).all():
        return _Distance(math.inf, math.inf)
    return _Distance(float(values[0]), float(values[1:].std()))


def _resampled(life: Life, states: tuple[str, ...], edges: Floats, rng: np.random.Generator) -> Floats:
    """The masses, and then many that the simulation might have given. An empty bin counts half a history."""
    masses = life.masses_between(edges, states)
    if life.draws is None:
        return np.tile(masses, (_RESAMPLES + 1, 1))
    count = len(life.draws)
    chances = np.append(masses, max(1 - masses.sum(), 0)) / max(masses.sum(), 1)
    others = rng.multinomial(count, chances, _RESAMPLES)[:, :-1]
    return np.asarray(np.maximum(np.vstack([masses * count, others]), 0.5) / count)
