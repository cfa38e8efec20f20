"""How each kind of model is run. A kind's solver is imported when it is first needed."""

from typing import TYPE_CHECKING

from effage.studies.setting import Setting

if TYPE_CHECKING:
    from effage.studies.runs.base import Run


def run_of(setting: Setting) -> "Run":
    match setting.model.kind:
        case "component":
            from effage.studies.runs.component import ComponentRun

            return ComponentRun(setting)
        case "net":
            from effage.studies.runs.net import NetRun

            return NetRun(setting)
        case "multistate":
            from effage.studies.runs.multistate import MultiStateRun

            return MultiStateRun(setting)
        case "system":
            from effage.studies.runs.system import SystemRun

            return SystemRun(setting)
