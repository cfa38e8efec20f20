"""Checking the results that a file holds, since plots and tables trust their shape."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem, unknown
from effage.base.result_columns import column_named
from effage.base.result_tables import IN_EVERY_RUN, schema_of
from effage.base.results import Result
from effage.project.model import Project

_TYPES = {"text": (str, "text"), "flag": (bool, "true or false")}


def check_results(project: Project) -> Iterator[Problem]:
    saved: dict[Place, Result] = {
        (key, name): one for key in ("results", "pinned") for name, one in getattr(project, key).items()
    }
    learnt: dict[Place, Result] = {("learnt", name, "result"): one.result for name, one in project.learnt.items()}
    for place, result in {**saved, **learnt}.items():
        if problem := next(_check_result(result, place, is_run=place in saved), None):
            yield Problem(problem.place, f"this saved result is damaged, and can be deleted: {problem.message}")


def _check_result(result: Result, place: Place, *, is_run: bool) -> Iterator[Problem]:
    required_tables = IN_EVERY_RUN if is_run else {"component": ("agreement", "fit")}
    if result.study != (study := "run" if is_run else "learn") or result.kind not in required_tables:
        known = (f"{kind} {study}" for kind in required_tables)
        yield Problem(place, unknown("kind of result", f"{result.kind} {result.study}", known))
    for name in required_tables.get(result.kind, ()):
        if not result.tables.get(name):
            yield Problem((*place, "tables", name), "the table is missing")
    for name, rows in result.tables.items():
        schema = schema_of(name)
        errors = [f"{column[:-1]}_se" for column in schema.columns.split() if column.endswith("±")]
        required = {*schema.columns.replace("±", "").split(), *errors}
        for column in (*schema.names(), *errors):
            kind = "number" if (name, column) == ("estimates", "expert") else column_named(column).kind
            types, wanted = _TYPES.get(kind, (int | float, "a number"))
            may_be_null = column in schema.nullable.split()
            for index, row in enumerate(rows):
                if column in row:
                    is_valid = isinstance(row[column], types) or (row[column] is None and may_be_null)
                else:
                    is_valid = column not in required
                if not is_valid:
                    cause = f"expected {wanted} or null" if may_be_null else f"expected {wanted}"
                    yield Problem((*place, "tables", name, index, column), cause)
