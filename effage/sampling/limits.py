"""The settings that every simulation has, and their limits."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem

MOST_TRIALS = 1_000_000_000


def check_sampling(mission_time: float, trials: int, seed: int, place: Place) -> Iterator[Problem]:
    if mission_time <= 0:
        yield Problem((*place, "mission_time"), f"the mission time must be above 0, got {mission_time:g}")
    if not 2 <= trials <= MOST_TRIALS:
        yield Problem((*place, "trials"), f"the number of trials must be from 2 to {MOST_TRIALS:,}, got {trials}")
    if seed < 0:
        yield Problem((*place, "seed"), f"the seed cannot be negative, got {seed}")
