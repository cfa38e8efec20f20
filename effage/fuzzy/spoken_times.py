"""Times as an expert says them, turned into words of a scale."""

import math
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import NamedTuple

from effage.base.problems import InputError, unknown
from effage.base.spec import changed, is_alike
from effage.base.units import TimeUnit, format_exact, parse_count, parse_time, spell_time, split_time
from effage.fuzzy.sets import FuzzySet, Scale

VAGUENESS = 0.2
"""A single time stands for a word that reaches this share to each side of it."""
_SPAN = re.compile(r"(?:from\s+|between\s+)?(.+?)\s*(?:\bto\b|\band\b|\.\.+|…|–|(?<![eE])-)\s*(.+)", re.IGNORECASE)
_AT_MOST = re.compile(r"(?:at most|up to|no more than)\s+(.+)|(.+?),?\s+at (?:the )?most", re.IGNORECASE)
_CHANGE = re.compile(r"(.+?)\s+(longer|more|shorter|less)\s+than\s+(.+)", re.IGNORECASE)
_MULTIPLE = re.compile(r"(?:(.+?)\s+)??(?:times\s+as long as|as long as|times|(?:the )?same as)\s+(.+)", re.IGNORECASE)

_TO_FAILURE = re.compile(
    r"(?:the )?P-?F(?: interval)?(?: is| of|:)?\s+(.+)|(.+?)\s+(?:to|until) failure", re.IGNORECASE
)


class Comparison(NamedTuple):
    """`a third longer than Salt`."""

    factor: float
    other: str


def parse_comparison(text: str) -> Comparison | None:
    if match := _CHANGE.fullmatch(text.strip()):
        share = parse_count(match[1])
        found = Comparison(1 + share if match[2].lower() in ("longer", "more") else 1 - share, match[3])
    elif match := _MULTIPLE.fullmatch(text.strip()):
        found = Comparison(parse_count(match[1] or "1"), match[2])
    else:
        return None
    if found.factor <= 0:
        raise InputError(f"'{text.strip()}' leaves no time at all")
    return found


def is_in_between(text: str) -> bool:
    return (
        re.fullmatch(r"(?:some(?:where|thing) |halfway )?(?:in )?between\.?", text.strip(), re.IGNORECASE) is not None
    )


def parse_time_to_failure(text: str) -> str | None:
    """The time in `P-F 3 to 6 months` or `3 to 6 months until failure`, which covers the later states too."""
    return (match[1] or match[2]) if (match := _TO_FAILURE.fullmatch(text.strip())) else None


def parse_span(text: str, unit: TimeUnit) -> tuple[float, float] | None:
    """The ends of `5 to 15 years` or `6 months to 2 years`, or None if it is no span. `At most` starts at half."""
    if most := _AT_MOST.fullmatch(text.strip()):
        longest = parse_time(most[1] or most[2], unit)
        return (longest / 2, longest) if longest > 0 else None
    if not (match := _SPAN.fullmatch(text.strip())):
        return None
    start = match[1] if split_time(match[1])[1] else f"{match[1]} {split_time(match[2])[1]}"
    low = parse_time(start, unit)
    high = parse_time(match[2], unit)
    if not 0 <= low < high:
        raise InputError(f"'{text.strip()}' must go from a shorter time to a longer one")
    return low, high


def parse_shape(text: str, unit: TimeUnit) -> FuzzySet:
    """A symmetric triangle, so that its centroid is the time that was said, or the middle of the span."""
    if not (ends := parse_span(text, unit)):
        if (time := parse_time(text, unit)) <= 0:
            raise InputError(f"a time must be above 0, got '{text.strip()}'")
        ends = (1 - VAGUENESS) * time, (1 + VAGUENESS) * time
    if not 1e-30 < ends[1] < 1e30:
        raise InputError(f"'{text.strip()}' is past the limits of a time")
    return FuzzySet(shape="triangle", params=tuple(float(f"{x:.13g}") for x in (ends[0], sum(ends) / 2, ends[1])))


