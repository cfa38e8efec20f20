from pathlib import Path

import openpyxl
import pypdf
import pytest

import effage
from tests.records.cases import recorded, three_states
from tests.support import holds, line_with


def test_the_work_list_keeps_the_users_own_columns_as_text(cli):
    effage.save(three_states(), "p.effage")
    Path("r.csv").write_text("id,Depot,age,rank,Feeder\n007,=1+1,24,x,12\nB,North,1,y,0042", encoding="utf-8")
    cli("plan", "p.effage", "r.csv", "--table", "work_list", "--out", "list.xlsx", "--out", "kept.effage")
    headings, *rows = openpyxl.load_workbook("list.xlsx").worksheets[0].iter_rows()
    (row,) = (dict(zip((x.value for x in headings), cells, strict=True)) for cells in rows)
    assert [(row[key].value, row[key].data_type) for key in ("Asset", "Depot")] == [("007", "s"), ("=1+1", "s")]
    (visit,) = effage.plan(effage.load("kept.effage")).tables["visits"]
    assert row["Chance of failing in 1 year (%)"].value == pytest.approx(100 * visit["failure_probability"], rel=0.005)
    assert (row["To do"].value, row["Found"].value, len(row)) == ("inspect", None, len(headings))
    assert line_with(cli("plan", "kept.effage", "--asset", "B", "--found", "Worn").stdout, "B", "found Worn")


def test_the_report_gives_the_plan_two_pages(cli):
    register = "id,age\n" + "\n".join(f"unit {at},{at % 30}" for at in range(200))
    effage.save(recorded(three_states(), register, for_planning=True), "p.effage")
    cli("report", "p.effage", "--with", "plan", "--out", "r.pdf")
    pages = [page.extract_text() for page in pypdf.PdfReader("r.pdf").pages]
    first = next(at for at, text in enumerate(pages) if text.startswith("Appendix B. The plan"))
    best = effage.plan(effage.load("p.effage")).tables["visits"][0]["asset"]
    assert holds(pages[first], best, "Oldest first")
    assert holds(pages[first + 1], "The years ahead", "90% bands", "Spending")
    assert all("Spending" not in text for text in pages[first + 2 :])
