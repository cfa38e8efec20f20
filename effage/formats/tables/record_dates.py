"""The dates of records, as days since 1970."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import cache

from effage.base.problems import InputError
from effage.formats.tables.cell_text import is_date
from effage.formats.tables.timestamps import seconds_of
from effage.records.dates import date_of, days_of

_YEAR = re.compile(r"1[89]\d\d|2[01]\d\d")
_SHORT_YEAR = re.compile(r"(?<![\d:])\d\d?[-/. ]+\w+[-/., ]+\d\d(?![\d:])")


class AmbiguousDates(InputError):
    """Either the day or the month could come first."""


def is_year(text: str) -> bool:
    return _YEAR.fullmatch(text) is not None


def is_serial(text: str) -> bool:
    return re.fullmatch(r"[1-5]\d{4}(\.\d+)?", text) is not None


@cache
def _days(text: str, day_first: bool) -> float | None:
    """A year alone is its middle."""
    if is_year(text):
        return days_of(date(int(text), 7, 1))
    with suppress(ValueError):
        if len(text) == 10 and text[4] == text[7] == "-":
            return days_of(date.fromisoformat(text))
    if is_serial(text):
        return days_of(date(1899, 12, 30)) + int(float(text))
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if re.fullmatch(r"\d{4}-\d\d", text):
        text += "-15"
    with suppress(OverflowError, ValueError):
        if is_date(text) and re.search(r"\d.*[-/. ]|[A-Za-z]", text) and not re.fullmatch(r"[\d:]+", text):
            seconds = seconds_of(text, day_first=day_first)
            day = None if seconds is None else date_of(seconds // 86400)
            if day and day > date.today() and _SHORT_YEAR.match(text):
                day = day.replace(year=day.year - 100)
            return days_of(day) if day else None
    return None


def read_dates(texts: Iterable[str], day_first: bool | None) -> dict[str, float | None]:
    """By text. All are read in one way; where two ways would do, `day_first` must say which."""
    distinct = list(dict.fromkeys(texts))
    readings = [
        {text: _days(text, way) for text in distinct} for way in ((True, False) if day_first is None else [day_first])
    ]
    _days.cache_clear()
    unread = [sum(days is None for days in reading.values()) for reading in readings]
    if not any(unread) and (doubt := next((x for x in distinct if readings[0][x] != readings[-1][x]), None)):
        raise AmbiguousDates(f"in '{doubt}' the day or the month could come first; use the argument `day_first`")
    return readings[unread.index(min(unread))]


def parse_day(text: str | date, name: str, *, is_end: bool = False) -> float:
    """For the start or the end of the records. A year counts whole."""
    said = text.isoformat() if isinstance(text, date) else text.strip()
    if is_year(said):
        return days_of(date(int(said), 12, 31) if is_end else date(int(said), 1, 1))
    if (days := _days(said, True)) is None or days != _days(said, False):
        raise InputError(f"for the argument `{name}`: expected a date such as 2025-01-31, got '{said[:40]}'")
    return days
