import io
import zipfile
from datetime import date
from pathlib import Path

import pytest
from openpyxl import Workbook

import effage
from effage.formats.tables.options import TableOptions
from effage.formats.tables.register import read_register
from tests.support import assert_near, errors_of, holds, only_row, refused
from tests.system.systems import system

CLEAN = "id,site,current\n007,Süd,12.5\n008,North,\n1e3,North,40\n"
PARTS = "models.corrective.parts"
WORN = "models.breaker.states.Worn.ageing"


def workbook(*sheets, padded=False):
    book = Workbook()
    for at, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{at}", at)
        for row in rows:
            sheet.append(row)
        for (cell,) in sheet.iter_rows(max_col=1) if padded else ():
            cell.number_format = "000"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def read(project, content, encoding=None, decimal=None):
    return read_register(
        project, content if isinstance(content, bytes) else content.encode(), TableOptions(encoding, decimal)
    )


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("12.5", '"12,5"').replace("007", '"=""007"""'),
        "Breakers, by current\n\n" + CLEAN.replace("\n", "\n,,\n"),
        CLEAN.replace(",", " , ").replace("current", "\xa0CURRENT [kA]"),
        f"```csv\n{CLEAN}Total,,52.5\n```",
        CLEAN.replace("40", "\uff14\uff10").replace("current", "current\uff08kA\uff09"),
        "".join(f",{line},\n" for line in CLEAN.splitlines()),
        workbook([["About"]], [["Title"], [], ["id", "Current (kA)"], ["007", " 12,5"], ["008"], ["1e3", 40]]),
        workbook([["id", "current"], [7, 12.5], [8], ["1e3", "40"]], padded=True),
    ],
    ids=lambda _: "",
)
def test_files_as_people_save_them_read_as_a_clean_one(breaker, content):
    register = read(breaker, content)
    assert (register.names, register.values) == (["007", "008", "1e3"], {"current": [12.5, None, 40]})


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("id,current\na,1\n\nb,huge", ["row 4, column 2 (current)", "'huge'", "number"]),
        ("id,current\na,inf", ["row 2, column 2", "'inf'", "number"]),
        ('id,current\na,"12,500"', ["row 2, column 2", 12500, 12.5]),
        ("id;current\na;12.500", ["row 2, column 2", 12500, 12.5]),
        ("id,current\na,12,5", ["row 2, column 3", "heading"]),
        ('id,current,note\na,12,"oops\nb,13,', ["row 2", "quotation"]),
        ("id,current\n,12", ["row 2, column 1", "identifier"]),
        ("id,current,Current (kA)\na,1,2", ["row 1, column 3", "'current'"]),
        ("id,amps\na,12", ["header", "current", "id, amps"]),
        ("current\n12", ["row 1, column 1", "identifier"]),
        ("id,current\n", [(1, "100,000"), 0]),
        ("", ["header", "current"]),
        ("id,current\n" + "\n" * 1_000_001, ["500,000"]),
        (b"PK\x03\x04 broken", ["xlsx"]),
        (workbook([["id", "current"], ["a", "=10+2"]]), ["row 2, column 2", "formula", "no"]),
    ],
    ids=lambda _: "",
)
def test_what_cannot_be_read_is_named(breaker, content, values):
    with refused(*values):
        read(breaker, content)


def test_other_numbers_or_an_option_settle_a_doubtful_one(breaker):
    assert read(breaker, "id;current\na;12,500\nb;20,5").values["current"] == [12.5, 20.5]
    assert read(breaker, "id;current\na;12,500", decimal=",").values["current"] == [12.5]
    assert read(breaker, "id,current\nŁódź,12".encode("cp1250"), "cp1250").names == ["Łódź"]


def test_a_workbook_that_unpacks_too_far_is_refused(breaker):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("sheet", "x")
        archive.filelist[0].file_size = 300_000_000
    with refused("200 MB"):
        read(breaker, stream.getvalue())


