"""Records keep their dates as days since 1970."""

from datetime import date, timedelta

_EPOCH = date(1970, 1, 1)


def days_of(day: date) -> float:
    return float((day - _EPOCH).days)


def date_of(days: float) -> date:
    return _EPOCH + timedelta(days)
