"""Numbers, times and rates as people type and read them."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Literal

from effage.base.problems import InputError

TimeUnit = Literal["h", "d", "week", "month", "year"]
HOURS: dict[TimeUnit, float] = {"h": 1, "d": 24, "week": 168, "month": 730, "year": 8760}
UNIT_NAMES: dict[TimeUnit, str] = {"h": "hour", "d": "day", "week": "week", "month": "month", "year": "year"}

_SPELLINGS = {
    spelling: hours
    for hours, spellings in {
        1 / 60: "min mins minute minutes",
        HOURS["h"]: "h hr hrs hour hours",
        HOURS["d"]: "d day days",
        HOURS["week"]: "w wk wks week weeks",
        HOURS["month"]: "mo mos mon month months",
        HOURS["year"]: "y a yr yrs year years",
    }.items()
    for spelling in spellings.split()
}
_TIME = re.compile(r"(.*?)\s*([a-z]+)\.?", re.IGNORECASE | re.DOTALL)
_RATES = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (r"(.*?)\s*\b(?:per|every|in|out of)\b\s*(.+)", r"(.*?)\s+an?\s+([a-z]+)", r"(.*?)\s*/\s*([^/]+)")
]
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:([,.])\d{3})(?:\1\d{3})*(?:(?!\1)[,.]\d+)?")
_HEDGE = re.compile(
    r"^\s*(?:(?:about|around|roughly|some|only|just|maybe|perhaps|approximately|more like)\s+|[~≈]\s*)", re.IGNORECASE
)
_LEAD_IN = re.compile(r"^.*?\bsay,?\s+", re.IGNORECASE)
_AFTERTHOUGHT = re.compile(r",?\s+(?:or so|give or take|perhaps|maybe)\.?\s*$", re.IGNORECASE)
_NUMERALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_COUNTS = {"a": 1, "an": 1, "once": 1, "twice": 2, "a couple": 2, "a couple of": 2} | {
    word: number for number, word in enumerate(_NUMERALS, 1)
}
_MOST_SAID = {"year": math.inf, "month": 100, "week": 105, "d": math.inf, "h": math.inf, "min": 120}
_PARTS = {"half": 2, "third": 3, "quarter": 4, "fifth": 5, "sixth": 6, "eighth": 8, "tenth": 10}


class AmbiguousNumber(InputError):
    """`typed` could mean either of the `readings`, which are spelt so that they cannot be mistaken."""

    typed = ""
    readings: Sequence[str] = ()


def ambiguous(typed: str, *readings: str) -> AmbiguousNumber:
    error = AmbiguousNumber(f"'{typed}' could mean {join_words(readings, 'or')}")
    error.typed = typed
    error.readings = readings
    return error


def both_readings(typed: str) -> AmbiguousNumber:
    """For a number whose one separator could group thousands or start the decimals."""
    decimal = format_exact(float(typed.replace(",", ".")))
    return ambiguous(typed, re.sub(r"[,.]", "", typed), f"{decimal}0" if _THOUSANDS.fullmatch(decimal) else decimal)


def parse_number(text: str) -> float:
    """Read `2.5`, `2,5`, `1e-6`, `20 000` or `1,234.5`. `1,500` could be two things, and is refused."""
    typed = text.strip()
    digits = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", typed).replace("−", "-")
    if grouped := _THOUSANDS.fullmatch(digits):
        if digits.count(",") + digits.count(".") > 1:
            digits = digits.replace(grouped[1], "")
        elif grouped[1] == ",":
            raise both_readings(digits)
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"expected a number, got '{typed}'" if typed else "expected a number")
    return number


def parse_amount(text: str) -> float:
    """A number, or a fraction such as `1/3`, `1 1/2` or `two thirds`."""
    words = text.lower().replace("-", " ").split()
    if len(words) == 2 and words[0] in _COUNTS and (part := _PARTS.get(words[1].removesuffix("s"))):
        return _COUNTS[words[0]] / part
    if fraction := re.fullmatch(r"(?:(\d+)\s+(?=\d\s*/))?([^/]+)/([^/]+)", text.strip()):
        return float(fraction[1] or 0) + _ratio(parse_number(fraction[2]), parse_number(fraction[3]), text)
    return parse_number(text)


def _ratio(top: float, bottom: float, text: str) -> float:
    if bottom <= 0:
        raise InputError(f"what '{text.strip()}' divides by must be above 0")
    return top / bottom


def parse_count(text: str) -> float:
    """An amount that stands before a noun, and so may be a word: `three`, `half a`, `4%`."""
    said = re.sub(r"\s+(?:of\s+)?an?$", "", _HEDGE.sub("", text).strip(), flags=re.IGNORECASE)
    if said.endswith("%"):
        return parse_amount(said[:-1]) / 100
    return 0.5 if said.lower() == "half" else float(_COUNTS.get(said.lower()) or parse_amount(said))


def parse_share(text: str) -> float:
    """Read `0.04`, `4%`, `1/3`, `a third` or `one pump in three`."""
    if odds := re.fullmatch(r"(.+?)\s+(?:in|out of)\s+(.+)", unhedged(text), re.IGNORECASE):
        count, _, noun = odds[1].partition(" ")
        names_a_noun = noun.isalpha() and odds[1].lower() not in _COUNTS and noun.removesuffix("s") not in _PARTS
        return _ratio(parse_count(count if names_a_noun else odds[1]), parse_count(odds[2]), text)
    return parse_count(text) if text.strip().endswith("%") else parse_amount(text)


def unhedged(text: str) -> str:
    """Without `about` or `or so`."""
    return _AFTERTHOUGHT.sub("", _HEDGE.sub("", text)).strip()


def split_time(text: str) -> tuple[str, str]:
    """The amount and the unit of a time as they were typed. The unit is empty if none is named."""
    said = unhedged(text)
    match = _TIME.fullmatch(said)
    return (match[1], match[2]) if match and match[2].lower() in _SPELLINGS else (said, "")


def parse_time(text: str, unit: TimeUnit) -> float:
    """Read `3 months`, `2,5 y`, `half a year` or a bare number as a time in `unit`."""
    amount, named = split_time(text)
    if named and amount:
        return parse_count(amount) * _SPELLINGS[named.lower()] / HOURS[unit]
    if named or _TIME.fullmatch(amount):
        raise InputError(f"expected a time such as 8 h, 10 days, 2 weeks, 3 months or 2.5 y, got '{text.strip()}'")
    return parse_amount(amount)


def parse_rate(text: str, unit: TimeUnit) -> float:
    """Read `0.2 / year`, `1 per 5 years`, `one year out of three`, `4% a year`, `never` or a number, per `unit`."""
    said = unhedged(_LEAD_IN.sub("", text))
    if said.lower() == "never":
        return 0.0
    said = re.sub(r"^(?:fails\s+)?within\b", "once in", said, flags=re.IGNORECASE)
    match = next((found for pattern in _RATES if (found := pattern.fullmatch(said))), None)
    if not match:
        return parse_share(said)
    count, each = split_time(match[1])
    period = match[2]
    if each and count:  # so many years out of so many
        return _ratio(parse_count(count), parse_time(f"{period} {each}", unit), text)
    if match[1].isalpha() and len(match[1]) < 3:  # a name in an expression
        raise InputError(f"expected a rate such as 0.2 per year or 1 in 40 h, got '{said}'")
    time = parse_time(f"1 {period}" if period.isalpha() else period, unit)
    return _ratio(parse_count(match[1] or "1"), time, text)


def format_exact(number: float) -> str:
    """For a field or a message: every digit that was typed, and none of the rounding noise."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{number + 0.0:.10g}")


