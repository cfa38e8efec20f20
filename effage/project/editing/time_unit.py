"""Changing a project's time unit."""

from typing import Any

from effage.base.annotations import meanings_of
from effage.base.spec import Spec, changed, value_at
from effage.base.units import HOURS, TimeUnit
from effage.base.validation import validate
from effage.expressions import syntax
from effage.fuzzy.sets import Scale
from effage.laws.model import Inner, Law, scaled
from effage.net.model import CLOCK, NetStudy
from effage.project.experts import edit_view
from effage.project.model import Project, editable, with_automatic_sweeps
from effage.project.references import references


def convert_time_unit(project: Project, unit: TimeUnit) -> Project:
    """Express every time and rate in another unit.

    Parameters
    ----------
    project
        The project. It is not changed.
    unit
        ``h``, ``d``, ``week``, ``month`` or ``year``.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> round(effage.convert_time_unit(effage.example("breaker"), "year")["models.breaker.study.mission_time"])
    15
    """
    if project.experts:
        return edit_view(project, 0, lambda expert_view: convert_time_unit(expert_view, unit), everyone=True)
    converted = project.set("time_unit", unit)
    factor = HOURS[project.time_unit] / HOURS[unit]
    if factor == 1:
        return project
    clocks = {("parameters", name) for name in (syntax.TIME, CLOCK) if name not in project.parameters}
    for reference in references(project):
        if reference.target in clocks:
            time = str(reference.target[1])
            formula = syntax.substitute(converted.get(reference.place), time, f"({time} / {factor!r})")
            converted = converted.set(reference.place, formula)
    factors, models = (in_other_unit(part, factor) for part in (converted.factors, converted.models))
    converted = validate(Project, editable(changed(converted, factors=factors, models=models)))
    return with_automatic_sweeps(_with_inner_models_kept(converted, project, factor))


def in_other_unit(node: Any, factor: float, power: int = 0) -> Any:
    """With every time multiplied by `factor`. `power` is that of time in the unit of `node`, by its key's `Meaning`."""
    match node:
        case Scale() if power:
            return node.stretched(factor)
        case Law() | float() | int() | str():
            return scaled(node, factor if power > 0 else 1 / factor) if power else node
        case Spec():
            powers = {name: meaning.time_power for name, meaning in meanings_of(type(node)).items()}
            if isinstance(node, NetStudy) and node.method == "space-step":
                del powers["step"]
            return changed(node, **{name: in_other_unit(value, factor, powers.get(name, 0)) for name, value in node})
        case dict():
            return {key: in_other_unit(value, factor, power) for key, value in node.items()}
        case tuple():
            return tuple(in_other_unit(value, factor, power) for value in node)
    return node


def _with_inner_models_kept(converted: Project, original: Project, factor: float) -> Project:
    """An inner model is converted itself, so what was done to the laws and hazards that use it is undone."""
    for use in dict.fromkeys(one for one in references(original) if one.target[:-1] == ("models",)):
        if isinstance(law := value_at(original, use.place[:-1]), Inner):
            converted = converted.set(use.place[:-1], changed(law, interval=law.interval and law.interval * factor))
        elif use.role == "hazard":
            formula = syntax.rescale_hazards(converted.get(use.place), str(use.target[1]), factor)
            converted = converted.set(use.place, formula)
    return converted
