"""Numbers, times and rates as people type and read them."""

import math
import re
from collections.abc import Sequence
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
_RATE = re.compile(r"(.*?)\s*(?:/|\bper\b|\bevery\b|\bin\b)\s*(.+)", re.IGNORECASE | re.DOTALL)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:([,.])\d{3})(?:\1\d{3})*(?:(?!\1)[,.]\d+)?")


def parse_number(text: str) -> float:
    """Read `2.5`, `2,5`, `1e-6`, `20 000` or `1,234.5`. `1,500` could be two things, and is refused."""
    typed = text.strip()
    digits = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", typed).replace("−", "-")
    if grouped := _THOUSANDS.fullmatch(digits):
        if digits.count(",") + digits.count(".") > 1:
            digits = digits.replace(grouped[1], "")
        elif grouped[1] == ",":
            raise InputError(f"'{typed}' could mean {digits.replace(',', '')} or {digits.replace(',', '.')}; type one")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"expected a number, got '{typed}'" if typed else "expected a number")
    return number


def parse_time(text: str, unit: TimeUnit) -> float:
    """Read `3 months`, `2,5 y` or a bare number as a time in `unit`."""
    match = _TIME.fullmatch(text.strip())
    if not match:
        return parse_number(text)
    if match[2].lower() not in _SPELLINGS or not match[1]:
        raise InputError(f"expected a time such as 8 h, 10 days, 2 weeks, 3 months or 2.5 y, got '{text.strip()}'")
    return parse_number(match[1]) * _SPELLINGS[match[2].lower()] / HOURS[unit]


def parse_rate(text: str, unit: TimeUnit) -> float:
    """Read `0.2 / year`, `1 per 5 years`, `once in 40 h` or a bare number as a rate per `unit`."""
    match = _RATE.fullmatch(text.strip())
    if not match:
        return parse_number(text)
    count = 1.0 if match[1].lower() in ("", "once") else parse_number(match[1])
    period = parse_time(f"1 {match[2]}" if match[2].isalpha() else match[2], unit)
    if period <= 0:
        raise InputError(f"the period in '{text.strip()}' must be above 0")
    return count / period


def format_exact(number: float) -> str:
    """For a field or a message: every digit that was typed, and none of the rounding noise."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{number + 0.0:.10g}")


def format_number(number: float, digits: int = 4) -> str:
    """For reading: `digits` significant digits, with large numbers grouped by no-break spaces."""
    rounded = float(f"{number:.{digits}g}")
    return f"{rounded:,.0f}".replace(",", "\N{NO-BREAK SPACE}") if 1e4 <= abs(rounded) < 1e13 else format_exact(rounded)


def format_time(time: float, unit: TimeUnit, digits: int = 6) -> str:
    number = format_number(time, digits)
    return f"{number} {unit}{'s' if len(unit) > 1 and number != '1' else ''}"


def round_time(time: float, unit: TimeUnit) -> str:
    """A time as one would say it: `7 months`, `2.5 years`."""
    hours = time * HOURS[unit]
    spoken: TimeUnit = next((name for name in reversed(HOURS) if hours >= 1.95 * HOURS[name]), "h")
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
