"""Running a model, and looking into it.

Each imports its solver when it is called: loading the compiler takes longer than opening the window.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from effage.base.limits import MOST_TRIALS
from effage.base.problems import InputError, raise_errors, unknown
from effage.base.results import Result
from effage.component.model import Component
from effage.entry_points.preparation import checked, context_of, prepared
from effage.factors.checks import check_factors
from effage.net.model import Net
from effage.project.experts import expert_index
from effage.project.kinds import KINDS
from effage.project.model import Project
from effage.sampling.control import Control
from effage.studies.context import with_settings
from effage.studies.explanation import explain_rules
from effage.studies.runs import run_of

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
    """Run a model's study.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    method
        How to compute it, such as ``solve``; by default the study's own.
    step
        For a method that takes one.
    trials
        The number of histories, in place of the study's own.
    seed
        In place of the study's own. The same seed gives the same numbers.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        The tables of the model's kind, and what they mean in words.

    Examples
    --------
    >>> result = effage.run(effage.example("proof-test"), trials=1000)
    >>> result.recommendation.objective
    'unavailability'
    """
    project = with_settings(with_method(project, model, method, step), model, trials=trials, seed=seed)
    context = checked(project, model, control, threads)
    with context.compiling():
        if not project.nesting.inner(context.name):
            return run_of(context).run()
        from effage.studies.inner_models.first_failure import InnerModels

        return InnerModels(context).run()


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
    """Simulate one history of a component or a net.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    interval
        At which a component is inspected; by default never.
    number
        Which history, counted from 1.
    expert
        Whose sets and rules; by default the first expert's.
    seed
        In place of the study's own. The same seed gives the same numbers.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        The events of that history.

    Examples
    --------
    >>> result = effage.history(effage.example("breaker"), interval=3500)
    >>> result.tables["history"][0]["state"]
    'As new'
    """
    if not 1 <= number <= MOST_TRIALS:
        raise InputError(f"histories are numbered from 1 to {MOST_TRIALS:,}, got {number}")
    if interval is not None:
        project.of_kind(Component, project.model_name(model))
        project = with_settings(project, model, intervals=[interval])
    with prepared(project, model, control, 1, seed=seed) as context:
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
    """Run a net by each of its three methods, and compare their answers and the time that they take.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    step
        That of ``time-step``.
    trials
        The number of histories, in place of the study's own.
    seed
        In place of the study's own. The same seed gives the same numbers.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        A row for each method in the table ``methods``.

    Examples
    --------
    >>> result = effage.methods(effage.example("heated-room"), trials=2)
    >>> result.tables["methods"][0]["method"]
    'simulate'
    """
    project.of_kind(Net, project.model_name(model))
    with prepared(project, model, control, threads, method="simulate", step=step, trials=trials, seed=seed) as context:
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
    """Work out what a component's rules give at chosen values of the factors.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    values
        By factor. Those that are left out are nominal, and ``repairs`` is 0.
    along
        One or two factors over which to tabulate the transition times too.
    expert
        Whose sets and rules; by default the first expert's.
    strict
        If false, a gap or a faulty table gives None and a warning, in place of an error.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        The transition times, the rules that fire, the repair outcomes and the life.

    Examples
    --------
    >>> result = effage.explain(effage.example("poles"), values={"site": "Inland"})
    >>> result.tables["ageing"][0]["age_speed"]
    1.0
    """
    context = context_of(project, model, control)
    return explain_rules(context, values, along, expert_index(project, expert), strict=strict)


def preview_factors(project: Project, model: str | None = None, *, control: Control | None = None) -> Result:
    """Draw each factor as it is at the start of a history. One that takes a model's life is refused.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        Each factor's mean, spread and histogram.

    Examples
    --------
    >>> [row["factor"] for row in effage.preview_factors(effage.example("poles")).tables["factors"]]
    ['site', 'treatment']
    """
    context = context_of(project, model or next(iter(project.models), None), control)
    raise_errors(check_factors(project.factors, project.parameters))
    from effage.factors.preview import preview_tables

    with context.compiling():
        return context.result("factors", preview_tables(project.factors, project.parameters))
