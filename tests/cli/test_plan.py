from pathlib import Path

import openpyxl

import effage
from tests.records.cases import three_states
from tests.support import line_with


def test_the_work_list_keeps_the_users_own_columns_as_text(cli):
    effage.save(three_states(), "p.effage")
    Path("r.csv").write_text("id,Depot,age,rank,Feeder\n007,=1+1,24,x,12\nB,North,1,y,0042", encoding="utf-8")
    cli("plan", "p.effage", "r.csv", "--table", "visits", "--out", "list.xlsx", "--out", "kept.effage")
    headings, *rows = openpyxl.load_workbook("list.xlsx").worksheets[0].iter_rows()
    (row,) = (dict(zip((x.value for x in headings), cells, strict=True)) for cells in rows)
    assert [(row[key].value, row[key].data_type) for key in ("asset", "Depot")] == [("007", "s"), ("=1+1", "s")]
    assert len(row) == len(headings)
    assert line_with(cli("plan", "kept.effage", "--asset", "B", "--found", "Worn").stdout, "B", "found Worn")
