"""The bounds that the checks of every kind of model share."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem
from effage.base.units import format_exact

MOST_TRIALS = 1_000_000_000


def not_negative(number: float | None, place: Place, noun: str) -> Iterator[Problem]:
    """None stands for a number that is not given, or not yet known."""
    if number is not None and number < 0:
        yield Problem(place, f"{noun} cannot be negative, got {format_exact(number)}")


def above_zero(number: float | None, place: Place, noun: str) -> Iterator[Problem]:
    if number is not None and number <= 0:
        yield Problem(place, f"{noun} must be above 0, got {format_exact(number)}")


def check_sampling(mission_time: float, trials: int, seed: int, place: Place) -> Iterator[Problem]:
    yield from above_zero(mission_time, (*place, "mission_time"), "the mission time")
    if not 2 <= trials <= MOST_TRIALS:
        yield Problem((*place, "trials"), f"the number of trials must be from 2 to {MOST_TRIALS:,}, got {trials}")
    yield from not_negative(seed, (*place, "seed"), "the seed")
