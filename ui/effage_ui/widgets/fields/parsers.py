"""Reading what is typed in a field. Each parser raises InputError with the cause."""

import re
from collections.abc import Callable
from typing import Any

from effage import InputError
from effage.base.units import (
    HOURS,
    AmbiguousNumber,
    TimeUnit,
    ambiguous,
    format_exact,
    parse_number,
    parse_rate,
    parse_share,
    parse_time,
)
from effage.expressions import syntax
from effage.expressions.formula import Scope
from effage.expressions.syntax import mentions

Parser = Callable[[str], Any]
_NOTHING = re.compile(
    r"none|nothing|zero|free|(?:needs )?no (?:outage|downtime|time|cost|stop|stoppage|shutdown)"
    r"|on-?line|(?:with |while )?(?:\w+ ){0,2}(?:running|in service)",
    re.IGNORECASE,
)

_CHANCES = {
    "never": 0.0,
    "rarely": 0.05,
    "seldom": 0.1,
    "sometimes": 0.25,
    "usually": 0.85,
    "nearly always": 0.95,
    "always": 1.0,
}
_HOW_OFTEN = re.compile(rf"({'|'.join(_CHANCES)})( right| (?:finds|catches|detects|sees) it)?", re.IGNORECASE)


def amount(unit: TimeUnit | None, power: int = 1) -> Parser:
    """Reads a time, with `power` -1 a rate, and without a unit or with power 0 a plain number."""
    if unit is None or power == 0:
        return parse_share
    return lambda text: (parse_time if power > 0 else parse_rate)(text, unit)


def or_nothing(parse: Parser) -> Parser:
    """For a cost or a duration, which is 0 if there is said to be none."""
    return lambda text: 0.0 if _NOTHING.fullmatch(text.strip()) else parse(text)


def whole(text: str) -> int:
    if re.fullmatch(r"[1-9]\d{0,2}([,.])\d{3}(\1\d{3})*", text.strip()):  # a count has no decimals
        text = re.sub("[,.]", "", text)
    number = int(text) if text.strip().isdecimal() and len(text) < 30 else parse_number(text)
    if number % 1:
        raise InputError(f"expected a whole number, got '{text.strip()}'")
    return int(number)


def percentage(text: str) -> float:
    return parse_number(text) / 100 if _is_bare(text) else parse_share(text)


def share(text: str) -> float:
    """For a field in percent, where `0.6` could be meant either way. `1/3` is a third."""
    if not _is_bare(text):
        return parse_share(text)
    if 0 < (number := parse_number(text)) < 1:
        raise ambiguous(text.strip(), f"{format_exact(100 * number)}%", f"{format_exact(number)}%")
    return number / 100


def parse_chance(text: str) -> float:
    """For a field that shows percent. A bare number above 1 can only be one, and a word stands for a round figure."""
    if said := _HOW_OFTEN.fullmatch(text.strip()):
        return _CHANCES[said[1].lower()]
    return share(text) if _is_bare(text) and parse_number(text) > 1 else parse_share(text)


def parse_missed(text: str) -> float:
    """How often an inspection is wrong, which may be said by how often it is right."""
    said = _HOW_OFTEN.fullmatch(text.strip())
    return round(1 - parse_chance(text), 2) if said and said[2] else parse_chance(text) if said else share(text)


def yearly_rate(unit: TimeUnit) -> Parser:
    """A discount rate. Unless a period is named it is yearly, whatever the project's unit."""

    def read(text: str) -> float:
        names_period = any(map(str.isalpha, text)) and not _is_bare(text)
        return parse_rate(text, unit) if names_period else share(text) * HOURS[unit] / HOURS["year"]

    return read


def _is_bare(text: str) -> bool:
    return re.fullmatch(r"[-+−\d.,\s]*(?:\d[eE][-+]?\d+)?", text) is not None


def optional(parse: Parser) -> Parser:
    return lambda text: parse(text) if text.strip() else None


def several(parse: Parser) -> Parser:
    return lambda text: tuple(parse(part) for part in text.replace(", ", ";").split(";") if part.strip())


def or_expression(parse: Parser) -> Parser:
    """Only the spelling is checked here: a name may be typed before it is defined."""

    def read(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            if isinstance(error, AmbiguousNumber) or not (mentions(text) or any(sign in text for sign in "*/+(<>=")):
                raise
        syntax.parse(text)
        constant = None if mentions(text) else Scope().constant(text)
        return text.strip() if constant is None else constant

    return read
