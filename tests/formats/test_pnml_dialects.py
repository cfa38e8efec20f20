import math
from pathlib import Path

import pytest
from defusedxml import ElementTree
from typer.testing import CliRunner

import effage
from effage_ui.cli import app
from tests.formats.test_pnml import imported
from tests.support import holds, line_with, refused


def properties(**values):
    inner = "".join(f'<property key="{key}">{value}</property>' for key, value in values.items())
    return f'<toolspecific tool="StochasticPetriNet" version="0.2">{inner}</toolspecific>'


def stochastic(kind, numbers, head="", graphics=""):
    timing = properties(distributionType=kind, distributionParameters=numbers)
    net, notes = imported(f'{head}<place id="p"/><transition id="t">{graphics}{timing}</transition>')
    return net.transitions["t"], notes


def test_prom_gives_a_mean_a_time_unit_and_a_memory_policy():
    fail, notes = stochastic("EXPONENTIAL", 500, properties(timeUnit="days", executionPolicy="race (age memory)"))
    assert (fail.delay.mean, fail.memory, effage.import_model("n.pnml")[0].time_unit) == (500, True, "d")
    (note,) = notes.splitlines()
    assert holds(note, "mission", "1000 days")


@pytest.mark.parametrize(
    ("kind", "numbers", "in_hours"),
    [
        ("EXPONENTIAL", "90", {"mean": 1.5}),
        ("UNIFORM", "60;180", {"low": 1, "high": 3}),
        ("NORMAL", "120;30", {"mean": 2, "sd": 0.5, "low": 0}),
        ("LOGNORMAL", "5;0.5", {"mu": 5 - math.log(60), "sigma": 0.5}),
        ("GAMMA", "3;120", {"shape": 3, "scale": 2}),
    ],
)
def test_minutes_become_hours(kind, numbers, in_hours):
    one, notes = stochastic(kind, numbers, properties(timeUnit="minutes", executionPolicy="race (resampling)"))
    assert (one.delay.parameters(), one.memory) == (pytest.approx(in_hours), False)
    assert line_with(notes, ("minutes", "hours"))
    assert line_with(notes, "'race (resampling)'")


@pytest.mark.parametrize(("graphics", "key", "tool"), [("", "rate", "PM4Py"), ("<graphics/>", "mean", "ProM")])
def test_a_guess_at_the_program_is_noted(graphics, key, tool):
    one, notes = stochastic("EXPONENTIAL", 4, graphics=graphics)
    assert one.delay.parameters() == {key: 4}
    assert line_with(notes, tool, key)


@pytest.mark.parametrize(
    ("arc", "weight"),
    [
        ('<arc id="3" source="stop" target="go" type="tapnInhibitor"/>', 1),
        ('<arc id="3" source="stop" target="go" type="tapnInhibitor" inscription="[0,inf)" weight="2"/>', 2),
        ('<arc id="3" source="stop" target="go"><type value="tapnInhibitor"/></arc>', 1),
        ('<inhibitorArc source="stop" target="go" weight="3"/>', 3),
    ],
)
def test_tapaal(arc, weight):
    net, notes = imported(f"""
        <place id="stop" initialMarking="3" positionX="5" positionY="6"/><place id="a" invariant="&lt;= 4"/>
        <place id="b"/><transition id="go"/>{arc}
        <arc id="1" source="a" target="go" type="timed" inscription="[1,2]" weight="2"/>
        <transportArc source="b" transition="go" target="a" inscription="[0,inf)"/>""")
    go = net.transitions["go"]
    assert (go.inhibitors, go.inputs, go.to) == ({"stop": weight}, {"a": 2, "b": 1}, {"a": 1})
    assert (net.places["stop"], net.layout.places) == (3, {"stop": (5, 6)})
    assert line_with(notes, ("invariant", "'a'"), ("[1,2]", "'1'"))


def workshop():
    transitions = {
        "fail": {"from": {"up": 1}, "to": {"down": 1}, "inhibitors": {"down": 2}, "rate": 1e-5},
        "mend": {"from": {"down": 1}, "to": {"up": 1}, "delay": {"law": "uniform", "low": 2, "high": 5}},
        "scrap it": {"from": {"down": 3}, "weight": 4, "priority": 2},
    }
    return effage.new_project("net").set(
        "models",
        {
            "net": {
                "kind": "net",
                "places": {"up": 3, "down": 0},
                "transitions": transitions,
                "study": {"mission_time": 9},
            }
        },
    )


def exported(dialect):
    notes = effage.export_model(workshop(), "n.pnml", dialect=dialect)
    return ElementTree.parse("n.pnml").find("net"), "\n".join(notes)


@pytest.mark.parametrize(
    ("dialect", "inhibitor", "priority"), [("pipe", "inhibitor", "3"), ("Storm", "inhibition", "Default,3")]
)
def test_pipe_and_storm_get_values_outside_a_page(dialect, inhibitor, priority):
    net, notes = exported(dialect)
    assert not {one.tag for one in net.iter()} & {"page", "text", "toolspecific"}
    assert net.findtext("place[@id='up']/initialMarking/value") == "Default,3"
    assert net.findtext("transition[@id='fail']/rate/value") == "0.00001"
    assert net.findtext("transition[@id='scrap_it']/priority/value") == priority
    assert net.find("arc[@source='down'][@target='fail']/type").get("value") == inhibitor
    assert line_with(notes, "'mend'", "timing", 1)
    assert bool(line_with(notes, "'fail'", "weight")) == (dialect == "pipe")
    fail = effage.import_model("n.pnml")[0].models["net"].transitions["fail"]
    assert (fail.rate, fail.inhibitors) == (1e-5, {"down": 2})


def test_pm4py_gets_arc_types_and_distributions():
    net, notes = exported("pm4py")
    assert net.findtext("page/arc[@source='down'][@target='fail']/arctype/text") == "inhibitor"
    found = [one.text for one in net.iterfind(".//property[@key='distributionParameters']")]
    assert found == ["1e-05", "2.0;3.0"]
    assert line_with(notes, "'fail'", "weight")
    assert effage.import_model("n.pnml")[0].models["net"].transitions == workshop().models["net"].transitions


@pytest.mark.parametrize(
    ("path", "dialect", "values"), [("n.pnml", "strom", ["'strom'", "'storm'"]), ("n.svg", "pipe", [".pnml"])]
)
def test_a_dialect_that_does_not_fit_is_refused(path, dialect, values):
    with refused(*values):
        effage.export_model(workshop(), path, dialect=dialect)
    assert not Path(path).exists()


def test_the_command_line_takes_a_dialect():
    effage.save(workshop(), "n.effage")
    done = CliRunner().invoke(app, ["export", "n.effage", "--out", "n.pnml", "--dialect", "storm"])
    assert line_with(done.output, "Storm", "'mend'", "timing")
    assert "inhibition" in Path("n.pnml").read_text(encoding="utf-8")
