"""Sums of money as people type and read them. A project has one currency, and nothing is converted."""

import re

from effage.base.problems import InputError
from effage.base.units import both_readings, unhedged

_SYMBOLS = {
    spelling: symbol
    for symbol, spellings in {
        "€": "euro euros eur",
        "$": "dollar dollars usd",
        "£": "pound pounds gbp",
        "¥": "yen jpy",
        "₹": "rupee rupees inr",
        "kr": "kr.",
        "zł": "pln",
    }.items()
    for spelling in (symbol, *spellings.split())
}
_NUMBER = r"(?P<number>[\d.,]*\d(?:[\s'’]\d{3}[\d.,]*)*(?:[eE][+-]?\d+)?)\s*(?P<scale>k|M|thousand|million)??"
_PERIOD = r"(?P<period>\s*/.+|\s+(?:per|an?)\s.+)?"
_SCALES = {"k": 3, "thousand": 3, "M": 6, "million": 6}


def currency_named(text: str) -> str:
    """One spelling for each currency: `euro` and `EUR` are `€`."""
    return _SYMBOLS.get(text.strip().lower(), text.strip())


def split_money(text: str, currency: str = "") -> tuple[str, str]:
    """What is left of `€2,500` or `40 euro per hour` without its currency, and that currency, if one is named.

    Beside a currency, a comma before three digits groups thousands. A point there is asked about.
    """
    spellings = sorted(filter(None, [*_SYMBOLS, currency]), key=len, reverse=True)
    name = f"(?i:{'|'.join(map(re.escape, spellings))})|[A-Z]{{3}}"
    match = re.fullmatch(rf"(?P<before>{name})?\s*{_NUMBER}\s*(?P<after>{name})?{_PERIOD}", unhedged(text))
    if not match:
        return text, ""
    number = match["number"]
    named = currency_named(match["before"] or match["after"] or "")
    if named and currency and named.casefold() != currency_named(currency).casefold():
        raise InputError(f"the project's currency is {currency}, and {named} is not converted")
    if grouped := re.fullmatch(r"[1-9]\d{0,2}([,.])\d{3}", number):
        if grouped[1] == "." or not named or match["scale"]:
            raise both_readings(number)
        number = number.replace(",", "")
    power = f"e{_SCALES[match['scale']]}" if match["scale"] else ""
    return f"{number}{power}{match['period'] or ''}", named


def with_currency(amount: str, currency: str) -> str:
    """A sign stands before the amount, and a word or code after it."""
    if len(currency) == 1 and not currency.isalpha():
        return f"-{currency}{amount[1:]}" if amount.startswith("-") else f"{currency}{amount}"
    return f"{amount}\N{NO-BREAK SPACE}{currency}" if currency else amount
