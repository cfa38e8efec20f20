"""How long each row of a log holds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np

from effage.base.units import parse_number
from effage.formats.tables.cell_text import is_date
from effage.formats.tables.input_table import InputTable, match

TIME = "time"
_HEADINGS = (TIME, "timestamp", "date", "datetime", "date/time", "when", "elapsed", "elapsed time", "zeit")
_CLOCK = re.compile(r"(?i)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?")
_LOCAL = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:,?\s+(.+))?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED = re.compile(rf"(?i)(?:(\d\d?)[-. /]*)?({'|'.join(_MONTHS)})[a-z]*\.?(?(1)| (\d\d?))[-, /]+(\d{{2,4}})(.*)")
_EVEN = 1.25
"""The longest step over the shortest, up to which a log is even. Months pass."""
_MOST_REPEATS = 0.1
"""The share of equal timestamps above which the rows are no single series."""


def time_column(sheet: InputTable, values: int) -> int | None:
    free = [at for at, key in enumerate(sheet.keys) if at != values and at not in sheet.ignored]
    chosen = (at for at in free if sheet.chosen.get(at) == TIME)
    dated = (at for at in free if any(is_date(str(sheet.cell(line, at))) for line in sheet.lines[:5]))
    headed = (at for at in free if match(sheet.keys[at], _HEADINGS))
    return next(iter([*chosen, *dated, *headed]), None)


def durations(sheet: InputTable, column: int, measured: Sequence[bool]) -> list[float] | None:
    """By row, the time until the next one. None if rows count alike: the log is even, or a note says why."""
    texts = [sheet.text(line, column) for line in sheet.lines]
    if all(_CLOCK.fullmatch(str(sheet.cell(line, column + 1))) for line in sheet.lines):  # the time beside the date
        texts = [f"{text} {sheet.cell(line, column + 1)}" for text, line in zip(texts, sheet.lines, strict=True)]
    if sum(measured) < 2 or not any(char.isdigit() for text in texts[:50] for char in text):
        return None
    readings = [[seconds_of(text, day_first=day_first) for text in texts] for day_first in (True, False)]
    unread = [[at for at, time in enumerate(times) if time is None and measured[at]] for times in readings]
    whole = [times for times, rows in zip(readings, unread, strict=True) if not rows]
    whole = [times for times in whole if _is_in_order(times)] or whole
    steps = [np.diff(sorted(time for time in times if time is not None)) for times in whole]
    if any(0 < step.max() <= _EVEN * step.min() for step in steps):
        return None
    has_dates = any(is_date(text) and not _CLOCK.fullmatch(text) for text in texts[:50])
    if not whole:
        at = min(unread, key=len)[0]
        cause = f"'{texts[at][:40]}' in row {sheet.lines[at].number} is not a time"
    elif whole[0] != whole[-1]:
        cause = "the timestamps are uneven, and the day or the month could come first; write them as 2025-01-31"
    elif np.mean(steps[0] == 0) > _MOST_REPEATS or not (has_dates or _is_in_order(whole[0])):
        cause = "the timestamps repeat or start again"
    else:
        order = sorted((time, at) for at, time in enumerate(whole[0]) if time is not None)
        held = {at: later - time for (time, at), (later, _) in pairwise(order)}
        if any(time and measured[at] for at, time in held.items()):
            sheet.notes.append(
                "the timestamps are uneven, so each value counts for the time until the next row, and the last ends "
                f"the log; to count rows alike, ignore the column '{sheet.headings[column]}'"
            )
            return [held.get(at, 0.0) for at in range(len(texts))]
        cause = "no value holds for any time"
    sheet.notes.append(f"every row counts alike, however long it held: {cause}")
    return None


def _is_in_order(times: Sequence[float | None]) -> bool:
    known = [time for time in times if time is not None]
    return known in (sorted(known), sorted(known, reverse=True))


def _clock(text: str) -> float:
    if not (found := _CLOCK.fullmatch(text)):
        raise ValueError(text)
    hours = int(found[1]) % 12 + 12 * (found[4].lower() == "pm") if found[4] else int(found[1])
    return 3600 * hours + 60 * int(found[2]) + float(found[3] or 0)


def seconds_of(text: str, *, day_first: bool) -> float | None:
    """A plain number keeps its own unit, since only ratios count."""
    if named := _NAMED.fullmatch(text):  # strptime would read month names in the computer's language
        text = f"{named[1] or named[3]}.{_MONTHS.index(named[2].lower()) + 1}.{named[4]}{named[5]}"
    with suppress(ValueError):
        if "-" in text:
            moment = datetime.fromisoformat(text)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    with suppress(ValueError):
        if not (found := _LOCAL.fullmatch(text)):
            return _clock(text) if ":" in text else parse_number(text)
        a, b, c = map(int, found.groups()[:3])
        year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first or "." in text[:3] else (c, a, b)
        return datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC).timestamp() + _clock(found[4] or "0:00")
    return None
