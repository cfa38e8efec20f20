"""A factor's values from a column of a register or a log."""

from collections.abc import Mapping, Sequence
from functools import cache

from effage.base.problems import unknown
from effage.base.units import format_exact
from effage.factors.model import Factor
from effage.formats.tables.cell_text import same_unit
from effage.formats.tables.cells import Formatted
from effage.formats.tables.input_table import InputTable, folded, match

_LARGEST_FRACTION = 10
"""A factor with no unit whose range ends above this is taken to be in percent, where cells show percentages."""


class OutsideRange(str):
    """A note on values outside a factor's range. It holds only until the range is changed."""

    @classmethod
    def of(cls, name: str, values: list[str]) -> "OutsideRange":
        """Each of the `values` says where it stands."""
        fact = f"values of '{name}' outside the range count as its nearest end"
        return cls(f"{fact}: {len(values)}, and the first is {values[0]}")


def words_of(factor: Factor) -> Sequence[str]:
    return factor.levels or list(factor.sets)


def columns_by_heading(sheet: InputTable, factors: Mapping[str, Factor]) -> dict[str, int]:
    """Where just one unused column and just one numeric factor share a unit, or the heading is its name and a unit."""

    def fits(name: str, at: int) -> bool:
        start, _, end = sheet.headings[at].replace("_", " ").rpartition(" ")
        has_unit = bool(factors[name].unit and sheet.unit(at)) and same_unit(factors[name].unit, sheet.unit(at))
        is_named = folded(start) == folded(name) and (end.lower() == "pct" or same_unit(end, factors[name].unit))
        return has_unit or is_named

    unused = [at for at, key in enumerate(sheet.keys) if key and at not in sheet.uses]
    pairs = [(name, at) for name, x in factors.items() if not x.levels for at in unused if fits(name, at)]
    found = {name: at for name, at in pairs if sum(name == other or at == there for other, there in pairs) == 1}
    sheet.uses.update({at: name for name, at in found.items()})
    return found


def read_factor(sheet: InputTable, column: int, factor: Factor) -> Sequence[float | str | None]:
    """None for an empty cell."""
    return _levels(sheet, column, factor.levels) if factor.levels else _numbers(sheet, column, factor)


def _levels(sheet: InputTable, column: int, levels: Sequence[str]) -> list[str | None]:
    level_of = cache(lambda text: match(text, levels))
    texts = [sheet.entry(line, column, levels) for line in sheet.lines]
    for line, text in zip(sheet.lines, texts, strict=True):
        if text and level_of(text) is None:
            sheet.fault(line, column, unknown("level", text, levels))
    return [level_of(text) if text else None for text in texts]


def _numbers(sheet: InputTable, column: int, factor: Factor) -> list[float | None]:
    heading = sheet.headings[column]
    headed = sheet.unit(column)
    own = factor.unit.strip()
    notes = dict[str, None]()
    unit = own or headed
    in_percent = "%" in unit or same_unit(unit, "%") or (not unit and factor.bounds[1] > _LARGEST_FRACTION)
    in_percent &= bool(own) or factor.bounds[1] > _LARGEST_FRACTION
    words = words_of(factor)
    values = []
    outside = []
    shown = {headed}
    for line in sheet.lines:
        cell = sheet.cell(line, column)
        value: float | None
        if isinstance(cell, str) and cell and words and (word := match(cell, words)):
            value = factor.clamp(factor.sets[word].peak)
            typed = ""
            notes[f"'{word}' in '{heading}' was taken as {format_exact(value)}, where that word holds fully"] = None
        else:
            value, typed = sheet.amount(line, column)
        if isinstance(cell, Formatted):
            shown.add(cell.unit)
        if value is not None and isinstance(cell, Formatted) and cell.is_percentage:
            value = float(f"{100 * cell:.15g}")
            typed = "%"  # a workbook keeps 70% as 0.7
        if value is not None and typed == "%":
            value = value if in_percent else float(f"{value / 100:.15g}")
            if not (own and in_percent):
                notes[f"in '{heading}', 50% was taken as {50 if in_percent else 0.5} {own}".strip()] = None
        elif typed and not unit:
            unit = typed
            notes[f"the unit '{typed}' in '{heading}' was dropped, as the factor has none"] = None
        elif typed and not same_unit(typed, unit):
            sheet.fault(line, column, f"expected a number in {unit}, got '{str(cell)[:60]}'; units are not converted")
        if value is not None and factor.clamp(value) != value:
            outside.append(f"{format_exact(value)} in row {line.number}")
        values.append(value)
    if own and (other := sorted(x for x in shown if x and not same_unit(x, own))):
        sheet.notes.append(f"the column '{heading}' was taken as {own}, with no conversion from {other[0]}")
    sheet.notes.extend(notes)
    if outside:
        sheet.notes.append(OutsideRange.of(heading, outside))
    return values
