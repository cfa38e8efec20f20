"""Tables as people keep them."""

import io
import math
import zipfile
from pathlib import Path

import pytest
import xlwt
from openpyxl import Workbook

import effage
from effage.formats.tables.options import TableOptions
from effage.formats.tables.register import read_register, with_register
from tests.support import holds, line_with, refused

PARTS = "models.system.parts"
WORN = "models.breaker.states.Worn.ageing"


def read(project, content, **options):
    return read_register(project, content if isinstance(content, bytes) else content.encode(), TableOptions(**options))


def xlsx(rows, change):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def kept_xlsx():
    def change(sheet):
        sheet.merge_cells("B2:B3")
        sheet["B2"].number_format = "0.0%_);(0.0%)"
        sheet.row_dimensions[4].hidden = True
        (old := sheet.parent.create_sheet("Old", 0)).sheet_state = "hidden"
        old.append(["id", "load"])
        old.append(["z", 20])
        sheet.parent.active = 1

    return xlsx([["id", "load"], ["a", 0.4], ["b"], ["c", 55]], change)


def kept_xls():
    book = xlwt.Workbook()
    old, sheet = book.add_sheet("Old"), book.add_sheet("New")
    old.visibility = 1
    for target, rows in ((old, [["id", "load"], ["z", 20]]), (sheet, [["id", "load"], ["a"], ["b"], ["c", 55]])):
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                target.write(down, across, value)
    sheet.write_merge(1, 2, 1, 1, 0.4, xlwt.easyxf(num_format_str="0%"))
    sheet.row(3).hidden = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def kept_ods(repeats=1):
    def row(name, rest, marks=""):
        text = f'<table:table-cell office:value-type="string"><text:p>{name}</text:p></table:table-cell>'
        return f"<table:table-row {marks}>{text}{rest}</table:table-row>"

    def number(value, kind="float", marks=""):
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {marks}/>'

    head = row("id", '<table:table-cell office:value-type="string"><text:p>load</text:p></table:table-cell>')
    new = row("a", number(0.4, "percentage", 'table:number-rows-spanned="2"')) + row("b", "<table:covered-table-cell/>")
    new += row("c", number(55), f'table:visibility="filter" table:number-rows-repeated="{repeats}"')
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in names)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="h" '
            'style:family="table"><style:table-properties table:display="false"/></style:style>'
            "</office:automatic-styles><office:body><office:spreadsheet>"
            f'<table:table table:name="Old" table:style-name="h">{head}{row("z", number(20))}</table:table>'
            f'<table:table table:name="New">{head}{new}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


@pytest.mark.parametrize("make", [kept_xlsx, kept_xls, kept_ods])
def test_a_workbook_is_read_as_it_shows(pump, make):
    register = read(pump, make())
    assert (register.names, register.values) == (["a", "b"], {"load": [40, 40]})
    assert holds(register.notes[0], "'Old'", "hidden")
    assert holds(register.notes[1], "hidden", 1, "row 4")
    assert read(pump, make(), hidden_rows=True).values == {"load": [40, 40, 55]}
    assert read(pump, make(), sheet="old").names == ["z"]


def test_an_ods_that_unfolds_too_far_is_refused(pump):
    with refused("500,000", "20,000,000"):
        read(pump, kept_ods(10**9))


@pytest.mark.parametrize(("code", "value"), [("0%;[Red]-0%", 0.4), ("#,##0.00\\ %", 0.4), ('0"%"', 40), ("0\\%", 40)])
def test_every_percent_format_is_read_as_shown(pump, code, value):
    content = xlsx([["id", "load"], ["a", value], ["b", "40 %"]], lambda x: setattr(x["B2"], "number_format", code))
    assert read(pump, content).values == {"load": [40, 40]}