def test_a_log_becomes_a_law_that_stays_in_the_project(cli):
    values = [1 + (at * at % 97) / 8 for at in range(500)]
    Path("log.csv").write_text("Wear\n" + "\n".join(str(x).replace(".", ",") for x in values), encoding="utf-8")
    project = system({"a": "x"}, mission=20, top={"factors": {"x": {"value": 1}}}, failure_cost=1)
    effage.save(project, "a.effage")
    cli("duty", "a.effage", "log.csv", "--factor", "x", "--column", "wear")
    Path("log.csv").unlink()
    expected = sum(-(-20 // x) - 1 for x in values) / len(values)
    assert_near(only_row(effage.load("a.effage"), "totals"), "failures", expected)


def test_a_long_log_is_pooled_and_gaps_are_told(breaker):
    rows = "".join(f"t,{10 + at / 400:.4f}\n" for at in range(12_000))
    Path("log.csv").write_text(f"when,current\nt,\n{rows}", encoding="utf-8")
    project, notes = effage.with_duty(breaker, "current", "log.csv")
    law = project.factors["current"].value
    assert sum(x * p for x, p in zip(law.values, law.probabilities, strict=True)) == pytest.approx(10 + 11_999 / 800)
    assert holds(notes[1], 1, "row 2")
    assert "pooled" in notes[2]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_every_table_comes_back_from_a_spreadsheet(pump, suffix):
    pump = pump.set(("models", "pump", "states", 0, "ageing", 0, "reason"), '=1+1, "he" said')
    worn = next(
        place.within(()) for place, base in pump.models["pump"].rule_bases(pump.factors) if len(base.used_inputs()) == 2
    )
    for key, value in {"join": "or", "then_not": True, "weight": 0.5}.items():
        pump = pump.set(("models", "pump", *worn, 1, key), value)
    pump = pump.set(("models", "pump", *worn, 1, "not"), [*pump.get(("models", "pump", *worn, 1, "if"))][:1])
    cases = [
        (pump, place.within(("models", "pump")))
        for place, base in pump.models["pump"].rule_bases(pump.factors)
        if base.rules
    ]
    for project, place in [*cases, (effage.example("air-conditioner"), "models.preventive.parts")]:
        effage.export_sheet(project, place, f"table{suffix}")
        emptied = project.set(place, {} if isinstance(place, str) else [])
        assert effage.import_sheet(emptied, place, f"table{suffix}")[0] == project


def test_a_grid_of_rules_is_read_either_way_round(pump):
    place, base = next(
        (at.within(()), base)
        for at, base in pump.models["pump"].rule_bases(pump.factors)
        if len(base.used_inputs()) == 2
    )
    (one, other), (first, second) = base.used_inputs(), base.output.words()[:2]
    (a, b), (c, d) = base.inputs[one].words()[:2], base.inputs[other].words()[:2]
    texts = (
        f"{other}\t{a}\t{b}\n{c}\t{first}\t{second}\n{d}\t\t{first}",
        f"{one}\t{c}\t{d}\n{a}\t{first}\n{b}\t{second}\t{first.upper()}",
    )
    for text in texts:
        rules = effage.paste_sheet(pump, ("models", "pump", *place), text)[0].get(("models", "pump", *place))
        assert {(x.conditions[one], x.conditions[other]): x.then for x in rules} == {
            (a, c): first,
            (b, c): second,
            (b, d): first,
        }


def test_a_wrong_word_is_named(breaker):
    with refused("row 2, column 1 (current)", "'Huge'", "Low, Medium, High"):
        effage.paste_sheet(breaker, WORN, f"current\tAnswer\nHuge\t{breaker.get(WORN)[0].then}")


def test_pasted_parts_are_added_or_updated():
    text = "Name\tShape\tScale (months)\tCost (€)\tMaker\nS1\t\t\t9\tx\nfan\t2,5\t18\t1 200\tx"
    project, notes = effage.paste_sheet(effage.example("air-conditioner"), "models.corrective.parts", text)
    parts = project.models["corrective"].parts
    assert (parts["S1"].life.scale, parts["S1"].cost) == (30, 9)
    assert (parts["fan"].life.shape, parts["fan"].life.scale, parts["fan"].cost) == (2.5, 1.5, 1200)
    (note,) = notes
    assert holds(note, "Maker", "ignored")
    assert not any(heading in note for heading in ("Name", "Shape", "Scale", "Cost"))
    assert not errors_of(project)


def test_the_names_need_not_come_first(breaker):
    register = read(breaker, "current,site,Asset\n12,North,007")
    assert (register.names, register.values, register.columns[0]) == (
        ["007"],
        {"current": [12]},
        ("Asset", "identifier"),
    )
    project, _ = effage.paste_sheet(effage.example("air-conditioner"), PARTS, "Cost,Part\n9,S1")
    assert (project.get(f"{PARTS}.S1.cost"), len(project.get(PARTS))) == (9, 17)


def test_a_cell_that_shows_a_percentage_is_read_as_shown(pump):
    book = Workbook()
    for row in (["id", "load"], ["a", 0.7], ["b", 55]):
        book.active.append(row)
    book.active["B2"].number_format = "0%"
    book.save(stream := io.BytesIO())
    assert read(pump, stream.getvalue()).values == {"load": [70, 55]}


def test_a_rule_about_an_average_is_no_row_of_totals(breaker):
    project = effage.rename(breaker, "factors.current.sets.Medium", "Average")
    text = "current,Answer,Remarks\nLow,High,ask again\nAverage,Medium,\nTotal,,"
    project, notes = effage.paste_sheet(project, WORN, text)
    assert [rule.conditions["current"] for rule in project.get(WORN)] == ["Low", "Average"]
    total, ignored = notes
    assert holds(total, "row 4", "'Total'")
    assert holds(ignored, "Remarks", "ignored")
    assert not any(heading in ignored for heading in ("current", "Answer"))


def test_a_workbooks_date_has_no_time_of_day(breaker):
    content = workbook([["Answer", "Date"], ["Small", date(2024, 5, 16)]])
    assert effage.paste_sheet(breaker, WORN, content)[0].get(WORN)[0].date == "2024-05-16"


def test_text_in_place_of_a_parts_number_is_told():
    text = "Part,Shape,Scale\nS1,steep,30\nS2,\uff11\uff0e\uff15,30"
    project, (note,) = effage.paste_sheet(effage.example("air-conditioner"), PARTS, text)
    assert holds(note, "mend", f"{PARTS}.S1.life.shape", "'steep'")
    assert project.get(f"{PARTS}.S2.life.shape") == 1.5


def test_a_guessed_code_page_is_named_as_a_cause(breaker):
    with refused("header", "ток", "Windows-1252"):
        read(effage.rename(breaker, "factors.current", "ток"), "id,ток\na,12".encode("cp1251"))


def test_a_table_with_no_parts_deletes_none():
    with refused("parts", 0):
        effage.paste_sheet(effage.example("air-conditioner"), PARTS, "Part,Law")
    empty = effage.new_project("system")
    assert not effage.paste_sheet(empty, "models.system.parts", "Part,Law")[0].get("models.system.parts")
