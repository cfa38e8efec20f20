"""MATLAB .fis files: as people save them, what is refused, and what an imported system can then do."""

import json
import math

import pytest
from typer.testing import CliRunner

import effage
from effage import InputError
from effage.formats.fis.reader import read_fis
from effage.fuzzy.table import infer
from effage.project.rule_tables import rule_tables
from effage_ui.cli import app
from tests.fuzzy import matlab
from tests.fuzzy.test_general import CURVED, INPUTS, RULES, SHAPES, STRAIGHT
from tests.support import holds, line_with, refused

METHODS = ("prod", "probor", "prod", "sum", "bisector")
TEXT = matlab.fis_text(INPUTS, STRAIGHT, RULES, METHODS)
RULE = ("x", "x2", "or", "y", "not y1")
"""What a message must hold to quote the rule of TEXT that has both OR and NOT."""


@pytest.fixture
def written(tmp_path):
    def write(text=TEXT):
        (path := tmp_path / "made.fis").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def imported(written):
    return effage.import_model(written())[0]


def time_at(project, **values):
    return effage.explain(project, values=values).tables["ageing"][0]["transition_time"]


def test_a_system_is_imported_explained_and_exported_from_the_command_line(written, tmp_path):
    def call(*arguments):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.stdout

    call("import", written(), "--out", tmp_path / "made.effage", "--output", "life")
    tables = json.loads(call("explain", tmp_path / "made.effage", "--set", "x=2", "--set", "y=7", "--json"))["tables"]
    expected = matlab.defuzzified(matlab.joined(INPUTS, STRAIGHT, RULES, METHODS, (2, 7)), "bisector")
    assert tables["ageing"][0]["transition_time"] == pytest.approx(expected, rel=1e-4)
    call("export", tmp_path / "made.effage", "--out", tmp_path / "back.fis", "--table", "New")
    back, first = (read_fis((tmp_path / name).read_bytes())[0] for name in ("back.fis", "made.fis"))
    assert back._replace(name="made", output_name="life") == first


def test_every_shape_survives_a_round_trip(written, tmp_path):
    project, _ = effage.import_model(written(matlab.fis_text([SHAPES], SHAPES, [((1,), 1, 1 / 3, 1)])))
    effage.export_model(project, tmp_path / "back.fis")
    back, _ = effage.import_model(tmp_path / "back.fis")
    assert (back.factors, *back.models.values()) == (project.factors, *project.models.values())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[System]", "## Made by hand\n% for [Rules]\n\n[System] # first"),
        (": 2\n", ": 2 % it's an OR\n"),
        ("=", " = "),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("Version=2.0\n", ""),
        ("NumRules=5", "NumRules=2"),
        ("2 -1, 2 (0.7) : 2", "2.000 -1.000 , 2.000 (0.700) : 2"),
        ("[1 3 6]", "[1 3 6 0]"),
        ("[1 3 6]", "[1, 3, 6]"),
        ("'mamdani'", "'Mamdani'"),
    ],
)
def test_the_ways_in_which_files_differ_change_nothing(old, new):
    assert old in TEXT
    assert read_fis(TEXT.replace(old, new).encode())[0] == read_fis(TEXT.encode())[0]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_names_keep_their_letters(encoding):
    system, _ = read_fis(TEXT.replace("'x'", "'Température (%) #1'").encode(encoding))
    assert list(system.inputs) == ["Température (%) #1", "y"]


@pytest.mark.parametrize(
    ("old", "new", "values"),
    [
        ("'mamdani'", "'sugeno'", ["line 3", "'sugeno'", "Mamdani"]),
        ("2 -1,", "2.2 -1,", ["line 34", 2.2, "hedge"]),
        ("'probor'", "'einstein_sum'", ["line 9", "OrMethod", "'einstein_sum'"]),
        ("'bisector'", "'wtaver'", ["line 12", "DefuzzMethod", "'wtaver'"]),
        ("[1 3 6]", "[1 3 6 7]", ["line 29", "trimf", (3, 4)]),
        ("[1 9]", "[1]", ["line 17", "zmf", (2, 1)]),
        ("'zmf'", "'constant'", ["line 17", "'constant'", "trimf"]),
        ("[1 9]", "[1 NaN]", ["line 17", "'NaN'"]),
        ("2 -1,", "3 -1,", ["line 34", "'x'", (3, 2)]),
        ("2 -1,", "2,", ["line 34", "indices", (2, 1)]),
        (": 2", ": 3", ["line 34", "'3'", (1, "AND", 2, "OR")]),
        ("[Input1]", "[Input3]", ["[Input1]"]),
        ("[System]", "", ["[System]", ".fis"]),
        pytest.param("[Rules]\n", "[Rules]\n" + "1 1, 1 (1) : 1\n" * 5000, [5005, 5000], id="many rules"),
    ],
)
def test_anything_else_is_refused_by_name(written, old, new, values):
    with refused(*values, file="made.fis"):
        effage.import_model(written(TEXT.replace(old, new)))


