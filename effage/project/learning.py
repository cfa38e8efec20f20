"""The model as learnt beside the model as told."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem, warning
from effage.base.spec import changed, name_of, value_at
from effage.project.model import Project
from effage.records.model import Fit


def with_only_learnt_in_use(project: Project) -> Project:
    """Studies vary the answers, so which of what was learnt applies is settled before they start."""
    return changed(project, learnt={name: one for name, one in project.learnt.items() if project.learnt_in_use(name)})


def fits_of(project: Project, name: str) -> list[Fit]:
    """By expert: whatever `project.learnt` holds. Where nothing was learnt, a fit has no multipliers."""
    experts = max(len(project.experts), 1)
    learnt = project.learnt.get(name)
    return list(learnt.fits) if learnt and len(learnt.fits) == experts else [Fit() for _ in range(experts)]


def check_learnt(project: Project, name: str) -> Iterator[Problem]:
    if (learnt := project.learnt.get(name)) and learnt.in_use and not project.learnt_in_use(name):
        cause = "what was learnt is out of date, since an answer or the records have changed; the model runs as told"
        yield warning(("learnt", name), cause)


def with_records_renamed(old: Project, new: Project, target: Place, name: str) -> Project:
    """The records follow a state, factor or level. A new name changes no number, so what was learnt stays current."""
    was = str(name_of(value_at(old, target), target[-1]))
    kept = [(own, model, one) for own in ("records", "plan_records") for model, one in getattr(new, own).items()]
    for key, model, records in kept:
        match target:
            case ("models", own, "states", _) if own == model:
                records = records.renamed(states={was: name}, factors={}, levels={})
            case ("factors", factor):
                records = records.renamed(states={}, factors={str(factor): name}, levels={})
            case ("factors", factor, "levels", _):
                records = records.renamed(states={}, factors={}, levels={(str(factor), was): name})
        new = changed(new, **{key: getattr(new, key) | {model: records}})
    for model, learnt in new.learnt.items():
        before = str(target[1]) if target[:-1] == ("models",) and model == name else model
        is_current = old.is_current(changed(learnt.result, model=before))
        fingerprint = new.learning_fingerprint(model) if is_current else learnt.result.fingerprint
        result = changed(learnt.result, model=model, fingerprint=fingerprint)
        new = changed(new, learnt=new.learnt | {model: changed(learnt, result=result)})
    return new
