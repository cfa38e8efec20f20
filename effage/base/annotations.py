"""What a key of the project means, written once beside its type.

Changing the time unit, renaming within expressions, the sensitivity study and the window's plain fields all read it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from effage.base.problems import InputError, Place
from effage.base.spec import Spec, keys_of
from effage.base.units import TimeUnit, parse_time, split_time

Dimension = Literal["time", "rate", "cost", "cost per time", "discount rate", "number"]
_TIME_POWERS: dict[Dimension, int] = {"time": 1, "rate": -1, "cost per time": -1, "discount rate": -1}


@dataclass(frozen=True)
class Meaning:
    """It goes outermost: `Annotated[Number | None, Meaning("time", "replacement age")]`."""

    dimension: Dimension
    noun: str = ""
    """With one, the sensitivity study varies the key. It may name its `{state}` and the time `{unit}`."""
    blank: str = ""
    """What it is if it is left out, as an empty field should say."""

    @property
    def time_power(self) -> int:
        return _TIME_POWERS.get(self.dimension, 0)


IS_TIME = Meaning("time")
IS_RATE = Meaning("rate")


@cache
def meanings_of(cls: type[Spec]) -> dict[str, Meaning]:
    """By attribute."""
    return {name: one for name, field in cls.model_fields.items() for one in field.metadata if isinstance(one, Meaning)}


def annotated_keys(spec: Spec, place: Place) -> Iterator[tuple[Place, Any, Meaning]]:
    """With their values: those of `spec`, and of the objects that it holds directly rather than in lists."""
    for key, name in keys_of(type(spec)).items():
        value = getattr(spec, name)
        if meaning := meanings_of(type(spec)).get(name):
            yield (*place, key), value, meaning
        elif isinstance(value, Spec):
            yield from annotated_keys(value, (*place, key))


def as_said(holder: Any, place: Place, text: str, unit: TimeUnit) -> float | str:
    """A time that names its unit, for a key of `holder` that is a time. Any other text stays."""
    kind: type[Spec] = type(holder) if isinstance(holder, Spec) and place else Spec
    meaning = next((one for name, one in meanings_of(kind).items() if keys_of(kind).get(place[-1]) == name), None)
    if meaning and meaning.dimension == "time" and all(split_time(text)):
        with suppress(InputError):  # such as the expression `2 * d`
            return parse_time(text, unit)
    return text