def format_number(number: float, digits: int = 4) -> str:
    """For reading: `digits` significant digits, with large numbers grouped by no-break spaces."""
    rounded = float(f"{number:.{digits}g}")
    return f"{rounded:,.0f}".replace(",", "\N{NO-BREAK SPACE}") if 1e4 <= abs(rounded) < 1e13 else format_exact(rounded)


def format_count(count: float, noun: str, digits: int = 12) -> str:
    """`1 failure`, `0.4 failures`, `3,000 failures`."""
    number = f"{count:,.0f}" if count % 1 == 0 else format_number(count, digits)
    return f"{number} {noun_for(number, noun)}"


def noun_for(number: str, noun: str) -> str:
    """The singular or the plural, for a number as it is written."""
    return noun if number == "1" else f"{noun}s"


def _is_short(amount: float, digits: int) -> bool:
    return 1 - 1e-9 <= amount < math.inf and math.isclose(amount, float(f"{amount:.{digits}g}"), rel_tol=1e-9)


def as_meant(time: float, unit: TimeUnit) -> tuple[float, str]:
    """The amount and the unit in which a time was probably said: 0.000342465… year is 3 h."""
    if not 0 < time < math.inf or _is_short(time, 6):
        return time, unit
    amounts = {name: time * HOURS[unit] / hours for name, hours in [*reversed(HOURS.items()), ("min", 1 / 60)]}
    digits = 4 if time < 1 else 2  # a computed time is often a longish number of some smaller unit by chance
    exact = [name for name, amount in amounts.items() if _is_short(amount, digits) and amount < _MOST_SAID[name]]
    natural = (name for name, amount in amounts.items() if amount >= 1 and name != "min")
    name = next(iter(exact), unit if time >= 1 else next(natural, "h"))
    return amounts[name], name


