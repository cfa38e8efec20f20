"""Every problem of a project, in one list."""

from collections.abc import Iterator
from dataclasses import replace

from effage.base.problems import Problem
from effage.expressions.lookup import Lookup
from effage.expressions.syntax import TIME
from effage.factors.checks import check_factors, check_level_uses
from effage.project.experts import check_experts, file_place, is_own, views
from effage.project.kinds import KINDS
from effage.project.learning import check_learnt
from effage.project.model import Project


def check(project: Project, model: str | None = None) -> list[Problem]:
    """List what is wrong with a project.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        Only this model, and what it needs; by default all.

    Returns
    -------
    list
        The errors, which stop a run, and then the warnings.

    Examples
    --------
    >>> problem = effage.check(effage.example("breaker").set("models.breaker.study.trials", 0))[0]
    >>> problem.place
    ('models', 'breaker', 'study', 'trials')
    """
    nesting = project.nesting
    problems = [*_check_shared(project), *check_experts(project)]
    names = list(project.models) if model is None else nesting.closure(project.model_name(model))
    problems += [*nesting.check(names), *(problem for name in names for problem in check_learnt(project, name))]
    for index, expert_view in enumerate(views(project)):
        parameters = nesting.stand_ins(project.parameters)
        found = check_factors(expert_view.factors, parameters)
        for name in names:
            own = expert_view.models[name]
            place = ("models", name)
            found += KINDS[own.kind].check(own, expert_view.factors, parameters, place)
            found += check_level_uses(KINDS[own.kind].references(own, expert_view.factors, place), expert_view.factors)
        problems += [attributed(project, index, problem) for problem in found]
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.severity != "error")


def attributed(project: Project, expert: int, problem: Problem) -> Problem:
    """A problem of one expert's view, at its place in the project, and with their name if it is theirs."""
    if not project.experts or not is_own(problem.place):
        return problem
    message = f"expert '{project.experts[expert].name}': {problem.message}"
    return replace(problem, place=file_place(project, expert, problem.place), message=message)


def _check_shared(project: Project) -> Iterator[Problem]:
    if not project.models:
        yield Problem(("models",), "there is no model")
    for name, value in project.parameters.items():
        if isinstance(value, Lookup) and (fault := value.fault()):
            yield Problem(("parameters", name, "x"), fault)
    if TIME in project.parameters:
        yield Problem(("parameters", TIME), f"the name '{TIME}' is taken by time")