def test_a_merged_answer_holds_for_each_of_its_rules(breaker):
    rows = [["current", "Low", "Medium", "High"], ["x", "High", None, "Small"]]
    rules = effage.paste_sheet(breaker, WORN, xlsx(rows, lambda sheet: sheet.merge_cells("B2:C2")))[0].get(WORN)
    assert {x.conditions["current"]: x.then for x in rules} == {"Low": "High", "Medium": "High", "High": "Small"}


def test_a_stand_in_zero_is_refused(breaker):
    source = zipfile.ZipFile(io.BytesIO(xlsx([["id", "current"], ["a", 0], ["b", "=10+2"]], lambda _: None)))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            content = source.read(name)
            for empty in (b"<v></v>", b"<v/>", b"<v />"):
                content = content.replace(empty, b"<v>0</v>")
            archive.writestr(name, content)
    with refused("row 3, column 2", "formula", 0):
        read(breaker, stream.getvalue())


@pytest.mark.parametrize(
    ("text", "values", "noted"),
    [
        ("ID,current\nQ1,N/A\nQ2,-", [None, None], ["empty", (2, "'N/A'", "row 2")]),
        (
            "ID,current\nNorth,\nQ1,20\nQ2,40\nExported 2025-03-04,",
            [20, 40],
            [("'North'", "row 2", "'Exported 2025-03-04'", "row 5")],
        ),
        (
            "ID,current\nQ1,20\nTotal North,20\nID,current\nQ2,40\nMax,40",
            [20, 40],
            [("'Total North'", "row 3", "'Max'", "row 6")],
        ),
        ("ID,Current\n,kA\nQ1,20\nQ2,40 kA", [20, 40], ["row 2", "units"]),
        ("Substation,ID,current\nNorth,Q1,20\nSouth,Q2,40", [20, 40], ["'ID'", "identifier"]),
        (
            "Current (kA),Substation,Breaker\n20,North,Q1\n40,South,Q2",
            [20, 40],
            ["'Breaker'", "identifier"],
        ),
    ],
    ids=lambda _: "",
)
def test_only_the_assets_of_a_register_count(breaker, text, values, noted):
    register = read(breaker, text)
    assert (register.names, register.values) == (["Q1", "Q2"], {"current": values})
    assert line_with(register.notes, *noted), register.notes


@pytest.mark.parametrize(("cell", "cause"), [("35 A", "kA"), ("12 Nov 2031", "date")])
def test_another_unit_or_a_date_is_refused(breaker, cell, cause):
    with refused("row 2, column 2", f"'{cell}'", cause):
        read(breaker, f"id,current\na,{cell}")


def test_words_and_levels_are_values_even_if_they_look_missing(breaker):
    sets = {"None": {"shape": "triangle", "params": [0, 0, 1]}, "Coastal": {"shape": "triangle", "params": [0, 1, 1]}}
    project = breaker.set("factors.site", {"range": [0, 1], "value": 0, "sets": sets})
    project = project.set("factors.region", {"levels": ["NA", "EU"], "value": "EU"})
    register = read(project, "id,site,region\na,Coastal,NA\nb,none,N/A")
    assert register.values == {"site": [1, 0], "region": ["NA", None]}


def part(text):
    return effage.paste_sheet(effage.new_project("system"), PARTS, text)[0].get(f"{PARTS}.Seal")


def test_a_parts_headings_and_units_are_understood():
    assert part("Part,Law,Mu (years),Sigma\nSeal,lognormal,2,0.5").life.mu == pytest.approx(2 + math.log(8760))
    assert part("Part,Law,Rate (per year)\nSeal,exponential,0.5").life.rate == pytest.approx(0.5 / 8760)
    assert part("Part,Law,Rate\nSeal,exponential,0.5 per year").life.rate == pytest.approx(0.5 / 8760)
    life = part("Part,Law,Beta,Eta\nSeal,Weibull,2.5,8000").life
    assert (life.shape, life.scale) == (2.5, 8000)
    seal = part('Part,Life,Cost\n,years,\nPumps,,\nSeal,2,"$1,200"\nTotal,,1200')
    assert (seal.life, seal.cost) == (2 * 8760, 1200)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Part,Life\nSeal,12/11/2031", ["row 2, column 2 (Life)", "'12/11/2031'", "date"]),
        ("Part,Life,Cost\nSeal,1,$5\nFan,1,5 €", ["row 3, column 3", "$", "€"]),
        ("Part,Shape,Scale\nSeal,n/a,30", ["row 2", "weibull", "Shape"]),
    ],
)
def test_a_part_that_would_be_misread_is_refused(text, values):
    with refused(*values):
        part(text)


