"""Several experts in one project.

The project's own sets and rules are the first expert's; each other expert holds theirs apart. A *view* is the project
with one expert's sets and rules and no experts in it, so that checks, edits and simulations need know nothing of the
others.
"""

from collections.abc import Callable, Iterator, Sequence

from effage.base.limits import not_negative
from effage.base.problems import InputError, Place, Problem, require_known, unknown
from effage.base.spec import changed
from effage.base.validation import validate
from effage.component.expert_answers import Answers, StateAnswers, answers_of, blank_answers, with_answers
from effage.component.model import Component
from effage.fuzzy.sets import evened
from effage.project.model import Expert, Project, Sets, with_automatic_sweeps

_OWN_KEYS = tuple(StateAnswers.model_fields)


def expert_index(project: Project, name: str | None) -> int:
    """By default the first."""
    names = [expert.name for expert in project.experts]
    require_known("expert", name, names)
    return 0 if name is None else names.index(name)


def view(project: Project, index: int) -> Project:
    if not project.experts:
        return project
    expert = project.experts[index]
    alone = changed(project, experts=(), interview=changed(project.interview, expert=expert.name))
    return alone if index == 0 else _with_own(alone, expert)


def views(project: Project) -> list[Project]:
    return [view(project, index) for index in range(max(len(project.experts), 1))]


def weights(project: Project) -> list[float]:
    """One for each view, summing to 1."""
    return [expert.weight / sum(one.weight for one in project.experts) for expert in project.experts] or [1.0]


def _components(project: Project) -> dict[str, Component]:
    """Only components differ from expert to expert."""
    return {name: model for name, model in project.models.items() if isinstance(model, Component)}


def _with_own(shared: Project, expert: Expert) -> Project:
    """Sets that the expert lacks stay as they are in `shared`; rules that they lack are blank."""
    factors = {
        name: changed(factor, sets=expert.factors[name].sets) if name in expert.factors else factor
        for name, factor in shared.factors.items()
    }
    models = {
        name: with_answers(model, expert.models.get(name, Answers())) for name, model in _components(shared).items()
    }
    return changed(shared, factors=factors, models={**shared.models, **models})


def _own(expert_view: Project, expert: Expert) -> Expert:
    factors = {name: Sets(sets=factor.sets) for name, factor in expert_view.factors.items()}
    return changed(
        expert, factors=factors, models={name: answers_of(model) for name, model in _components(expert_view).items()}
    )


def _combine(shared: Project, experts: Sequence[Expert], by_expert: Sequence[Project]) -> Project:
    """Each expert's sets and rules come from their view in `by_expert`, and all else from `shared`."""
    first, *others = (_with_own(shared, _own(one, expert)) for one, expert in zip(by_expert, experts, strict=True))
    own = [_own(one, expert) for one, expert in zip(others, experts[1:], strict=True)]
    interview = changed(shared.interview, expert="" if others else experts[0].name)
    everyone = (changed(experts[0], factors={}, models={}), *own) if own else ()
    return with_automatic_sweeps(changed(first, interview=interview, experts=everyone))


def edit_view(project: Project, index: int, change: Callable[[Project], Project], *, everyone: bool = False) -> Project:
    """Change one expert's view. What experts share changes for all; with `everyone`, so do the sets and rules."""
    if not project.experts:
        return change(project)
    by_expert = [change(one) if everyone or at == index else one for at, one in enumerate(views(project))]
    experts = list(project.experts)
    experts[index] = validate(Expert, {**dict(experts[index]), "name": by_expert[index].interview.expert})
    return _combine(by_expert[index], experts, by_expert)


