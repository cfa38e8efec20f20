"""Which assets to visit within a limit, and how that list compares with the usual ones."""

from collections.abc import Callable, Sequence

from effage.base.result_columns import OWN_PREFIX
from effage.base.results import Row, Tables

WORTH = "By what a visit is worth"
OLDEST = "Oldest first"
UNVISITED = "Longest unvisited first"
_RISK_POINTS = 100
_REASONS = ("age", "last_finding", "unvisited", "state", "failure_probability", "remaining_life", "visit_worth")


def _within(ranked: Sequence[Row], visits: int | None, budget: float | None) -> list[Row]:
    chosen: list[Row] = []
    spent = 0.0
    for row in ranked[:visits]:
        if budget is not None and spent + row["spending"] > budget:
            break
        chosen.append(row)
        spent += row["spending"]
    return chosen


def _falling(rows: Sequence[Row], key: Callable[[Row], float]) -> list[Row]:
    return sorted(rows, key=key, reverse=True)


def visit_tables(assets: Sequence[Row], visits: int | None, budget: float | None) -> Tables:
    """Only a visit that is worth more than it costs is listed. Within a budget, the most for the money come first."""
    paying = [row for row in assets if row["visit_worth"] > 0]
    ranked = _falling(
        paying, lambda row: row["visit_worth"] / (max(row["spending"], 1e-300) if budget is not None else 1)
    )
    chosen = _falling(_within(ranked, visits, budget), lambda row: row["visit_worth"])
    lists = {WORTH: chosen}
    for name, column in ((OLDEST, "age"), (UNVISITED, "unvisited")):
        lists[name] = _within(_falling(assets, lambda row, key=column: row[key]), len(chosen), budget)  # type: ignore[misc]
    compared: list[Row] = [
        {
            "policy": name,
            "visits": len(rows),
            **{key: sum(row[key] for row in rows) for key in ("visit_worth", "spending")},
        }
        for name, rows in lists.items()
    ]
    compared[0]["one_more"] = ranked[len(chosen)]["visit_worth"] if len(ranked) > len(chosen) else None
    return {
        "visits": [{"rank": at, **row} for at, row in enumerate(chosen, 1)],
        "work_list": [_for_the_crew(rank, row) for rank, row in enumerate(chosen, 1)],
        "visit_lists": compared,
        "risk": _risk(assets),
    }


def _for_the_crew(rank: int, row: Row) -> Row:
    """Where it is and what to do, then why, and room for what they find."""
    own = {key: value for key, value in row.items() if key.startswith(OWN_PREFIX)}
    job = row["to_do"] if row["to_do"] and row["due_in"] <= 0 else "inspect"
    why = {key: row[key] for key in _REASONS}
    return {"rank": rank, "asset": row["asset"], **own, "to_do": job, **why, "found": "", "work_done": ""}


def _risk(assets: Sequence[Row]) -> list[Row]:
    """The failures that are expected among the riskiest so many assets."""
    rows = [{"assets": 0, "failures": 0.0}]
    total = 0.0
    step = max(len(assets) // _RISK_POINTS, 1)
    for count, row in enumerate(_falling(assets, lambda row: row["failure_probability"]), 1):
        total += row["failure_probability"]
        if count % step == 0 or count in (1, len(assets)):
            rows.append({"assets": count, "failures": total})
    return rows
