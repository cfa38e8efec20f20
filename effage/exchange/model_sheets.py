"""A project's rule tables and parts tables, to and from spreadsheets."""

from pathlib import Path as FilePath
from typing import Any

from effage.base.files import StrPath, write_atomically
from effage.base.problems import InputError, Place, refuse
from effage.base.spec import resolve, value_at
from effage.exchange.part_sheets import part_rows, read_parts
from effage.exchange.rule_sheets import read_rules, rule_rows
from effage.exchange.spreadsheets import csv_bytes, xlsx_bytes
from effage.exchange.table_reader import opened
from effage.fuzzy.rules import RuleBase
from effage.project.model import Path, Project
from effage.project.rule_tables import rule_tables
from effage.system.arrangement import Arrangement
from effage.system.model import System, walk


def sheet_rows(project: Project, path: Path) -> list[list[Any]]:
    """The rules or the parts at `path`, such as `models.breaker.states.Worn.ageing`, with a header."""
    place = resolve(project, path)
    return part_rows(project.get(place)) if _is_parts(project, place) else rule_rows(_rule_base(project, place))


def export_sheet(project: Project, path: Path, file: StrPath) -> None:
    """Write `sheet_rows` as .csv or .xlsx."""
    rows, suffix = sheet_rows(project, path), FilePath(file).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError("expected a name that ends in .csv or .xlsx", str(file))
    write_atomically(file, csv_bytes(rows) if suffix == ".csv" else xlsx_bytes({"table": rows}))


def import_sheet(project: Project, path: Path, file: StrPath) -> tuple[Project, list[str]]:
    """As `paste_sheet`, from a CSV or xlsx file."""
    sheet_rows(project, path)  # a wrong path is no fault of the file's
    with opened(file) as content:
        return paste_sheet(project, path, content)


def paste_sheet(project: Project, path: Path, content: str | bytes) -> tuple[Project, list[str]]:
    """The project with a table pasted at `path`, and what to know. Rules are replaced; parts are added or updated."""
    place = resolve(project, path)
    if not _is_parts(project, place):
        if not (rules := read_rules(content, _rule_base(project, place))):
            raise InputError("the table holds no rules")
        return project.set(place, rules), []
    model = project.get(place[:2])
    parts, notes = read_parts(content, model.parts, project.time_unit)
    placed = {node for _, node in walk(model.whole()) if isinstance(node, str)}
    if model.structure is not None and (new := [name for name in parts if name not in placed]):
        arrangement = Arrangement(model)
        for name in new:
            arrangement.move(name, 0)
        project = project.set((*place[:2], "structure"), arrangement.structure())
    return project.set(place, model.parts | parts), notes


def _is_parts(project: Project, place: Place) -> bool:
    return place[2:] == ("parts",) and isinstance(value_at(project, place[:2]), System)


def _rule_base(project: Project, place: Place) -> RuleBase:
    tables = rule_tables(project, str(place[1])).values() if place[0] == "models" and len(place) > 2 else ()
    for table in (table for table in tables if table.rules == place):
        return table.base
    raise refuse(
        place, "expected the path of some rules or of a system's parts, such as models.NAME.states.NAME.ageing"
    )
