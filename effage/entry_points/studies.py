"""The studies, as the window, the command line and Python call them.

Each imports its solver when it is called: loading the compiler takes longer than opening the window.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from effage.base.problems import InputError, raise_errors, refuse, unknown
from effage.base.results import Result
from effage.base.units import parse_time
from effage.component.model import MOST_INTERVALS, Component
from effage.component.scatter_answers import scatter_from
from effage.factors.checks import check_factors
from effage.net.model import Net
from effage.project.checks import attributed
from effage.project.experts import expert_index, view
from effage.project.kinds import KINDS
from effage.project.model import Project
from effage.sampling.control import Control
from effage.sampling.limits import MOST_TRIALS
from effage.studies.context import StudyContext, with_settings
from effage.studies.optimization.policy_tables import policy_from
from effage.studies.optimization.schedule_tables import interval_in, with_tabled_schedule
from effage.studies.runs import run_of
from effage.system.model import System

METHODS = {name: kind.methods for name, kind in KINDS.items()}
_STEPPED = ("time-step", "space-step", "solve", "finite-volume")


def run(
    project: Project,
    model: str | None = None,
    *,
    method: str | None = None,
    step: float | None = None,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Run a model's study. `method`, `step`, `trials` and `seed` override its own; `threads` defaults to all cores."""
    project = with_settings(with_method(project, model, method, step), model, trials=trials, seed=seed)
    context = StudyContext.checked(project, model, control, threads)
    with context.compiling():
        if not project.nesting.inner(context.name):
            return run_of(context).run()
        from effage.studies.inner_models.first_failure import InnerModels

        return InnerModels(context).run()


@contextmanager
def _prepared(
    project: Project, model: str | None, control: Control | None, threads: int | None, **settings: Any
) -> Iterator[StudyContext]:
    """A checked model, with some keys of its study replaced, and the models inside it already run."""
    context = StudyContext.checked(with_settings(project, model, **settings), model, control, threads)
    with context.compiling():
        if project.nesting.inner(context.name):
            from effage.studies.inner_models.first_failure import InnerModels

            context = InnerModels(context).context()
        yield context


def with_method(project: Project, model: str | None, method: str | None, step: float | None) -> Project:
    chosen = project.models[project.model_name(model)]
    known = METHODS[chosen.kind]
    if method is not None and method not in known:
        raise InputError(f"for a {chosen.kind}: {unknown('method', method, known)}")
    used = method or getattr(chosen.study, "method", known[0])
    if step is not None and used not in _STEPPED:
        raise InputError(f"the method '{used}' takes no step")
    return with_settings(project, model, method=method if len(known) > 1 else None, step=step)


def history(
    project: Project,
    model: str | None = None,
    *,
    interval: float | None = None,
    number: int = 1,
    expert: str | None = None,
    seed: int | None = None,
    control: Control | None = None,
) -> Result:
    """One of a model's histories, counted from 1. A component is inspected at `interval`, or without one never."""
    if not 1 <= number <= MOST_TRIALS:
        raise InputError(f"histories are numbered from 1 to {MOST_TRIALS:,}, got {number}")
    if interval is not None:
        project.of_kind(Component, project.model_name(model))
        project = with_settings(project, model, intervals=[interval])
    with _prepared(project, model, control, 1, seed=seed) as context:
        return run_of(replace(context, interval=interval)).history(number, expert_index(project, expert))


