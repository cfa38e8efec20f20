"""Answers that need the rules to be worked out before they can be taken."""

from effage.base.problems import refuse, unknown
from effage.base.spec import changed
from effage.base.units import parse_share, parse_time
from effage.component import edits
from effage.component.model import Component
from effage.component.scatter_answers import scatter_from
from effage.entry_points.runs import explain
from effage.project.model import Project


def with_scatter(
    project: Project, state: str, first: str | float, ninth: str | float, model: str | None = None
) -> Project:
    """Set a state's scatter from when the first and the ninth of ten like units have left it.

    The ratio of the two times gives the cv, and the rules still give the mean.

    Parameters
    ----------
    project
        The project. It is not changed.
    state
        The state's name.
    first
        At the nominal factors, such as ``20 years``.
    ninth
        Likewise.
    model
        The model's name. It may be left out if there is only one.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> project = effage.with_scatter(effage.example("poles"), "Sound", "20 years", "50 years")
    >>> round(project["models.pole.states.Sound.scatter.cv"], 1)
    0.3
    """
    name = project.model_name(model)
    component = project.of_kind(Component, name)
    ageing = component.state_names()[:-1]
    if state not in ageing:
        raise refuse(("models", name, "states"), unknown("state that ages", state, ageing))
    index = ageing.index(state)
    times = (parse_time(time, project.time_unit) if isinstance(time, str) else float(time) for time in (first, ninth))
    mean = explain(changed(project, learnt={}), name, strict=False).tables["ageing"][index]["transition_time"]
    scatter = scatter_from(component.states[index].scatter, next(times), next(times), mean)
    return project.set(("models", name, "states", index, "scatter"), scatter)


def with_missed_share(project: Project, share: float | str, model: str | None = None) -> Project:
    """Say that an inspection takes a share of the units in every later state for new ones, and is otherwise right.

    Parameters
    ----------
    project
        The project. It is not changed.
    share
        Such as 0.2, ``1/3`` or ``20%``.
    model
        The model's name. It may be left out if there is only one.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> effage.with_missed_share(effage.example("poles"), "25%")["models.pole.states.Unsafe.reported.Sound"]
    0.25
    """
    name = project.model_name(model)
    missed = parse_share(share) if isinstance(share, str) else share
    return project.set(("models", name), edits.with_missed_share(project.of_kind(Component, name), missed))
