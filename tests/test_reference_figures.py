"""Each generator of the manual's Reference figures agrees with effage."""

import re
import sys

import pytest

import effage
from tests.reference_figures import (
    air_conditioner,
    breaker,
    inference,
    poles,
    protection_system,
    pump,
    room,
    tank,
    weld,
)
from tests.reference_figures.__main__ import main
from tests.support import ROOT, assert_near


def row_of(rows, **wanted):
    (row,) = (row for row in rows if all(row[key] == value for key, value in wanted.items()))
    return row


def test_the_generators_import_nothing_of_effage():
    for path in (ROOT / "tests" / "reference_figures").glob("*.py"):
        imported = re.findall(r"(?m)^ *(?:from|import) (tests\.\w+|\w+)", path.read_text(encoding="utf-8"))
        assert set(imported) <= {"numpy", "scipy", "tests.reference_figures", *sys.stdlib_module_names}


def test_the_command_prints_margins(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["reference_figures", "room", "--histories", "100"])
    main()
    heading, *figures = capsys.readouterr().out.splitlines()
    assert heading == "room, 100 histories"
    assert [" ± " in line for line in figures] == [True] * 3


def test_inference():
    rows = effage.explain(effage.example("breaker"), values={"current": 17.3}).tables["ageing"]
    for (state, column), figure in inference.figures().items():
        assert row_of(rows, state=state)[column] == pytest.approx(figure.value, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "generator", "histories"), [("breaker", breaker, 100), ("poles", poles, 4000), ("pump", pump, 1000)]
)
def test_components(name, generator, histories):
    figures, project = generator.figures(histories), effage.example(name)
    intervals = sorted({interval for interval, _ in figures} - {"never"})
    project = project.set(["models", *project.models, "study", "intervals"], intervals)
    tables = effage.run(project, trials=histories).tables
    for (interval, measure), figure in figures.items():
        row = tables["never"][0] if interval == "never" else row_of(tables["sweep"], interval=interval)
        scale = 100 if measure.endswith("(%)") else 1
        assert_near(row, measure.split()[0], figure.value / scale, figure.error / scale)


@pytest.mark.parametrize(("name", "generator"), [("heated-room", room), ("tank", tank)])
def test_nets(name, generator):
    rows = effage.run(effage.example(name), trials=1000).tables["observers"]
    for (time, observer), figure in generator.figures(2000).items():
        assert_near(row_of(rows, time=time, observer=observer), "mean", figure.value, figure.error)


def test_weld():
    project = effage.example("weld")
    solved = effage.run(project, "weld", method="solve", step=0.1).tables["states"]
    simulated = effage.run(project, "uncertain_weld", trials=4000).tables["states"]
    for (model, time, state), figure in weld.figures(step=0.02).items():
        if model == "weld":
            assert row_of(solved, time=time, state=state)["probability"] == pytest.approx(figure.value, rel=1e-3)
        else:
            assert_near(row_of(simulated, time=time, state=state), "probability", figure.value)


def test_protection_system():
    project = effage.example("protection-system")
    rows = {model: effage.rank(project, model).tables["ranking"] for model in ("rps", "bpl_module")}
    for (model, contributor, measure), figure in protection_system.figures().items():
        assert row_of(rows[model], contributor=contributor)[measure] == pytest.approx(figure.value, rel=2e-5)


def test_air_conditioner():
    project = effage.example("air-conditioner")
    totals = {model: effage.run(project, model, trials=4000).tables["totals"][0] for model in project.models}
    for (model, column), figure in air_conditioner.figures(4000).items():
        assert_near(totals[model], column, figure.value, figure.error)
