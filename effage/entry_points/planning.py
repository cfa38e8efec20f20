"""Planning visits to a fleet."""

import hashlib
from datetime import date

from effage.base.problems import InputError, require_known, unknown
from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import parse_time
from effage.component.model import Component
from effage.entry_points.preparation import checked, with_inner_models
from effage.entry_points.runs import run
from effage.formats.tables.record_dates import parse_day
from effage.project.model import Project
from effage.records.model import Records
from effage.sampling.control import Control
from effage.studies.few_failures import too_few_failures_in
from effage.studies.planning.notes import IntervalUndecided

_MOST_TRIALS = 5000
"""For the policy's interval, where no run is at hand."""
_WORK = {"none": "inspected", "repair": "repaired", "replace": "replaced"}


def _records(project: Project, name: str) -> Records:
    project.of_kind(Component, name)
    if (records := project.planned_records(name)) is None:
        raise InputError(f"the project holds no assets of '{name}'; name the file of a register or of records")
    return records


def _day(records: Records, on: str | date | None) -> float | None:
    if records.form != "by date" and on:
        raise InputError(
            "these records have no dates, so each asset is followed to its last row; leave out the argument `on`"
        )
    return parse_day(on or date.today(), "on") if records.form == "by date" else None


def _number_of(records: Records, asset: str) -> int:
    if asset not in records.assets:
        raise InputError(unknown("asset", asset, records.assets[:2000]))
    return records.assets.index(asset)


def plan(
    project: Project,
    model: str | None = None,
    *,
    on: str | date | None = None,
    horizon: str | float | None = None,
    visits: int | None = None,
    budget: float | None = None,
    asset: str | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Follow each asset through its records, rank the visits, and forecast the years ahead.

    Parameters
    ----------
    project
        One that `with_records` gave. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    on
        The day of the plan; by default today. Records without dates are followed to their last rows.
    horizon
        How long an asset would otherwise wait, such as ``2 years``; by default a year.
    visits
        The most that can be made.
    budget
        The most that the visits, and the work that they are expected to lead to, may cost.
    asset
        Only this one, with its timeline.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress, cancelling and a cluster.

    Returns
    -------
    Result
        The tables ``visits``, ``assets``, ``condition`` and ``forecast``. Each of the ``visits`` pays if it is made
        now; its ``due`` and ``to_do`` are what the routine policy calls for, which ``forecast`` follows.

    Examples
    --------
    >>> _ = pathlib.Path("register.csv").write_text("id,age\\nA,3\\nB,45", encoding="utf-8")
    >>> project, notes = effage.with_records(effage.example("poles"), "register.csv", for_planning=True)
    >>> [row["asset"] for row in effage.plan(project, visits=1).tables["visits"]]
    ['B']
    """
    context = checked(project, model, control, threads)
    name = context.name
    unit = project.time_unit
    records = _records(project, context.name)
    asked = "1 year" if horizon is None else horizon
    wait = parse_time(asked, unit) if isinstance(asked, str) else asked
    if not 0 < wait <= 100 * context.mission:
        raise InputError(f"the horizon must be above 0, and at most 100 missions; got {horizon}")
    if min(visits or 0, budget or 0) < 0:
        raise InputError("a number of visits, or a budget, cannot be negative")
    records = changed(records, until=_day(records, on))
    if late := [
        row for row, time in zip(records.rows, records.times, strict=True) if records.until and time > records.until
    ]:
        note = f"records after the day of the plan are left out: {len(late):,}, first in row {late[0]}"
        records = changed(records, notes=(*records.notes, note))
    if asset is not None:
        records = records.of_asset(_number_of(records, asset))
    saved = project.results.get(name)
    if saved is None or not project.is_current(saved):
        trials = min(context.component.study.trials, _MOST_TRIALS)
        saved = run(
            project, name, trials=trials, threads=threads, control=context.control.part(0, 1, "Finding the interval…")
        )
    doubts = [IntervalUndecided()] if too_few_failures_in(project, saved) else []
    from effage.studies.planning.study import PlanStudy
    from effage.studies.planning.visits import Limits

    with with_inner_models(context) as context:
        return PlanStudy(context, records, saved.recommendation.interval, wait).run(Limits(visits, budget), doubts)


def with_finding(
    project: Project,
    asset: str,
    state: str,
    model: str | None = None,
    *,
    on: str | date | None = None,
    work: str = "none",
) -> Project:
    """Add an inspection to the assets that `plan` takes. The records for learning stay as they are.

    Parameters
    ----------
    project
        The project. It is not changed.
    asset
        Its identifier.
    state
        What was found.
    model
        The model's name. It may be left out if there is only one.
    on
        When; by default today. In records without dates, it is at the asset's last age.
    work
        What was then done: ``none``, ``repair`` or ``replace``.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> _ = pathlib.Path("register.csv").write_text("id,age\\nA,30", encoding="utf-8")
    >>> project, notes = effage.with_records(effage.example("poles"), "register.csv", for_planning=True)
    >>> effage.plan(effage.with_finding(project, "A", "Unsafe")).tables["assets"][0]["state"]
    'Unsafe'
    """
    name = project.model_name(model)
    records = _records(project, name)
    states = project.of_kind(Component, name).state_names()
    require_known("state", state, states)
    require_known("work", work, _WORK)
    number = _number_of(records, asset)
    time = _day(records, on)
    if time is None:
        time = max((x for own, x in zip(records.asset, records.times, strict=True) if own == number), default=0.0)
    elif time > parse_day(date.today(), "on"):
        raise InputError(f"a finding cannot lie in the future, and {on} does")
    new = {"asset": number, "rows": max(records.rows) + 1, "times": time, "events": _WORK[work], "states": state}
    digest = hashlib.sha256(f"{records.digest}{new}".encode("utf-8", "replace")).hexdigest()[:32]
    records = changed(records, digest=digest, **{key: (*getattr(records, key), value) for key, value in new.items()})
    return changed(project, plan_records=project.plan_records | {name: records})
