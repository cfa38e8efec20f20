"""A register of assets, and the study of the whole fleet."""

from effage.base.files import StrPath
from effage.base.problems import InputError
from effage.base.results import Result
from effage.base.units import format_exact
from effage.component.model import Component
from effage.exchange.table_reader import Sheet, match, opened, read_sheet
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
    with opened(register) as content:
        assets = read_register(project, content, encoding, decimal)
    from effage.studies.fleet import Fleet

    with setting.compiling():
        return Fleet(setting, assets).run()


def read_register(project: Project, content: bytes, encoding: str | None, decimal: str | None) -> Register:
    def is_header(cells: list[str]) -> bool:
        return any(match(cell, project.factors) for cell in cells if cell)

    wanted = f"an identifier and then a factor ({', '.join(project.factors) or 'the project has none'})"
    sheet = read_sheet(content, is_header, wanted, encoding=encoding, decimal=decimal)
    if not 1 <= len(sheet.lines) <= MOST_ASSETS:
        raise InputError(f"a register holds from 1 to {MOST_ASSETS:,} assets, and this has {len(sheet.lines):,}")
    columns, names, rows, notes = sheet.columns(project.factors, sheet.first + 1), [], dict[str, int](), sheet.notes
    if match(sheet.headings[sheet.first], project.factors):
        sheet.fault(sheet.header, sheet.first, "the first column must hold the identifiers, not a factor")
    for line in sheet.lines:
        names.append(name := sheet.text(line, sheet.first))
        if not name or "\n" in name:
            sheet.fault(
                line, sheet.first, "the identifier runs over several lines" if name else "the identifier is missing"
            )
        rows.setdefault(name, line.number)
    if repeated := [(name, line) for name, line in zip(names, sheet.lines, strict=True) if rows[name] != line.number]:
        name, line = repeated[0]
        notes.append(f"'{name}' stands in rows {rows[name]} and {line.number}; all {len(repeated)} repeats are kept")
    values = {name: factor_column(sheet, at, project.factors[name], notes) for name, at in columns.items()}
    sheet.finish()
    roles = {sheet.first: "identifier"} | {at: f"factor {name}" for name, at in columns.items()}
    widest = max(len(line.cells) for line in (sheet.header, *sheet.lines))
    uses = [(sheet.text(sheet.header, at) or f"column {at + 1}", roles.get(at)) for at in range(sheet.first, widest)]
    return Register(names, values, uses, notes)


def factor_column(sheet: Sheet, column: int, factor: Factor, notes: list[str]) -> list[float | None]:
    """Adds to `notes` what looks like another unit."""
    values, heading, unit = (
        [sheet.number(line, column) for line in sheet.lines],
        sheet.headings[column],
        sheet.unit(column),
    )
    if unit and factor.unit and unit.casefold() != factor.unit.casefold():
        notes.append(f"the column '{heading}' was taken as {factor.unit}, with no conversion")
    outside = [(line, x) for line, x in zip(sheet.lines, values, strict=True) if x is not None and factor.clamp(x) != x]
    if outside:
        first = f"the first is {format_exact(outside[0][1])} in row {outside[0][0].number}"
        notes.append(f"values of '{heading}' outside the range count as its nearest end: {len(outside)}, and {first}")
    return values
