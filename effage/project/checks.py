"""Every problem of a project, in one list."""

from collections.abc import Iterator

from effage.base.problems import Problem
from effage.component.checks import check_component
from effage.expressions.syntax import TIME
from effage.factors.checks import check_factors
from effage.project.model import Project


def check(project: Project, model: str | None = None) -> list[Problem]:
    """The errors and then the warnings of one model, or of all, and of what they share."""
    problems = [*_check_shared(project), *check_factors(project.factors, project.parameters)]
    for name in project.models if model is None else [project.model_name(model)]:
        problems += check_component(project.models[name], project.factors, project.parameters, ("models", name))
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.severity != "error")


def _check_shared(project: Project) -> Iterator[Problem]:
    if not project.models:
        yield Problem(("models",), "there is no model")
    if TIME in project.parameters:
        yield Problem(("parameters", TIME), f"the name '{TIME}' is taken by time")
