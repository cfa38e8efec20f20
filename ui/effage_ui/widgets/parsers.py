"""Reading what is typed in a field. Each parser raises InputError with the cause."""

from collections.abc import Callable
from typing import Any

from effage import InputError
from effage.base.units import TimeUnit, parse_number, parse_rate, parse_time
from effage.expressions import syntax
from effage.expressions.formula import Scope
from effage.expressions.syntax import mentions

Parser = Callable[[str], Any]


def amount(unit: TimeUnit | None, power: int = 1) -> Parser:
    """Reads a time, with `power` -1 a rate, and without a unit or with power 0 a plain number."""
    if unit is None or power == 0:
        return parse_number
    return lambda text: (parse_time if power > 0 else parse_rate)(text, unit)


def whole(text: str) -> int:
    number = int(text) if text.strip().isdecimal() and len(text) < 30 else parse_number(text)
    if number % 1:
        raise InputError(f"expected a whole number, got '{text.strip()}'")
    return int(number)


def percentage(text: str) -> float:
    return parse_number(text.strip().removesuffix("%")) / 100


def fraction(text: str) -> float:
    """From 0 to 1, or a percentage if it says so."""
    return percentage(text) if text.strip().endswith("%") else parse_number(text)


def optional(parse: Parser) -> Parser:
    return lambda text: parse(text) if text.strip() else None


def several(parse: Parser) -> Parser:
    return lambda text: tuple(parse(part) for part in text.replace(", ", ";").split(";") if part.strip())


def or_expression(parse: Parser) -> Parser:
    """Only the spelling is checked here: a name may be typed before it is defined."""

    def read(text: str) -> Any:
        try:
            return parse(text)
        except InputError:
            if not (mentions(text) or any(sign in text for sign in "*/+(<>=")):
                raise
        syntax.parse(text)
        constant = None if mentions(text) else Scope().constant(text)
        return text.strip() if constant is None else constant

    return read