def _named(number: str, unit: str) -> str:
    return f"{number} {unit}{'s' if unit not in ('h', 'd', 'min') and number != '1' else ''}"


def format_time(time: float, unit: TimeUnit, digits: int = 6) -> str:
    amount, name = (time, unit) if unit == "h" else as_meant(time, unit)
    return _named(format_number(amount, digits), name)


def spell_time(time: float, unit: TimeUnit) -> str:
    """As it was meant, with its unit in full: `3 hours`, `15 years`. `parse_time` reads it back."""
    amount, name = as_meant(time, unit)
    for larger in ("month", "year") if unit != "month" or time >= 24 else ():
        count = time * HOURS[unit] / HOURS[larger]
        if HOURS[larger] > HOURS[unit] and _is_short(count, 3) and round(count, 6) % 1 == 0:
            amount = count
            name = larger
    words = {**{str(key): word for key, word in UNIT_NAMES.items()}, "min": "minute"}
    return _named(format_exact(float(f"{amount:.7g}")), words[name])


def spell_rate(rate: float, unit: TimeUnit) -> str:
    """A plain number if that is short, and else as it was probably said: `1 in 3 years`."""
    if rate <= 0 or math.isclose(rate, float(f"{rate:.6g}"), rel_tol=1e-12):
        return format_exact(rate)
    for digits, name in product((1, 2, 3, 4), reversed(HOURS)):
        if math.isclose(count := rate * HOURS[name] / HOURS[unit], float(f"{count:.{digits}g}"), rel_tol=1e-9):
            return f"{format_exact(count)} per {UNIT_NAMES[name]}"
    return f"1 in {spell_time(1 / rate, unit)}" if _is_short(as_meant(1 / rate, unit)[0], 4) else format_exact(rate)


def format_yearly(rate: float, unit: TimeUnit) -> str:
    """A discount rate as it is said, whatever the project's unit: `4% a year`."""
    return f"{format_number(100 * rate * HOURS['year'] / HOURS[unit], 6)}% a year"


def spell_share(share: float) -> str:
    """`25%`, or `1/3` where no short percentage is exact."""
    fraction = Fraction(share).limit_denominator(24)
    is_fraction = math.isclose(fraction, share, rel_tol=1e-9) and not math.isclose(share, round(share, 4), rel_tol=1e-9)
    return str(fraction) if is_fraction else f"{format_exact(float(f'{100 * share:.6g}'))}%"


def round_time(time: float, unit: TimeUnit) -> str:
    """A time as one would say it: `7 months`, `2.5 years`."""
    hours = time * HOURS[unit]
    spoken: TimeUnit = next((name for name in reversed(HOURS) if hours >= 1.95 * HOURS[name]), "h")
    if whole := [name for name in HOURS if abs(hours / HOURS[name] - 1) < 0.04]:
        return f"1 {UNIT_NAMES[whole[0]]}"
    amount = hours / HOURS[spoken]
    number = format_number(round(amount * 2) / 2 if 1.95 <= amount < 10 else amount, 2)
    return f"{number} {UNIT_NAMES[spoken]}{'' if number == '1' else 's'}"


def printable(text: str) -> str:
    """Users' text without the control characters that terminals obey and XML forbids."""
    return re.sub(
        r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]",
        "\N{REPLACEMENT CHARACTER}",
        text.replace("\r\n", "\n"),
    )


def join_words(words: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone."""
    return text[:1].upper() + text[1:]


def as_sentence(clause: str) -> str:
    return f"{capitalised(clause)}."


def shorten(text: str, longest: int = 32) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
