"""Renaming and deleting, which reach across a project."""

from collections.abc import Callable
from typing import Any

from effage.base.problems import InputError, Place, is_within, refuse
from effage.base.spec import REMOVE, changed, children, name_of, resolve, value_at
from effage.base.validation import validate
from effage.component.edits import without_factor
from effage.component.model import REPAIRS, Component
from effage.expressions import syntax
from effage.factors.levels import without_level
from effage.net.model import CLOCK, Net
from effage.project.experts import edit_view, file_place, remove_expert, view, view_place
from effage.project.learning import with_records_renamed
from effage.project.model import BY_MODEL, Path, Project, editable, with_automatic_sweeps
from effage.project.references import references

_NET_NAMES = ("places", "variables", "definitions")


def dependants(project: Project, path: Path) -> list[Place]:
    """Find the rules, outcomes and expressions that name a set, state, factor or parameter.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        A place in the project, such as ``models.breaker.states.Worn``.

    Returns
    -------
    list
        Their places.

    Examples
    --------
    >>> effage.dependants(effage.example("breaker"), "factors.current.sets.High")[0][:3]
    ('models', 'breaker', 'states')
    """
    target = resolve(project, path)
    if project.experts:
        expert, place = view_place(project, target)
        asked = range(len(project.experts)) if expert is None else [expert]
        found = (
            file_place(project, at, one)
            for at in asked
            if place[0] != "experts"
            for one in dependants(view(project, at), place)
        )
        return list(dict.fromkeys(found))
    found = (one.owner or one.place for one in references(project) if one.target == target)
    own = target[:2] if _is_level(target) else target
    return [place for place in dict.fromkeys(found) if not is_within(place, own) and not _is_layout(place)]


def rename(project: Project, path: Path, name: str) -> Project:
    """Rename a set, level, state, factor, parameter, model, expert or pinned run, and everything that names it.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        A place in the project, such as ``models.breaker.states.Worn``.
    name
        The new name.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> list(effage.rename(effage.example("breaker"), "factors.current", "load").factors)
    ['load']
    """
    target = _existing(project, path)
    renamed = _with_register_of(project, _renamed(project, target, name), target, name)
    return with_records_renamed(project, renamed, target, name)


def _with_register_of(old: Project, new: Project, target: Place, name: str | None) -> Project:
    """The register follows apart from the references, of which it would need one for each asset."""
    if old.asset_register is None or target[0] != "factors":
        return new
    return changed(new, asset_register=old.asset_register.following(target, value_at(old, target), name))


def _renamed(project: Project, target: Place, name: str) -> Project:
    if project.experts and target[:-1] != ("experts",):
        return _in_views(project, target, lambda expert_view, place: rename(expert_view, place, name))
    siblings = value_at(project, target[:-1])
    listed = hasattr(value_at(project, target), "name") and isinstance(siblings, tuple)
    if not (listed or _is_level(target) or isinstance(siblings, dict)):
        raise refuse(target, "this has no name to change")
    old = name_of(value_at(project, target), target[-1]) if isinstance(siblings, tuple) else str(target[-1])
    taken = {item.name for item in siblings} if listed else set(siblings)
    if target[:-1] in (("factors",), ("parameters",)):
        taken |= {*project.factors, *project.parameters, REPAIRS, syntax.TIME}
    if len(target) == 4 and target[2] in _NET_NAMES and isinstance(net := value_at(project, target[:2]), Net):
        taken |= {*net.places, *net.variables, *net.definitions, syntax.TIME, CLOCK}
    if name == old:
        return project
    if not name.strip() or name in taken:
        raise InputError(f"the name '{name}' is already taken" if name.strip() else "a name cannot be empty")
    data = editable(project)
    for reference in (one for one in references(project) if one.target == target):
        holder = value_at(data, reference.place[:-1])
        key = reference.place[-1]
        if reference.form == "key":
            _rename_key(holder, old, name)
        else:
            holder[key] = name if reference.form == "value" else syntax.rename(holder[key], old, name, reference.role)
    if listed:
        value_at(data, target)["name"] = name
    elif _is_level(target):
        value_at(data, target[:-1])[target[-1]] = name
    else:
        _rename_key(value_at(data, target[:-1]), old, name)
    for key in BY_MODEL if target[:-1] == ("models",) else ():
        if kept := data[key].pop(old, None):
            data[key][name] = changed(kept, model=name) if key == "results" else kept
    return validate(Project, data)


def remove(project: Project, path: Path) -> Project:
    """Delete an entry, with the rules and outcomes that cannot stand without it. A key goes back to its default.

    A table that loses a factor keeps its answers at that factor's nominal value.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        A place in the project, such as ``models.breaker.states.Worn``.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> list(effage.remove(effage.example("poles"), "factors.treatment").factors)
    ['site']
    """
    target = _existing(project, path)
    if target == ("asset_register",):
        return changed(project, asset_register=None)
    if target[0] in ("asset_register", "records", "plan_records", "learnt"):
        return project.set(target, REMOVE)
    return _with_register_of(project, _removed(project, target), target, None)


def _removed(project: Project, target: Place) -> Project:
    if target[:-1] == ("experts",):
        return remove_expert(project, int(target[1]))
    if project.experts and view_place(project, target)[1][0] != "experts":
        return _in_views(project, target, remove)
    if target[:-1] == ("factors",):
        for name, model in ((name, one) for name, one in project.models.items() if isinstance(one, Component)):
            project = project.set(
                ("models", name), without_factor(model, str(target[1]), project.factors, project.parameters)
            )
    if _is_level(target):
        project = project.set(target[:2], without_level(project.get(target[:2]), project.get(target)))
    for key in BY_MODEL if target[:-1] == ("models",) else ():
        project = changed(project, **{key: {name: x for name, x in getattr(project, key).items() if name != target[1]}})
    doomed = {target, *(one.owner for one in references(project) if one.target == target and one.owner)}
    data = editable(project)
    for place in sorted(doomed, key=lambda place: [(isinstance(key, str), key) for key in place], reverse=True):
        del value_at(data, place[:-1])[place[-1]]
    return with_automatic_sweeps(validate(Project, data))


def _in_views(project: Project, target: Place, edit: Callable[[Project, Place], Project]) -> Project:
    """What one expert has for themselves changes for them alone, and what they share changes for all."""
    expert, place = view_place(project, target)
    return edit_view(project, expert or 0, lambda expert_view: edit(expert_view, place), everyone=expert is None)


def _existing(project: Project, path: Path) -> Place:
    place = resolve(project, path)
    if not place or place[-1] not in children(value_at(project, place[:-1])):
        raise refuse(place, "there is no such entry")
    return place


def _is_level(place: Place) -> bool:
    return len(place) == 4 and place[::2] == ("factors", "levels")


def _is_layout(place: Place) -> bool:
    return place[2:3] == ("layout",) or (
        len(place) > 1 and place[-2] in ("ageing_inputs", "outcome_inputs", "rule_inputs")
    )


def _rename_key(holder: dict[str, Any], old: str, new: str) -> None:
    """In place, and keeping the order."""
    items = [(new if key == old else key, value) for key, value in holder.items()]
    holder.clear()
    holder.update(items)
