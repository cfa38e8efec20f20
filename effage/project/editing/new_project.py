"""The projects and models that editing starts from."""

from datetime import date

from effage.base.problems import require_known
from effage.base.units import HOURS, TimeUnit
from effage.component.starting import starting_component, starting_factor
from effage.project.editing.time_unit import in_other_unit
from effage.project.kinds import KINDS
from effage.project.model import FORMAT_VERSION, AnyModel, Interview, Project


def new_model(kind: str, unit: TimeUnit) -> AnyModel:
    require_known("kind", kind, KINDS)
    if kind == "component":
        return starting_component(unit)
    model: AnyModel = in_other_unit(KINDS[kind].start(), 1 / HOURS[unit])
    return model


def new_project(kind: str = "component") -> Project:
    """Start an interview, or a model of another kind.

    Parameters
    ----------
    kind
        ``component``, ``net``, ``multistate`` or ``system``.

    Returns
    -------
    Project
        A project with one model. A component has starting values, so that it runs.

    Examples
    --------
    >>> list(effage.new_project("net").models)
    ['net']
    """
    if kind != "component":
        model = new_model(kind, "h")
        return Project(format_version=FORMAT_VERSION, title=KINDS[kind].title, models={kind: model})
    return Project(
        format_version=FORMAT_VERSION,
        title="New interview",
        interview=Interview(date=date.today().isoformat()),
        factors={"load": starting_factor()},
        models={"component": starting_component()},
    )