def methods(
    project: Project,
    model: str | None = None,
    *,
    step: float | None = None,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Run a net by each of its three methods, and compare their answers and the time they take."""
    project.of_kind(Net, project.model_name(model))
    with _prepared(project, model, control, threads, method="simulate", step=step, trials=trials, seed=seed) as context:
        from effage.studies.method_comparison import compare_methods

        return compare_methods(context)


def explain(
    project: Project,
    model: str | None = None,
    *,
    values: Mapping[str, float | str] | None = None,
    along: Sequence[str] = (),
    expert: str | None = None,
    strict: bool = True,
    control: Control | None = None,
) -> Result:
    """What a component's rules give at `values`. Factors that are not given are nominal, and `repairs` is 0.

    `along` names one or two factors over which to tabulate the transition times too. Where no rule fires or a table is
    faulty it raises, unless `strict` is false: then those answers are None, with a warning.
    """
    from effage.component.engine.explanation import Explanation

    context = StudyContext(project, project.model_name(model), control or Control())
    index = expert_index(project, expert)
    expert_view = view(project, index)
    explanation = Explanation(
        expert_view.of_kind(Component, context.name),
        expert_view.factors,
        expert_view.parameters,
        values or {},
        context.place,
    )
    with context.compiling():
        tables = explanation.tables(along)
    problems = [attributed(project, index, problem) for problem in explanation.problems]
    if strict:
        raise_errors(problems)
    return context.result("explain", tables, explanation.sentences(project.time_unit), problems)


def sensitivity(
    project: Project,
    model: str | None = None,
    *,
    spread: float = 0.25,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Rank a component's statements by what it would cost to keep the recommendation if each were off.

    Answers move by one word, sets by `spread` times their width, and amounts by a factor of 1 + `spread`.
    """
    if not 0 < spread <= 10:
        raise InputError(f"the spread must be above 0 and at most 10, got {spread:g}")
    with _prepared(project, model, control, threads, trials=trials, seed=seed) as context:
        from effage.studies.sensitivity import Sensitivity

        return Sensitivity(context, spread).run()


def compare(
    project: Project,
    model: str | None = None,
    *,
    policies: Sequence[Mapping[str, str | int | None]] = (),
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Rank action policies beside the present one; by default, the usual alternatives.

    A policy lists what differs from the present one, as in `{"Worn": "replace"}` or `{"replace_after": 3}`.
    """
    with _prepared(project, model, control, threads, trials=trials, seed=seed) as context:
        from effage.studies.policy_comparison import compare_policies

        return compare_policies(context, policies)


def rank(
    project: Project, model: str | None = None, *, threads: int | None = None, control: Control | None = None
) -> Result:
    """Rank a model's contributors by how near the density of their first failure is to the whole model's."""
    context = StudyContext.checked(project, model, control, threads)
    from effage.studies.ranking import rank_contributors

    with context.compiling():
        return rank_contributors(context)


def optimize(
    project: Project,
    model: str | None = None,
    *,
    objective: str | None = None,
    keep: Sequence[str] = (),
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Search a component's schedule, or a system's times and age limits. `apply_policy` puts the result in place.

    A component can `keep` its `first_inspection`, `next_inspections`, `actions` or `replace_at_age` out of the search.
    """
    name = project.model_name(model)
    if not isinstance(chosen := project.models[name], Component | System):
        raise refuse(("models", name), f"this needs a component or a system, and '{name}' is a {chosen.kind}")
    if keep:
        project.of_kind(Component, name)
    with _prepared(project, model, control, threads, objective=objective, trials=trials, seed=seed) as context:
        if isinstance(chosen, Component):
            from effage.studies.optimization.schedule import BestSchedule

            return BestSchedule(context, [keep] if isinstance(keep, str) else keep, trials).run()
        from effage.studies.optimization.system_policy import Optimization

        return Optimization(context).run()


def apply_policy(project: Project, result: Result) -> Project:
    """The project with what `optimize` found. A component's interval joins its sweep."""
    if result.study != "optimize":
        raise InputError(f"a policy comes from 'optimize', and this result is from '{result.study}'")
    name = project.model_name(result.model)
    if result.time_unit != project.time_unit:
        raise InputError(f"the result's times are in {result.time_unit} and the project's in {project.time_unit}")
    if result.kind != "component":
        policy = project.of_kind(System, name).policy
        return project.set(("models", name, "policy"), policy_from(policy, result.tables["settings"]))
    project = project.set(("models", name), with_tabled_schedule(project.of_kind(Component, name), result.tables))
    swept, interval = project.of_kind(Component, name).study.interval_values(), interval_in(result.tables)
    if interval is None or any(math.isclose(interval, other) for other in swept):
        return project
    return project.set(("models", name, "study", "intervals"), sorted([*swept[: MOST_INTERVALS - 1], interval]))


def with_scatter(
    project: Project, state: str, first: str | float, ninth: str | float, model: str | None = None
) -> Project:
    """Set a state's scatter from when the first and the ninth of ten like units have left it, such as `20 years`.

    The times are those at the nominal factors. Their ratio gives the cv, and the rules still give the mean.
    """
    name = project.model_name(model)
    component = project.of_kind(Component, name)
    ageing = component.state_names()[:-1]
    if state not in ageing:
        raise refuse(("models", name, "states"), unknown("state that ages", state, ageing))
    index = ageing.index(state)
    times = (parse_time(time, project.time_unit) if isinstance(time, str) else float(time) for time in (first, ninth))
    mean = explain(project, name, strict=False).tables["ageing"][index]["transition_time"]
    scatter = scatter_from(component.states[index].scatter, next(times), next(times), mean)
    return project.set(("models", name, "states", index, "scatter"), scatter)


def preview_factors(project: Project, model: str | None = None, *, control: Control | None = None) -> Result:
    """The distribution of each factor at the start of a history. Factors that take a model's life are refused."""
    context = StudyContext(project, project.model_name(model or next(iter(project.models), None)), control or Control())
    raise_errors(check_factors(project.factors, project.parameters))
    from effage.factors.preview import preview_tables

    with context.compiling():
        return context.result("factors", preview_tables(project.factors, project.parameters))
