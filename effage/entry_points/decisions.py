"""The studies that ask how far an answer holds, and what would be better. Solvers are imported when called."""

import math
from collections.abc import Mapping, Sequence

from effage.base.problems import InputError, refuse
from effage.base.results import Result
from effage.component.model import MOST_INTERVALS, Component
from effage.entry_points.preparation import checked, prepared
from effage.formats.tables.options import Columns, TableOptions
from effage.formats.tables.register import read_register, saved_register
from effage.formats.tables.sources import TableSource, opened_table
from effage.project.model import Project
from effage.sampling.control import Control
from effage.studies.context import with_settings
from effage.studies.optimization.policy_tables import policy_from
from effage.studies.optimization.schedule_tables import interval_in, with_tabled_schedule
from effage.system.model import System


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

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    spread
        Sets move by this times their width, and amounts by a factor of 1 + this. Answers move by one word.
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
        A row for each statement in the table ``influence``, the weightiest first.

    Examples
    --------
    >>> result = effage.sensitivity(effage.example("proof-test"), trials=100)
    >>> result.tables["influence"][0]["statement"]
    'Failure rate in Working'
    """
    if not 0 < spread <= 10:
        raise InputError(f"the spread must be above 0 and at most 10, got {spread:g}")
    with prepared(project, model, control, threads, trials=trials, seed=seed) as context:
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
    """Rank action policies beside the present one, each at its best interval.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    policies
        What differs in each, as in ``{"Worn": "replace"}`` or ``{"replace_after": 3}``; by default the usual ones.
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
        A row for each in the table ``policies``, the best first.

    Examples
    --------
    >>> result = effage.compare(effage.example("breaker"), policies=[{"Worn": "replace"}], trials=20)
    >>> len(result.tables["policies"])
    2
    """
    with prepared(project, model, control, threads, trials=trials, seed=seed) as context:
        from effage.studies.policy_comparison import compare_policies

        return compare_policies(context, policies)


def rank(
    project: Project, model: str | None = None, *, threads: int | None = None, control: Control | None = None
) -> Result:
    """Rank a model's contributors by how near the density of their first failure is to the whole model's.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        A row for each in the table ``ranking``, the nearest first.

    Examples
    --------
    >>> train = effage.example("air-conditioner")
    >>> len(effage.rank(train, next(iter(train.models))).tables["ranking"])
    17
    """
    context = checked(project, model, control, threads)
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
    """Search a component's schedule, or a system's times and age limits.

    Parameters
    ----------
    project
        The project. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    objective
        What to minimise, in place of the study's own.
    keep
        Which of a component's ``first_inspection``, ``next_inspections``, ``actions`` and ``replace_at_age`` stay as
        they are.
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
        What was found, and what it saves. `apply_policy` puts it in place.

    Examples
    --------
    >>> result = effage.optimize(effage.example("poles"), keep=["actions"], trials=50)
    >>> result.tables["settings"][0]["setting"]
    'Interval'
    """
    name = project.model_name(model)
    if not isinstance(chosen := project.models[name], Component | System):
        raise refuse(("models", name), f"this needs a component or a system, and '{name}' is a {chosen.kind}")
    if keep:
        project.of_kind(Component, name)
    with prepared(project, model, control, threads, objective=objective, trials=trials, seed=seed) as context:
        if isinstance(chosen, Component):
            from effage.studies.optimization.schedule import BestSchedule

            return BestSchedule(context, [keep] if isinstance(keep, str) else keep, trials).run()
        from effage.studies.optimization.system_policy import Optimization

        return Optimization(context).run()


def apply_policy(project: Project, result: Result) -> Project:
    """Put in place what `optimize` found. A component's interval joins its sweep.

    Parameters
    ----------
    project
        The project. It is not changed.
    result
        That of `optimize`.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> poles = effage.example("poles")
    >>> better = effage.apply_policy(poles, effage.optimize(poles, trials=50))
    >>> effage.run(better, trials=50).recommendation.objective
    'cost'
    """
    if result.study != "optimize":
        raise InputError(f"a policy comes from 'optimize', and this result is from '{result.study}'")
    name = project.model_name(result.model)
    if result.time_unit != project.time_unit:
        raise InputError(f"the result's times are in {result.time_unit} and the project's in {project.time_unit}")
    if result.kind != "component":
        policy = project.of_kind(System, name).policy
        return project.set(("models", name, "policy"), policy_from(policy, result.tables["settings"]))
    project = project.set(("models", name), with_tabled_schedule(project.of_kind(Component, name), result.tables))
    swept = project.of_kind(Component, name).study.interval_values()
    interval = interval_in(result.tables)
    if interval is None or any(math.isclose(interval, other) for other in swept):
        return project
    return project.set(("models", name, "study", "intervals"), sorted([*swept[: MOST_INTERVALS - 1], interval]))


def fleet(
    project: Project,
    register: TableSource | None = None,
    model: str | None = None,
    *,
    objective: str | None = None,
    trials: int | None = None,
    seed: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Find each asset's best interval. An interrupted run resumes.

    Parameters
    ----------
    project
        The project. It is not changed.
    register
        A file or a pandas DataFrame with an identifier, and columns named after factors; by default the project's own.
    model
        The model's name. It may be left out if there is only one.
    objective
        What to minimise, in place of the study's own.
    trials
        The number of histories, in place of the study's own.
    seed
        In place of the study's own. The same seed gives the same numbers.
    encoding
        For a file in a code page, such as cp1251.
    decimal
        The decimal mark, where it is in doubt.
    sheet
        The sheet of a workbook; by default the first that is visible.
    header_row
        The number of the row with the headings; by default it is looked for.
    columns
        What to use columns as, such as ``{"Amps": "current", "Tag": "identifier", 4: "ignore"}``.
    hidden_rows
        Whether to read rows that are hidden.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        A row for each in the table ``assets``.

    Examples
    --------
    >>> _ = pathlib.Path("register.csv").write_text("id,current\\nA,20\\nB,45", encoding="utf-8")
    >>> result = effage.fleet(effage.example("breaker"), "register.csv", trials=10)
    >>> [row["asset"] for row in result.tables["assets"]]
    ['A', 'B']
    """
    project.of_kind(Component, project.model_name(model))
    project = with_settings(project, model, objective=objective, trials=trials, seed=seed)
    context = checked(project, model, control, threads)
    options = TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows)
    if register is not None:
        with opened_table(register) as content:
            assets = read_register(project, content, options)
    elif options != TableOptions():
        raise InputError("the choices of how to read a table need a register's file")
    else:
        assets = saved_register(project)
    from effage.studies.fleet_intervals.study import Fleet

    with context.compiling():
        return Fleet(context, assets).run()