def name_for(shape: FuzzySet, unit: TimeUnit) -> str:
    """`5 to 15 years` for a symmetric triangle that no single time stands for, and else its typical time."""

    def spell(time: float) -> str:
        amount, named = spell_time(time, unit).split()
        return f"{format_exact(float(f'{float(amount):.3g}')) if len(amount) > 5 else amount} {named}"

    low, high = shape.span
    if not _is_symmetric(shape) or math.isclose(high, (1 + VAGUENESS) * shape.peak):
        return spell(shape.peak)
    start = spell(low)
    end = spell(high)
    is_shared = not low or start.split()[1].removesuffix("s") == end.split()[1].removesuffix("s")
    return f"{start.split()[0] if is_shared else start} to {end}"


def _is_symmetric(shape: FuzzySet) -> bool:
    return shape.shape == "triangle" and not shape.fault() and math.isclose(sum(shape.span) / 2, shape.peak)


def is_spoken(word: str, shape: FuzzySet, unit: TimeUnit) -> bool:
    """Whether the word only says what its set is, as those do that were made from a typed time."""
    with suppress(InputError):
        said = parse_shape(word, unit).params
        return len(said) == len(shape.params) and all(
            math.isclose(x, y, rel_tol=0.01) for x, y in zip(said, shape.params, strict=True)
        )
    return False


def word_named(text: str, words: Iterable[str]) -> str | None:
    """The word that is `text` but for its case, or else the only one that starts with it."""
    known = list(words)
    typed = text.strip().casefold()
    same = [word for word in known if word.casefold() == typed]
    begun = [word for word in known if word.casefold().startswith(typed) and typed[:1].isalpha()]
    return same[0] if same else begun[0] if len(begun) == 1 else None


def with_said(scale: Scale, text: str, unit: TimeUnit, *, spared: Collection[str] = ()) -> tuple[Scale, str]:
    """The word for a time, a span or a word's name, and the scale that has it.

    A single time takes a word of the expert's whose middle it is, unless that is `spared`.
    """
    if word := word_named(text, scale.sets):
        return scale, word
    try:
        shape = parse_shape(text, unit)
    except InputError:
        if link := {"longer": "than", "shorter": "than", "long": "as"}.get("".join(text.lower().split()[-1:])):
            raise InputError(f"say which row or column it is compared with: '{text.strip()} {link} …'") from None
        if not any(map(str.isdigit, text)) and not split_time(text)[1]:
            raise InputError(f"this is no time, and an {unknown('word', text.strip(), scale.sets)}") from None
        raise
    own = {word: one for word, one in scale.sets.items() if word not in spared and not is_spoken(word, one, unit)}
    for word, other in own.items() if not parse_span(text, unit) else ():
        is_whole = _is_symmetric(other) and all(scale.clamp(x) == x for x in other.span)
        if is_whole and math.isclose(other.peak, shape.peak):
            return scale, word
    return with_shape(scale, shape, unit)


def with_shape(scale: Scale, shape: FuzzySet, unit: TimeUnit) -> tuple[Scale, str]:
    """The word that has this set, which is made if there is none. The range grows to hold it."""
    low, high = scale.range or (0.0, 0.0)
    ends = min(low, max(shape.span[0], 0.0)), max(high, shape.span[1])
    for word, other in scale.sets.items():
        is_cut = not other.fault() and (ends[0] < low > other.span[0] or ends[1] > high < other.span[1])
        if is_cut and scale.range:
            raise InputError(
                f"this time needs a wider range, which would change what '{word}' means; widen it yourself"
            )
    scale = changed(scale, range=ends)
    if same := [word for word, other in scale.sets.items() if is_alike(other, shape)]:
        return scale, same[0]
    name = name_for(shape, unit)
    word = next(one for one in (name, *(f"{name} ({n})" for n in range(2, 100))) if one not in scale.sets)
    return changed(scale, sets={**scale.sets, word: shape}), word
