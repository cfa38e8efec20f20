"""Checking the results that a file holds, since plots and tables trust their shape."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem, unknown
from effage.base.results import Result
from effage.project.model import Project

_NUMBER, _TEXT, _OPTIONAL = "a number", "text", "a number or null"
_TYPES = {_NUMBER: (int, float), _TEXT: (str,), _OPTIONAL: (int, float, type(None))}


def _estimates(*names: str) -> dict[str, str]:
    return {f"{name}{suffix}": _NUMBER for name in names for suffix in ("", "_se")}


_MEASURES = _estimates("unavailability", "cost", "failures", "inspections", "repairs", "replacements")
_OBSERVED = {"time": _NUMBER, "observer": _TEXT, **_estimates("mean")}
_PROBABLE = {"time": _NUMBER, "state": _TEXT, "probability": _NUMBER}
_SHAPES: dict[str, dict[str, dict[str, str]]] = {
    "component": {
        "sweep": {"interval": _NUMBER, **_MEASURES},
        "never": _MEASURES,
        "recommendation": {"objective": _TEXT, "interval": _OPTIONAL, **_MEASURES},
        "downtime": {
            "interval": _OPTIONAL,
            **_estimates("inspection", "repair", "replacement", "failure", "undetected"),
        },
        "history": {"time": _NUMBER, "age": _NUMBER, "state": _TEXT},
        "bands": {"state": _TEXT, "start": _NUMBER, "end": _OPTIONAL},
        "shown": {"interval": _OPTIONAL, "history": _NUMBER, "until": _NUMBER},
    },
    "net": {"observers": _OBSERVED, "curves": _OBSERVED},
    "multistate": {"states": _PROBABLE, "state_curves": _PROBABLE},
    "system": {
        "totals": dict.fromkeys(("cost", "failures"), _NUMBER),
        "by_part": {"part": _TEXT, "cost": _NUMBER, "system_failures": _NUMBER},
        "over_time": dict.fromkeys(("time", "cost"), _NUMBER),
        "by_period": dict.fromkeys(("start", "end", "failures"), _NUMBER),
    },
}
_SOMETIMES = {
    "reliability": {"time": _NUMBER, "unreliability": _NUMBER, "density": _OPTIONAL, "hazard": _OPTIONAL},
    "trajectory": {"variable": _TEXT, "time": _NUMBER, "value": _NUMBER},
    "expert_sweep": {"expert": _TEXT, "interval": _OPTIONAL, **_MEASURES},
    "scatter_sweep": {"interval": _OPTIONAL, **_MEASURES},
    "compromise": {"interval": _OPTIONAL},
    "safe": {"interval": _OPTIONAL, "alpha": _NUMBER},
    "envelope": {
        "interval": _OPTIONAL,
        **_estimates(*(f"{x}_{side}" for x in ("unavailability", "cost", "failures") for side in ("low", "high"))),
    },
}


def check_results(project: Project) -> Iterator[Problem]:
    for key, results in (("results", project.results), ("pinned", project.pinned)):
        for name, result in results.items():
            if problem := next(_check_result(result, (key, name)), None):
                yield Problem(problem.place, f"this saved run is damaged, and can be deleted: {problem.message}")


def _check_result(result: Result, place: Place) -> Iterator[Problem]:
    if result.study != "run" or result.kind not in _SHAPES:
        yield Problem(
            place, unknown("kind of run", f"{result.kind} {result.study}", (f"{kind} run" for kind in _SHAPES))
        )
    present = {name: columns for name, columns in _SOMETIMES.items() if result.tables.get(name)}
    for name, columns in (_SHAPES.get(result.kind, {}) | present).items():
        if not result.tables.get(name):
            yield Problem((*place, "tables", name), "the table is missing")
        for index, row in enumerate(result.tables.get(name, ())):
            for column, wanted in columns.items():
                if not isinstance(row.get(column, ...), _TYPES[wanted]):
                    yield Problem((*place, "tables", name, index, column), f"expected {wanted}")