def test_one_of_several_outputs_is_chosen(written):
    head = matlab.fis_text(INPUTS[:1], STRAIGHT, []).removesuffix("[Rules]\n")
    second = "[Output2]\nName='wear'\nRange=[0 9]\nMF1='some':'trimf',[1 2 6]\n"
    path = written(f"{head}{second}[Rules]\n1, 1 0 (1) : 1\n2, 0 1 (1) : 1\n")
    with pytest.raises(InputError, match="`output`: life, wear"):
        effage.import_model(path)
    assert time_at(effage.import_model(path, output="wear")[0], x=8) == pytest.approx(3)


@pytest.mark.parametrize(
    ("text", "place", "values"),
    [
        (
            matlab.fis_text([[("pimf", (1, 4, 5, 9))]], STRAIGHT, [((1,), 1, 1, 1)]),
            "models.made.states[0].ageing",
            ["x = 0.5"],
        ),
        (TEXT.replace("'life'\nRange=[0", "'life'\nRange=[-1"), "models.made.scales.transition_time.range", [0, -1]),
        (
            TEXT.replace("bisector", "som").replace("[1 3 6]", "[0 0 6]"),
            "models.made.states[0].ageing[4]",
            ["'life1'", "zero"],
        ),
    ],
    ids=["gap", "negative", "zero"],
)
def test_what_cannot_run_is_imported_with_its_problems(written, text, place, values):
    project, notes = effage.import_model(written(text))
    assert line_with(notes, "mend", f"{place}:", *values)
    assert time_at(project) > 0
    with refused(*values, at=place):
        effage.run(project)


def test_a_run_ages_by_the_same_answer(imported):
    # With a law the kernel infers for itself. The unit fails as soon as it is worn, so failures count transition times.
    project = imported.set("factors.x.value", {"law": "discrete", "values": [2], "probabilities": [1]})
    project = project.set("models.made.states.Worn.failure_rate", 1e9).set("models.made.policy", {})
    project = project.set("models.made.study", {"mission_time": 1e5, "intervals": [1e4], "trials": 2})
    assert effage.run(project).tables["never"][0]["failures"] == pytest.approx(1e5 / time_at(project, x=2), abs=1)


def test_renaming_and_another_unit_keep_the_answers(written):
    project, _ = effage.import_model(written(matlab.fis_text(INPUTS, CURVED, RULES, METHODS)))
    other = effage.convert_time_unit(effage.rename(project, "factors.y", "heat"), "d")
    assert 24 * time_at(other, x=2, heat=7) == pytest.approx(time_at(project, x=2, y=7), rel=1e-5)
    with refused("delete", RULE, "life2"):
        effage.remove(project, "factors.y")


def test_reports_and_studies_say_what_the_rules_mean(imported, blank_pictures):
    project = imported.set("models.made.study.trials", 20).set("models.made.study.intervals", [2, 5])
    html = effage.report_html(project.with_result(effage.run(project)))
    assert line_with(html, RULE)
    assert holds(html, "not life3")
    assert line_with(html, "sum", "aggregation", "bisector")
    statements = [row["statement"] for row in effage.sensitivity(project).tables["influence"]]
    assert line_with(statements, "New", RULE)


def test_importing_into_one_table_leaves_the_others_as_they_were(pump, written, tmp_path):
    def answers(project):
        tables = rule_tables(project, "pump").items()
        return {
            name: float(infer(one.base, {"temperature": 33, "load": 7, "repairs": 2, "skill": 5, "y": 4}))
            for name, one in tables
        }

    before, word = answers(pump), next(iter(pump.factors["load"].sets))
    first = next(iter(before))
    path = written(TEXT.replace("'x'", "'Load'").replace("'x1'", f"'{word}'"))
    project, notes = effage.import_rules(pump, path, table=first)
    assert answers(project) == {**before, first: answers(project)[first]} != before
    assert list(project.factors) == [*pump.factors, "y"]
    assert any(f"is '{word}_2'" in note for note in notes)
    for name in before:
        effage.export_model(pump, tmp_path / "table.fis", table=name)
        assert answers(effage.import_rules(pump, tmp_path / "table.fis", table=name)[0]) == pytest.approx(before)


@pytest.mark.parametrize("method", ["solve", "simulate"])
def test_a_transition_of_a_multi_state_model_takes_a_system(written, imported, method):
    chain = {
        "kind": "multistate",
        "states": [{"name": "Up"}, {"name": "Down", "failed": True}],
        "transitions": [{"from": "Up", "to": "Down", "rules": []}],
        "study": {"mission_time": 5, "times": [5], "trials": 20_000, "method": method},
    }
    project, _ = effage.import_rules(imported.set("models", {"chain": chain}), written(), table="Up:Down")
    survival = next(row["probability"] for row in effage.run(project).tables["states"] if row["state"] == "Up")
    assert survival == pytest.approx(math.exp(-5 / time_at(imported)), abs=0.012 if method == "simulate" else 1e-4)
