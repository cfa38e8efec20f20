"""Edits to a scale as a whole, and the starting values that keep an interview's model running."""

from effage.base.problems import Place
from effage.base.spec import changed
from effage.component.model import Component
from effage.component.starting import with_starting_values
from effage.factors.model import Factor
from effage.fuzzy.sets import Scale, evened, graded_words, partition
from effage.laws.model import Uniform
from effage.project.editing.rename_and_remove import dependants, remove
from effage.project.model import Project


def _is_time(place: Place) -> bool:
    return place[0] == "models" and place[-1] == "transition_time"


def partition_words(scale: Scale, place: Place, count: int) -> list[str]:
    """The words that `divide` gives: the present ones if there are as many, else the usual ones."""
    if count == len(scale.sets):
        return scale.words()
    return graded_words(count, *(("Short", "Long") if _is_time(place) else ("Low", "High")))


def divide(project: Project, place: Place, count: int) -> Project:
    """Replace the sets of the scale at `place` by `count` even triangles. Rules about words that go, go too."""
    scale: Scale = project.get(place)
    words = partition_words(scale, place, count)
    ends = scale.range or (0.0, 1.0)
    sets = partition(*ends, words, inner=_is_time(place))
    for word in scale.sets:
        if word not in sets:
            project = remove(project, (*place, "sets", word))
    return project.set(place, changed(scale, range=ends, sets=sets))


def move_range_end(project: Project, place: Place, end: int, value: float) -> Project:
    """Move the lower (0) or upper (1) end of a range. An even partition, and a uniform law over it, follow."""
    scale: Scale = project.get(place)
    low, high = scale.range or (0.0, 1.0)
    width = abs(high - low) or 1.0
    if end == 0:
        new = (value, high if value < high else value + width)
    else:
        new = (low if low < value else value - width, value)
    if scale.is_sound() and scale == evened(scale, inner=_is_time(place)):
        scale = evened(changed(scale, range=new), inner=_is_time(place))
    if isinstance(scale, Factor) and scale.value == Uniform(low=low, high=high):
        scale = changed(scale, value=Uniform(low=new[0], high=new[1]))
    return project.set(place, scale).set((*place, "range"), new)


def replace_factor(project: Project, name: str, factor: Factor) -> Project:
    """With one of other words. Rules that name the old ones keep their answers for its nominal value."""
    names = list(project.factors)
    if dependants(project, ("factors", name)):
        project = remove(project, ("factors", name))
    return project.set("factors", {one: factor if one == name else project.factors[one] for one in names})


def fill_blanks(project: Project, model: str) -> Project:
    """Give blank tables of rules a starting value, marked as assumed."""
    if not isinstance(component := project.models[model], Component):
        return project
    return project.set(("models", model), with_starting_values(component, project.time_unit))
