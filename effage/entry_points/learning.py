"""Learning from records."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import get_args

from effage.base.problems import InputError, require_known
from effage.base.results import Result
from effage.base.spec import changed
from effage.component.model import Component
from effage.entry_points.preparation import checked
from effage.formats.tables.options import Columns, TableOptions
from effage.formats.tables.record_columns import RecordOptions
from effage.formats.tables.records import take_records
from effage.formats.tables.sources import TableSource
from effage.project.model import Project
from effage.records.model import Fit, Learnt, Prior
from effage.sampling.control import Control


def with_records(
    project: Project,
    records: TableSource,
    model: str | None = None,
    *,
    since: str | date | None = None,
    until: str | date | None = None,
    day_first: bool | None = None,
    thresholds: Sequence[float] = (),
    words: Mapping[str, str] | None = None,
    leave_out_impossible: bool = False,
    for_planning: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
) -> tuple[Project, list[str]]:
    """Keep a component's records in the project, in place of any that it has.

    Parameters
    ----------
    project
        The project. It is not changed.
    records
        A CSV file, a workbook or a pandas DataFrame. Either a life a row, with ``time`` and ``event``; or a record a
        row, with ``asset``, ``date`` (and ``installed``) or ``age``, ``event``, the ``state`` that was found, and the
        ``work`` that was done. A column that is named after a factor gives its value.
    model
        The model's name. It may be left out if there is only one.
    since
        The day on which the records began, such as ``1995-01-01``. An older unit is conditional on working until then.
    until
        The day up to which units are known to work where no failure is recorded. Later records are left out.
    day_first
        Whether the day comes before the month, where dates leave that in doubt.
    thresholds
        The readings at which the second state and each later one begins. By default the states' own.
    words
        What the records' own words for events and states mean, such as ``{"kaputt": "failed", "G2": "Worn"}``.
    leave_out_impossible
        Whether an asset with a record that the model cannot give is left out, with a warning, rather than refused.
    for_planning
        Keep them as the assets that `plan` takes, and leave those for learning alone. A plain register will do.
    encoding
        For a file in a code page, such as cp1251.
    decimal
        The decimal mark, where it is in doubt.
    sheet
        The sheet of a workbook; by default the first that is visible.
    header_row
        The number of the row with the headings; by default it is looked for.
    columns
        What to use columns as, such as ``{"Pole no": "asset", "Built": "installed", 4: "ignore"}``.
    hidden_rows
        Whether to read rows that are hidden.

    Returns
    -------
    tuple
        The changed project, and notes on what was assumed or left out.

    Examples
    --------
    >>> _ = pathlib.Path("lives.csv").write_text("time,event\\n31,1\\n45,0", encoding="utf-8")
    >>> project, notes = effage.with_records(effage.example("poles"), "lives.csv")
    >>> project.records["pole"].form
    'lives'
    """
    options = TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows)
    choices = RecordOptions(since, until, day_first, thresholds, words, leave_out_impossible, for_planning)
    return take_records(project, project.model_name(model), records, options, choices)


def learn(
    project: Project,
    model: str | None = None,
    *,
    prior: str = "expert",
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Check a component against the records in the project, and estimate its values. It starts from the expert's own.

    Parameters
    ----------
    project
        One that `with_records` gave. It is not changed.
    model
        The model's name. It may be left out if there is only one.
    prior
        ``expert`` for the posterior, or ``none`` for the maximum of the likelihood.
    threads
        By default all cores. The numbers do not depend on it.
    control
        For progress and cancelling.

    Returns
    -------
    Result
        The tables ``estimates``, ``fit`` and ``agreement``. `apply_learning` puts it to use.

    Examples
    --------
    >>> _ = pathlib.Path("lives.csv").write_text("time,event\\n31,1\\n45,0", encoding="utf-8")
    >>> project, notes = effage.with_records(effage.example("poles"), "lives.csv")
    >>> effage.learn(project).tables["agreement"][0]["failures_seen"]
    1.0
    """
    require_known("prior", prior, get_args(Prior))
    project.of_kind(Component, project.model_name(model))
    context = checked(changed(project, learnt={}), model, control, threads)
    from effage.studies.learning.study import Learning

    with context.compiling():
        return Learning(context, "none" if prior == "none" else "expert").run()


def apply_learning(project: Project, result: Result, *, weights: bool = False) -> Project:
    """Keep what `learn` found, and have studies use it. The expert's own values stay as they are.

    Setting ``learnt.MODEL.in_use`` to false goes back to the model as told.

    Parameters
    ----------
    project
        The project that it was learnt in. It is not changed.
    result
        That of `learn`.
    weights
        Whether several experts also get weights by how well each predicted the records.

    Returns
    -------
    Project
        The changed project.

    Examples
    --------
    >>> _ = pathlib.Path("lives.csv").write_text("time,event\\n31,1\\n45,0", encoding="utf-8")
    >>> project, notes = effage.with_records(effage.example("poles"), "lives.csv")
    >>> effage.apply_learning(project, effage.learn(project))["learnt.pole.in_use"]
    True
    """
    if "posterior" not in result.tables:
        raise InputError(f"this needs a result as 'learn' gave it, and got one of '{result.study}'")
    if not project.is_current(result):
        raise InputError("this was learnt from other answers or records than the project's; learn again")
    fits = tuple(Fit.model_validate_json(row["fit"]) for row in result.tables["posterior"])
    shown = changed(result, tables={name: rows for name, rows in result.tables.items() if name != "posterior"})
    project = changed(project, learnt=project.learnt | {result.model: Learnt(fits=fits, result=shown)})
    for at, row in enumerate(result.tables["fit"] if weights and project.experts else ()):
        project = project.set(("experts", at, "weight"), row["weight"])
    return project