def add_expert(project: Project, name: str, *, copy_of: str | None = None, weight: float = 1.0) -> Project:
    """Add an expert.

    Parameters
    ----------
    project
        The project. It is not changed.
    name
        Their name.
    copy_of
        Whose sets and rules they start from; by default even sets and blank tables.
    weight
        Their share of the pooled curve, relative to the others'.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> len(effage.add_expert(effage.example("breaker"), "Second opinion").experts)
    2
    """
    experts = list(project.experts) or [Expert(name=project.interview.expert[:200] or "Expert 1")]
    names = [expert.name for expert in experts]
    if name in names:
        raise InputError(f"there is already an expert named '{name}'")
    require_known("expert", copy_of, names)
    by_expert = views(project)
    experts.append(validate(Expert, {"name": name, "weight": weight}))
    new = by_expert[names.index(copy_of)] if copy_of else _blank(by_expert[0], experts[-1])
    return validate(Project, dict(_combine(by_expert[0], experts, [*by_expert, new])))


def _blank(expert_view: Project, expert: Expert) -> Project:
    factors = {name: Sets(sets=evened(factor).sets) for name, factor in expert_view.factors.items()}
    models = {name: blank_answers(model, expert_view.factors) for name, model in _components(expert_view).items()}
    return _with_own(expert_view, changed(expert, factors=factors, models=models))


def remove_expert(project: Project, index: int) -> Project:
    kept = [at for at in range(len(project.experts)) if at != index]
    if not kept:
        return view(project, 0)
    by_expert = [view(project, at) for at in kept]
    return _combine(by_expert[0], [project.experts[at] for at in kept], by_expert)


def is_own(place: Place) -> bool:
    """Whether a place in a view is among the sets and rules that each expert has for themselves."""
    padded = (*place, "", "", "", "", "")
    if padded[0] == "factors":
        return padded[2] == "sets"
    return padded[0] == "models" and (padded[2] == "scales" or (padded[2] == "states" and padded[4] in _OWN_KEYS))


def file_place(project: Project, index: int, place: Place) -> Place:
    """Where a place in an expert's view stands in the project."""
    if index == 0 or not is_own(place) or (place[0] == "models" and place[1] not in _components(project)):
        return place
    if place[2] == "states":
        place = (*place[:3], _components(project)[str(place[1])].states[int(place[3])].name, *place[4:])
    return "experts", index, *place


def view_place(project: Project, place: Place) -> tuple[int | None, Place]:
    """The inverse of `file_place`. The expert is None for what all share."""
    if place[:1] != ("experts",) or not is_own((*place[2:5], 0, *place[6:])):
        return (0 if project.experts and is_own(place) else None), place
    index = int(place[1])
    rest = place[2:]
    if rest[2] == "states":
        model = _components(project).get(str(rest[1]))
        if model is None or rest[3] not in model.state_names():
            return None, place
        rest = (*rest[:3], model.state_names().index(str(rest[3])), *rest[4:])
    return index, rest


def check_experts(project: Project) -> Iterator[Problem]:
    names = [expert.name for expert in project.experts]
    for index, expert in enumerate(project.experts):
        place = ("experts", index)
        who = f"expert '{expert.name}'"
        if expert.name in names[:index]:
            yield Problem((*place, "name"), f"two experts are named '{expert.name}'")
        yield from not_negative(expert.weight, (*place, "weight"), f"the weight of {who}")
        if index == 0 and (expert.factors or expert.models):
            yield Problem(
                place, f"{who} comes first, so their sets and rules are the project's own, and not given here"
            )
        for name in expert.factors:
            if name not in project.factors:
                yield Problem((*place, "factors", name), f"{who}: {unknown('factor', name, project.factors)}")
        for name, answers in expert.models.items():
            if name not in _components(project):
                yield Problem((*place, "models", name), f"{who}: {unknown('component', name, _components(project))}")
                continue
            states = _components(project)[name].state_names()
            for state in answers.states:
                if state not in states:
                    yield Problem(
                        (*place, "models", name, "states", state), f"{who}: {unknown('state', state, states)}"
                    )
    if names and not any(expert.weight for expert in project.experts):
        yield Problem(("experts", 0, "weight"), f"every weight is 0; give one to expert '{names[0]}' or another")
