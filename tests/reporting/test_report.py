"""The report's order, and how its PDF is set."""

import io
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

import effage
from effage.base.spec import changed
from effage.reporting.documents.blocks import Bullets, Contents, Heading, Paragraph, Picture, Report
from effage.reporting.documents.long_tables import abridged
from effage.reporting.documents.pdf import as_pdf
from effage.reporting.plots.canvas import PlotCanvas
from effage.reporting.plots.options import PlotOptions
from effage.reporting.tables.table import Table
from effage_ui import write_report


def pages_of(*blocks, title="T"):
    pdf = as_pdf(Report(title, list(blocks)), system_fonts=False)
    return [page.extract_text().replace("\xa0", " ") for page in PdfReader(io.BytesIO(pdf)).pages]


def _letters(text):
    return re.sub(r"\W", "", text)


def test_page_one_is_the_decision_and_plots_are_vector(breaker, breaker_run):
    result = changed(breaker_run, tables={**breaker_run.tables, "downtime": [], "history": []})  # fewer plots to draw
    write_report(breaker.with_result(result), "r.pdf")
    pages = PdfReader("r.pdf").pages
    first, second, *rest = (page.extract_text() for page in pages)
    assert all(_letters(line) in _letters(first) for line in result.summary)
    assert "Inspection interval" in first  # the plot's axis
    assert second.startswith("Assumptions")
    assert _letters(result.details[0]) in _letters("".join(rest))
    assert not any(page.images for page in pages)


@pytest.mark.parametrize("text", ['#panic("x")', "$a^2$ *b* _c_ <d> @e", "]} \\ // `f` -- ~", "Опора"])
def test_text_stays_text_with_no_system_font(text):
    canvas = PlotCanvas(PlotOptions(size=(6, 2)))
    canvas.finish("", text, "")
    blocks = Heading(text), Paragraph(text), Bullets([text]), Table("", [text], [[text]]), Picture.of(canvas, text)
    (page,) = pages_of(*blocks, title=text)
    assert page.count(text) == 8  # with the title and the footer


def test_a_wide_table_keeps_its_numbers_and_rows_whole():
    cells = [[f"top{at} {'word ' * 12}end{at}", *["14 200 ± 400"] * 9] for at in range(60)]
    pages = pages_of(Table("", ["Policy", *["Cost"] * 9], cells, [["", *[14200] * 9]]))
    tops, ends = ([re.findall(rf"{word}(\d+)", page) for page in pages] for word in ("top", "end"))
    assert len(pages) > 1
    assert tops == ends
    assert all(tops)
    assert all("Policy" in page for page in pages)
    assert "".join(pages).count("14 200 ± 400") == 540


def test_headings_stay_with_their_tables_and_short_tables_whole():
    sections = [(Heading(f"Head{at}."), Table("", ["A"], [[f"cell{at}."]] * (3 + at % 7))) for at in range(30)]
    pages = pages_of(*(block for section in sections for block in section))
    for at in range(30):
        (page,) = (page for page in pages if f"Head{at}." in page)
        assert page.count(f"cell{at}.") == 3 + at % 7


def test_contents_end_page_one_but_never_get_a_page_to_themselves():
    for lines in (1, 42):
        pages = pages_of(*[Paragraph("word")] * lines, Contents(), Heading("Next", 2), Paragraph("Body"))
        assert ["Body" in text for text in pages] == [False, True]


def test_a_long_table_is_summarised_and_keeps_the_recommended_row():
    values = [[at] for at in range(3001)] + [["never"]]
    shown, note, spread = abridged(Table("", ["Cost"], [[str(x)] for (x,) in values], values, marked=700))
    assert [int(cell) for (cell,) in shown.cells] == [*range(15), 700]
    assert shown.marked == 15
    assert "15 of 3002" in note.text
    assert spread.cells == [["Cost", "3001", "0", "1500", "3000"]]


def test_cancelling_while_typesetting_leaves_the_old_file(breaker, monkeypatch):
    control = effage.Control()
    monkeypatch.setattr("effage.entry_points.reports.compose", lambda *_: Report("T", []))
    monkeypatch.setattr("effage.reporting.documents.pdf.as_pdf", lambda _: control.cancel() or b"new")
    Path("r.pdf").write_bytes(b"old")
    with pytest.raises(effage.Cancelled):
        write_report(breaker, "r.pdf", control=control)
    assert Path("r.pdf").read_bytes() == b"old"
