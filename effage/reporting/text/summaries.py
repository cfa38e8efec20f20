"""Which sentences each result gets. Importing this also registers the words of every note."""

from collections.abc import Callable, Iterable

from effage.base.problems import Implausible
from effage.base.results import Result
from effage.base.spec import changed
from effage.reporting.text import (
    comparisons,
    learning,
    optimization,
    planning,
    read_back,
    record_notes,  # noqa: F401
    runs,
    stages,  # noqa: F401
    statements,  # noqa: F401
)
from effage.reporting.text.advice import PROVISIONAL, starting_values_behind, with_advice
from effage.studies.context import StudyContext

_SUMMARIES: dict[str | tuple[str, str], Callable[[StudyContext, Result], Iterable[str]]] = {
    ("run", "net"): runs.net,
    ("run", "multistate"): runs.multistate,
    ("run", "system"): runs.system,
    ("optimize", "component"): optimization.schedule,
    ("optimize", "system"): optimization.system_policy,
    "learn": learning.learning,
    "plan": planning.plan,
    "history": runs.history,
    "explain": read_back.explanation,
    "sensitivity": comparisons.sensitivity,
    "compare": comparisons.policies,
    "fleet": comparisons.fleet,
    "rank": comparisons.ranking,
    "methods": comparisons.methods,
}
_ADVISING = ("run", "sensitivity", "compare", "optimize", "fleet", "plan")


def summarised(context: StudyContext, result: Result) -> Result:
    if (result.study, result.kind) == ("run", "component"):  # its advice also says what the input leaves in doubt
        return with_advice(context.project, result, problems=context.problems)
    sentences = _SUMMARIES.get((result.study, result.kind)) or _SUMMARIES.get(result.study)
    summary = list(sentences(context, result)) if sentences else []
    if comparisons.saw_too_few_failures(context):
        summary[0] = PROVISIONAL + summary[0]
    warnings = (*result.warnings, *(_doubtful_input(context) if result.study in _ADVISING else ()))
    return changed(result, summary=tuple(summary), warnings=tuple(dict.fromkeys(warnings)))


def _doubtful_input(context: StudyContext) -> list[str]:
    starting = starting_values_behind(context.project, context.name, context.problems)
    lines = ["this is provisional, since starting values stand in for some answers"] if starting else []
    return [*lines, *(str(problem) for problem in context.problems if isinstance(problem, Implausible))]
