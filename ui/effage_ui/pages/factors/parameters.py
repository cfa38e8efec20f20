"""Named numbers and tables, for expressions to use."""

from effage.base.units import parse_number
from effage.expressions.lookup import Lookup
from effage_ui.pages.named_rows import NamedRows
from effage_ui.pages.study_fields import show_list
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.form import Editing, Section, Where, under
from effage_ui.widgets.fields.parsers import several
from effage_ui.widgets.layout import Item, Rows, form, row

_ABOUT = "An expression can use a named number, as in 2 * base_rate, or a table, as in ratio(gap)."


def parameter_rows(document: Editing) -> NamedRows:
    starts = {"Add a parameter": 1, "Add a table": {"x": [0, 1], "y": [0, 1]}}
    return NamedRows(
        document, lambda: ("parameters",), "parameter", _cells, about=_ABOUT, headings=["Value"], starts=starts
    )


def _cells(section: Section, where: Where, name: str) -> list[Item]:
    if not isinstance(section.value(where), Lookup):
        return [row(section.bind(LineField(f"{name}: value", parse_number, width=16), where), None)]
    rows: Rows = []
    for key in ("x", "y"):
        field = LineField(f"{name}: {key}", several(parse_number), show=show_list)
        rows.append([key, section.bind(field, under(where, key), tip="Numbers, with ; between them.")])
    return [form(rows)]
