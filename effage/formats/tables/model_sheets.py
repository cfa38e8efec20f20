"""A project's rule tables and parts tables, to and from spreadsheets."""

from pathlib import Path as FilePath
from typing import Any

from effage.base.files import StrPath, write_atomically
from effage.base.problems import Place, errors_among, is_within, refuse
from effage.base.spec import resolve, value_at
from effage.formats.files import check_target
from effage.formats.tables.options import Columns, TableOptions
from effage.formats.tables.part_sheets import part_rows, read_parts
from effage.formats.tables.rule_sheets import read_rules, rule_rows
from effage.formats.tables.sources import TableSource, opened_table
from effage.formats.tables.writer import TABLE_FORMATS, csv_bytes, xlsx_bytes
from effage.fuzzy.rules import RuleBase
from effage.project.checks import check
from effage.project.model import Path, Project
from effage.project.rule_tables import rule_tables
from effage.system.arrangement import Arrangement
from effage.system.model import Part, System, walk


def sheet_rows(project: Project, path: Path) -> list[list[Any]]:
    """Set out a table of rules, or a system's parts, as a spreadsheet would.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        Such as ``models.breaker.states.Worn.ageing``.

    Returns
    -------
    list
        The header, and then the rows.

    Examples
    --------
    >>> effage.sheet_rows(effage.example("breaker"), "models.breaker.states.Worn.ageing")[0][0]
    'current'
    """
    place = resolve(project, path)
    return part_rows(project.get(place)) if _is_parts(project, place) else rule_rows(_rule_base(project, place))


def export_sheet(project: Project, path: Path, file: StrPath) -> None:
    """Write a table of rules, or a system's parts.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        Such as ``models.breaker.states.Worn.ageing``.
    file
        A .csv or .xlsx file.

    Examples
    --------
    >>> effage.export_sheet(effage.example("breaker"), "models.breaker.states.Worn.ageing", "worn.csv")
    """
    rows = sheet_rows(project, path)
    check_target(file, TABLE_FORMATS)
    write_atomically(file, csv_bytes(rows) if FilePath(file).suffix.lower() == ".csv" else xlsx_bytes({"table": rows}))


def import_sheet(
    project: Project,
    path: Path,
    file: TableSource,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
) -> tuple[Project, list[str]]:
    """Read rules, which replace a table's, or parts, which are added or updated.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        Such as ``models.breaker.states.Worn.ageing``.
    file
        A CSV file or a workbook.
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

    Returns
    -------
    tuple
        The changed project, and notes on what was assumed or left out.

    Examples
    --------
    >>> breaker, place = effage.example("breaker"), "models.breaker.states.Worn.ageing"
    >>> effage.export_sheet(breaker, place, "worn.csv")
    >>> project, notes = effage.import_sheet(breaker, place, "worn.csv")
    """
    sheet_rows(project, path)  # a wrong path is no fault of the file's
    with opened_table(file) as content:
        return take_table(
            project, path, content, TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows)
        )


def paste_sheet(
    project: Project,
    path: Path,
    content: str | bytes,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
) -> tuple[Project, list[str]]:
    """As `import_sheet`, from text or bytes.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        Such as ``models.breaker.states.Worn.ageing``.
    content
        What was copied from a spreadsheet.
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

    Returns
    -------
    tuple
        The changed project, and notes on what was assumed or left out.

    Examples
    --------
    >>> text = "Part\\tLife\\nSeal\\t8000"
    >>> project, notes = effage.paste_sheet(effage.new_project("system"), "models.system.parts", text)
    >>> project["models.system.parts.Seal.life"]
    8000.0
    """
    return take_table(project, path, content, TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows))


def take_table(project: Project, path: Path, content: str | bytes, options: TableOptions) -> tuple[Project, list[str]]:
    place = resolve(project, path)
    if not _is_parts(project, place):
        rules, notes = read_rules(content, _rule_base(project, place), options)
        return project.set(place, rules), notes
    parts, notes = read_parts(content, project.get(place), project.time_unit, project.currency, options)
    project = _with_parts(project, place, parts)
    # Text such as soon passes for an expression until its names are looked up.
    errors = errors_among(check(project, str(place[1])))
    own = [error for error in errors if is_within(error.place, place) and set(error.place[3:4]) & parts.keys()]
    return project, [*notes, *(f"to mend: {error}" for error in own)]


def _with_parts(project: Project, place: Place, parts: dict[str, Part]) -> Project:
    """New parts join the outermost block."""
    model = project.get(place[:2])
    placed = {node for _, node in walk(model.whole()) if isinstance(node, str)}
    if model.structure is not None and (new := [name for name in parts if name not in placed]):
        arrangement = Arrangement(model)
        for name in new:
            arrangement.move(name, 0)
        project = project.set((*place[:2], "structure"), arrangement.structure())
    return project.set(place, model.parts | parts)


def _is_parts(project: Project, place: Place) -> bool:
    return place[2:] == ("parts",) and isinstance(value_at(project, place[:2]), System)


def _rule_base(project: Project, place: Place) -> RuleBase:
    tables = rule_tables(project, str(place[1])).values() if len(place) > 2 and place[0] == "models" else ()
    for table in tables:
        if table.rules == place:
            return table.base
    example = "models.NAME.states.NAME.ageing or models.NAME.parts"
    raise refuse(place, f"expected the path of some rules or of a system's parts, such as {example}")
