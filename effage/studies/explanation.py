"""What a component's rules give at chosen values of the factors."""

from collections.abc import Mapping, Sequence

from effage.base.problems import raise_errors
from effage.base.results import Result
from effage.project.checks import attributed
from effage.project.experts import view
from effage.project.learning import learnt_models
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
    model = learnt_models(context.project, context.name)[expert]
    explanation = Explanation(model, own.factors, own.parameters, values or {}, context.place)
    with context.compiling():
        tables = explanation.tables(along)
    problems = [attributed(context.project, expert, problem) for problem in explanation.problems]
    raise_errors(problems if strict else ())
    return context.result("explain", tables, problems)
