"""Adding the sampling error of inner models to an outer model's tables."""

import numpy as np

from effage.base.margins import Z95
from effage.base.result_tables import schema_of
from effage.base.results import Result, Row, Tables

_ESTIMATES = ("probability", "unreliability", "cost", "failures")


def with_inner_errors(result: Result, shares: list[Result]) -> Tables:
    """Each of `shares` repeats the study on its own share of the inner histories."""
    tables: dict[str, list[Row]] = dict(result.tables)
    for name, rows in result.tables.items():
        if (keys := schema_of(name).keys) is not None:
            twins = [{_label(row, keys): row for row in share.tables.get(name, ())} for share in shares]
            tables[name] = [_widened(row, [twin.get(_label(row, keys), row) for twin in twins]) for row in rows]
    if "sweep" in tables:  # these repeat its rows
        by_interval = {row["interval"]: row for row in (*tables["sweep"], *tables["never"])}
        for name in ("best", "recommendation"):
            tables[name] = [row | by_interval[row["interval"]] for row in tables[name]]
    return tables


def _widened(row: Row, twins: list[Row]) -> Row:
    new = dict(row)
    for column, value in row.items():
        is_estimate = f"{column}_se" in row or column in _ESTIMATES
        if not is_estimate or any(one.get(column) is None for one in (row, *twins)):
            continue
        inner = float(np.std([twin[column] for twin in twins], ddof=1)) / len(twins) ** 0.5
        new[f"{column}_se"] = float(np.hypot(row.get(f"{column}_se", 0), inner))
        for end, sign in ((f"{column}_low", -1), (f"{column}_high", 1)):
            if end in row:
                half = float(np.hypot(row[end] - value, Z95 * inner))
                new[end] = min(max(value + sign * half, 0.0), 1.0)
    return new


def _label(row: Row, keys: str) -> tuple[object, ...]:
    return tuple(row[key] for key in keys.split())