def log(project, text, **options):
    Path("log.csv").write_text(text, encoding="utf-8")
    project, notes = effage.with_duty(project, "current", "log.csv", **options)
    law = project.factors["current"].value
    return dict(zip(law.values, law.probabilities, strict=True)), "\n".join(notes)


@pytest.mark.parametrize("form", ["2025-{m}-{d} {h}:00", "{d}.{m}.2025 {h}:00", "{m}/{d}/2025 {h}:00:00"])
def test_an_uneven_log_is_weighted_by_time(breaker, form):
    rows = [
        ("01", "01", "00", 10),
        ("01", "30", "00", 50),
        ("01", "30", "01", 10),
        ("02", "28", "00", 50),
        ("02", "28", "01", 10),
    ]
    text = "Time,current\n" + "".join(f"{form.format(m=m, d=d, h=h)},{x}\n" for m, d, h, x in rows)
    shares, notes = log(breaker, text)
    assert shares[50] == pytest.approx(2 / 1393)
    assert "uneven" in notes
    assert log(breaker, text, columns={"Time": "ignore"})[0][50] == 0.4


@pytest.mark.parametrize("form", ["{} Jan 2025 10:00", "January {}, 2025", "{}-Jan-25"])
def test_a_month_may_be_named(breaker, form):
    text = "Time;current\n" + "".join(f"{form.format(day)};{x}\n" for day, x in ((1, 10), (4, 50), (5, 10)))
    assert log(breaker, text)[0] == {10: 0.75, 50: 0.25}


def test_a_logs_gaps_and_statistics_are_no_measurements(breaker):
    text = "Time,current\n2025-01-01,20\n2025-01-02,NaN\n2025-01-03,30\nMin,20\nMax,30\nAverage,25"
    assert log(breaker, text)[0] == {20: 0.5, 30: 0.5}


def test_a_kept_register_follows_its_factors_and_changes_no_fingerprint(breaker):
    project = breaker.set("factors.region", {"levels": ["NA", "EU"], "value": "EU"})
    Path("r.csv").write_text("id,current,region\na,20,NA", encoding="utf-8")
    kept, _ = with_register(project, "r.csv")
    effage.save(kept, "a.effage")
    assert (effage.load("a.effage"), kept.fingerprint()) == (kept, project.fingerprint())
    kept = effage.rename(effage.rename(kept, "factors.current", "amps"), "factors.region.levels.NA", "US")
    assert kept.asset_register.values == {"amps": (20,), "region": ("US",)}
    assert effage.remove(kept, "factors.region.levels.US").asset_register.values["region"] == (None,)
    assert effage.remove(kept, "factors.region").asset_register.values == {"amps": (20,)}


def test_the_command_line_chooses_keeps_and_spells_never(breaker, cli):
    effage.save(breaker.set("models.breaker.policy.costs.inspection", 1e12), "a.effage")
    Path("r.csv").write_text("x,y,z\nBay,Code,Amps\nnorth,k,20", encoding="utf-8")
    choices = ("--header-row", "2", "--use", "Amps=current", "--use", "2=identifier")
    cli("fleet", "a.effage", "r.csv", "--trials", "2", "--keep", *choices)
    Path("r.csv").unlink()
    effage.export(effage.fleet(effage.load("a.effage"), trials=2, objective="cost"), "out.csv")
    assert Path("out.csv").read_text(encoding="utf-8").splitlines()[1].startswith("k,never,")
