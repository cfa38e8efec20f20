"""Tables in a terminal of a given width."""

import pytest

import effage
from effage.reporting.tables.main_tables import fitted
from effage.reporting.tables.table import Table
from effage_ui.cli.grid import table_lines


def plain(table, width):
    return [
        line.replace("\x1b[1m", "").replace("\x1b[7m", "").replace("\x1b[0m", "") for line in table_lines(table, width)
    ]


@pytest.mark.parametrize(("width", "has_margins"), [(80, False), (120, True)])
def test_the_sweep_fits_with_each_row_on_one_line(breaker_run, width, has_margins):
    lines = plain(fitted(breaker_run, "sweep", width), width)
    assert max(map(len, lines)) <= width
    assert [line.split()[0] for line in lines[-32:]] == [row[0] for row in effage.table(breaker_run).cells]
    assert ("±" in lines[-1]) is has_margins


def test_words_wrap_and_numbers_do_not():
    table = Table("", ["Policy", "Mean cost"], [["Repair in Worn and replace later", "12 345"]], [["", 12345]])
    assert plain(table, 26) == [
        "                      Mean",
        "Policy                cost",
        "--------------------------",
        "Repair in Worn and  12 345",
        "replace later",
    ]
