"""Where the pages of a PDF end."""

import re

from pypdf import PdfReader

from effage_ui.reports import write_document


def pages_of(body):
    style = "td { padding: 3px } h3 { margin-top: 16px }"
    write_document(f"<html><head><title>T</title><style>{style}</style></head><body>{body}</body></html>", "a.pdf")
    return [page.extract_text() for page in PdfReader("a.pdf").pages]


def test_headings_stay_with_their_tables_and_short_tables_whole(printer):
    sections = [f"<h3>Head{at}.</h3><table>{f'<tr><td>cell{at}.</td></tr>' * (3 + at % 7)}</table>" for at in range(30)]
    pages = pages_of("".join(sections))
    assert len(pages) > 3
    for at in range(30):
        (page,) = (page for page in pages if f"Head{at}." in page)
        assert page.count(f"cell{at}.") == 3 + at % 7


def test_no_row_of_a_long_table_is_cut_or_lost(printer):
    rows = "".join(f"<tr><td>top{at}<br>middle<br>end{at}</td><td>x</td></tr>" for at in range(100))
    pages = pages_of(f"<table><thead><tr><th>A</th><th>B</th></tr></thead>{rows}</table>")
    tops, ends = ([re.findall(rf"{word}(\d+)", page) for page in pages] for word in ("top", "end"))
    assert tops == ends
    assert [int(number) for page in tops for number in page] == list(range(100))
