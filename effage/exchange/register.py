"""A register of assets, and the study of the whole fleet."""

from collections.abc import Sequence
from functools import cache

from effage.base.files import StrPath
from effage.base.problems import InputError, unknown
from effage.base.results import Result
from effage.base.units import format_exact
from effage.component.model import Component
from effage.exchange.cells import LARGEST_TABLE, Formatted
from effage.exchange.files import opened
from effage.exchange.table_reader import Sheet, match, read_sheet
from effage.factors.model import Factor
from effage.project.model import Project
from effage.sampling.control import Control
from effage.studies.assets import Register
from effage.studies.setting import Setting, with_settings

MOST_ASSETS = 100_000


def fleet(
    project: Project,
    register: StrPath,
    model: str | None = None,
    *,
    objective: str | None = None,
    trials: int | None = None,
    seed: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Each asset's best interval. `register` is CSV or xlsx: an identifier, and columns named after factors.

    `encoding` and `decimal` settle a file that could be read in two ways. An interrupted run resumes.
    """
    project.of_kind(Component, project.model_name(model))
    project = with_settings(project, model, objective=objective, trials=trials, seed=seed)
    setting = Setting.checked(project, model, control, threads)
    with opened(register, LARGEST_TABLE) as content:
        assets = read_register(project, content, encoding, decimal)
    from effage.studies.fleet import Fleet

    with setting.compiling():
        return Fleet(setting, assets).run()


def read_register(project: Project, content: bytes, encoding: str | None, decimal: str | None) -> Register:
    def is_header(cells: list[str]) -> bool:
        return any(match(cell, project.factors) for cell in cells if cell)

    wanted = f"an identifier and then a factor ({', '.join(project.factors) or 'the project has none'})"
    sheet = read_sheet(content, is_header, wanted, encoding=encoding, decimal=decimal)
    identifier = sheet.find_names(project.factors, "identifiers")
    sheet.leave_out_totals()
    if not 1 <= len(sheet.lines) <= MOST_ASSETS:
        raise InputError(f"a register holds from 1 to {MOST_ASSETS:,} assets, and this has {len(sheet.lines):,}")
    columns = sheet.columns(project.factors, but=identifier)
    names = _identifiers(sheet, identifier)
    values = {name: read_factor(sheet, at, project.factors[name]) for name, at in columns.items()}
    sheet.finish()
    roles = {identifier: "identifier"} | {at: f"factor {name}" for name, at in columns.items()}
    widest = max(len(line.cells) for line in (sheet.header, *sheet.lines))
    order = [identifier, *(at for at in range(sheet.first, widest) if at != identifier)]
    uses = [(sheet.text(sheet.header, at) or f"column {at + 1}", roles.get(at)) for at in order]
    return Register(names, values, uses, sheet.notes)


def _identifiers(sheet: Sheet, column: int) -> list[str]:
    names, repeats = [], []
    first_rows: dict[str, int] = {}
    for line in sheet.lines:
        names.append(name := sheet.text(line, column))
        if not name:
            sheet.fault(line, column, "the identifier is missing")
        elif "\n" in name:
            sheet.fault(line, column, "the identifier runs over several lines")
        if first_rows.setdefault(name, line.number) != line.number:
            repeats.append(f"'{name}' stands in rows {first_rows[name]} and {line.number}")
    if repeats:
        sheet.notes.append(f"{repeats[0]}; all {len(repeats)} repeats are kept")
    return names


def read_factor(sheet: Sheet, column: int, factor: Factor) -> Sequence[float | str | None]:
    """None for an empty cell."""
    return level_column(sheet, column, factor.levels) if factor.levels else factor_column(sheet, column, factor)


def level_column(sheet: Sheet, column: int, levels: Sequence[str]) -> list[str | None]:
    level_of = cache(lambda text: match(text, levels))
    texts = [sheet.text(line, column) for line in sheet.lines]
    for line, text in zip(sheet.lines, texts, strict=True):
        if text and level_of(text) is None:
            sheet.fault(line, column, unknown("level", text, levels))
    return [level_of(text) if text else None for text in texts]


def factor_column(sheet: Sheet, column: int, factor: Factor) -> list[float | None]:
    """What looks like another unit goes into the sheet's notes."""
    heading, unit = sheet.headings[column], sheet.unit(column)
    if unit and factor.unit and unit.casefold() != factor.unit.casefold():
        sheet.notes.append(f"the column '{heading}' was taken as {factor.unit}, with no conversion")
    values, outside = [], []
    for line in sheet.lines:
        value, cell = sheet.number(line, column), sheet.cell(line, column)
        if factor.unit.strip() == "%" and isinstance(cell, Formatted) and cell.is_percentage:
            value = float(f"{100 * cell:.15g}")  # a workbook keeps 70% as 0.7
        if value is not None and factor.clamp(value) != value:
            outside.append(f"{format_exact(value)} in row {line.number}")
        values.append(value)
    if outside:
        count = f"{len(outside)}, and the first is {outside[0]}"
        sheet.notes.append(f"values of '{heading}' outside the range count as its nearest end: {count}")
    return values
