"""How each kind of model is run. A kind's solver is imported when it is first needed."""

from typing import TYPE_CHECKING

from effage.studies.context import StudyContext

if TYPE_CHECKING:
    from effage.studies.runs.base import Run


def run_of(context: StudyContext) -> "Run":
    match context.model.kind:
        case "component":
            from effage.studies.runs.component import ComponentRun

            return ComponentRun(context)
        case "net":
            from effage.studies.runs.net import NetRun

            return NetRun(context)
        case "multistate":
            from effage.studies.runs.multistate import MultiStateRun

            return MultiStateRun(context)
        case "system":
            from effage.studies.runs.system import SystemRun

            return SystemRun(context)
