"""A register of assets, and the study of the whole fleet."""

from effage.base.problems import InputError, refuse, unknown
from effage.base.spec import changed
from effage.base.units import format_exact
from effage.base.validation import validate
from effage.formats.tables.cells import as_text
from effage.formats.tables.factor_columns import OutsideRange, read_factor, words_of
from effage.formats.tables.input_table import InputTable, match, named_rows
from effage.formats.tables.options import Columns, TableOptions
from effage.formats.tables.reader import read_sheet
from effage.formats.tables.sources import TableSource, file_name, opened_table
from effage.project.file import to_bytes
from effage.project.model import Project
from effage.project.register import MOST_ASSETS, SavedRegister
from effage.studies.fleet_intervals.journal import Register

_IDENTIFIER = "identifier"
_HEADINGS = (
    *("id", _IDENTIFIER, "asset id", "asset", "asset no", "asset no.", "asset number", "asset tag", "tag"),
    *("equipment id", "equipment no", "equipment number"),
)


def with_register(
    project: Project,
    register: TableSource,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
) -> tuple[Project, list[str]]:
    """Keep a register of assets in the project.

    Parameters
    ----------
    project
        The project. It is not changed.
    register
        A CSV file, a workbook or a pandas DataFrame, with an identifier, and columns named after factors.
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
    >>> _ = pathlib.Path("register.csv").write_text("id,current\\nA,20\\nB,45", encoding="utf-8")
    >>> project, notes = effage.with_register(effage.example("breaker"), "register.csv")
    >>> project.asset_register.names
    ('A', 'B')
    """
    return take_register(project, register, TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows))


def take_register(project: Project, file: TableSource, options: TableOptions) -> tuple[Project, list[str]]:
    with opened_table(file) as content:
        register = read_register(project, content, options)
        lasting = register._replace(notes=[note for note in register.notes if not isinstance(note, OutsideRange)])
        saved = validate(SavedRegister, {"file": file_name(file), **lasting._asdict()})
        project = changed(project, asset_register=saved)
        to_bytes(project)  # refused now, and not when the project is saved
    return project, list(register.notes)


def saved_register(project: Project) -> Register:
    """The factors may have changed since it was read."""
    if (saved := project.asset_register) is None:
        raise InputError("the project holds no register; name the file of one")
    notes = list(saved.notes)
    for name, values in saved.values.items():
        place = ("asset_register", "values", name)
        if (factor := project.factors.get(name)) is None:
            raise refuse(place, f"{unknown('factor', name, project.factors)}; load the register again")
        for at, x in enumerate(values):
            if x is not None and (x not in factor.levels if factor.levels else isinstance(x, str)):
                raise refuse((*place, at), f"'{x}' is not a value that {name} can take; load the register again")
        outside = [
            f"{format_exact(value)} of '{asset[:40]}'"
            for asset, value in zip(saved.names, values, strict=True)
            if isinstance(value, float) and factor.clamp(value) != value
        ]
        if outside:
            notes.append(OutsideRange.of(name, outside))
    return Register(saved.names, saved.values, saved.columns, notes)


def read_register(project: Project, content: bytes, options: TableOptions) -> Register:
    def is_header(cells: list[str]) -> bool:
        return any(match(cell, factors) for cell in cells if cell)

    factors = project.factors
    wanted = f"an identifier and then a factor ({', '.join(factors) or 'the project has none'})"
    sheet = read_sheet(content, is_header, wanted, [_IDENTIFIER, *factors], options)
    if len(sheet.lines) > 2 * MOST_ASSETS:
        raise _wrong_size(sheet)
    columns = sheet.columns(factors)
    has_first = sheet.first not in columns.values()  # a column headed Name is often only a description
    identifier = sheet.find_names(
        columns.values(), _IDENTIFIER, _HEADINGS if has_first else (*_HEADINGS, "name", "part")
    )
    sheet.take_units([x.unit for x in factors.values()], [word for x in factors.values() for word in words_of(x)])
    sheet.leave_out_totals()
    _leave_out_headings(sheet, identifier)
    if not 1 <= len(sheet.lines) <= MOST_ASSETS:
        raise _wrong_size(sheet)
    names = _identifiers(sheet, identifier)
    values = {name: read_factor(sheet, at, factors[name]) for name, at in columns.items()}
    sheet.finish()
    if bare := [line for line, *own in zip(sheet.lines, *values.values(), strict=True) if own.count(None) == len(own)]:
        sheet.notes.append(f"assets with no values keep the model's laws: {named_rows(bare, identifier)}")
    roles = {identifier: _IDENTIFIER} | {at: f"factor {name}" for name, at in columns.items()}
    widest = max(len(line.cells) for line in (sheet.header, *sheet.lines))
    order = [identifier, *(at for at in range(sheet.first, widest) if at != identifier)]
    uses = [(as_text(sheet.cell(sheet.header, at)) or f"column {at + 1}", roles.get(at)) for at in order]
    return Register(names, values, uses, sheet.report())


def _wrong_size(sheet: InputTable) -> InputError:
    return InputError(f"a register holds from 1 to {MOST_ASSETS:,} assets, and this has {len(sheet.lines):,}")


def _leave_out_headings(sheet: InputTable, identifier: int) -> None:
    """An identifier alone in its row is an asset if it is formed like those of the rows that hold more."""

    def form(text: str) -> tuple[int, bool]:
        return len(text.split()), any(map(str.isdigit, text))

    full = (line for line in sheet.lines if len(line.cells) - line.cells.count("") > 1)
    forms = {form(as_text(sheet.cell(line, identifier))) for line in full}

    def is_data(column: int, text: str) -> bool:
        if column == identifier:
            return not forms or form(text) in forms or form(text) == (1, True)
        return column in sheet.uses and (column != sheet.first or text[:1].isdigit())

    sheet.leave_out_headings(is_data)


def _identifiers(sheet: InputTable, column: int) -> list[str]:
    names = []
    repeats = []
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
