"""Changing a project's time unit."""

from effage.base.spec import changed, value_at
from effage.base.units import HOURS, TimeUnit
from effage.base.validation import validate
from effage.expressions import syntax
from effage.laws.model import Inner, scaled
from effage.net.model import CLOCK
from effage.project.experts import edit_view
from effage.project.kinds import KINDS
from effage.project.model import Project, editable, with_automatic_sweeps
from effage.project.references import references


def convert_time_unit(project: Project, unit: TimeUnit) -> Project:
    """The same project with every time and rate expressed in another unit."""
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
    factors = {
        name: one if one.changes is None else changed(one, changes=scaled(one.changes, factor))
        for name, one in converted.factors.items()
    }
    models = {name: KINDS[model.kind].in_other_unit(model, factor) for name, model in converted.models.items()}
    converted = validate(Project, editable(changed(converted, factors=factors, models=models)))
    return with_automatic_sweeps(_with_inner_models_kept(converted, project, factor))


def _with_inner_models_kept(converted: Project, original: Project, factor: float) -> Project:
    """An inner model is converted itself, so what was done to the laws and hazards that use it is undone."""
    for use in dict.fromkeys(one for one in references(original) if one.target[:-1] == ("models",)):
        if isinstance(law := value_at(original, use.place[:-1]), Inner):
            converted = converted.set(use.place[:-1], changed(law, interval=law.interval and law.interval * factor))
        elif use.role == "hazard":
            formula = syntax.rescale_hazards(converted.get(use.place), str(use.target[1]), factor)
            converted = converted.set(use.place, formula)
    return converted
