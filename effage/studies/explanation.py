"""What a component's rules give at chosen values of the factors."""

from collections.abc import Mapping, Sequence

from effage.base.problems import raise_errors
from effage.base.results import Result
from effage.component.model import Component
from effage.project.checks import attributed
from effage.project.experts import view
from effage.studies.context import StudyContext


def explain_rules(
    context: StudyContext,
    values: Mapping[str, float | str] | None = None,
    along: Sequence[str] = (),
    expert: int = 0,
    *,
    strict: bool = True,
) -> Result:
    from effage.component.engine.explanation import Explanation

    own = view(context.project, expert)
    explanation = Explanation(own.of_kind(Component, context.name), context.processes()[expert], values or {})
    with context.compiling():
        tables = explanation.tables(along)
    problems = [attributed(context.project, expert, problem) for problem in explanation.problems]
    raise_errors(problems if strict else ())
    return context.result("explain", tables, problems)
