"""The bounds on a number that the checks of every kind of model share."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem
from effage.base.units import format_exact


def not_negative(number: float | None, place: Place, noun: str) -> Iterator[Problem]:
    """None stands for a number that is not given, or not yet known."""
    if number is not None and number < 0:
        yield Problem(place, f"{noun} cannot be negative, got {format_exact(number)}")


def above_zero(number: float | None, place: Place, noun: str) -> Iterator[Problem]:
    if number is not None and number <= 0:
        yield Problem(place, f"{noun} must be above 0, got {format_exact(number)}")
