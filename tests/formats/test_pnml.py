from pathlib import Path

import pytest

import effage
from tests.net.nets import means
from tests.support import holds, line_with, refused


def imported(body, net='id="n"', head=""):
    Path("n.pnml").write_text(f"{head}<pnml><net {net}>{body}</net></pnml>", encoding="utf-8")
    project, notes = effage.import_model("n.pnml")
    return project.models["net"], "\n".join(notes)


@pytest.mark.parametrize("name", ["heated-room", "pressure-vessel", "tank"])
def test_a_net_survives_the_round_trip(name):
    project = effage.example(name)
    assert holds(effage.export_model(project, "n.pnml")[0], "effage", "variables", "observers", "study")
    back, notes = effage.import_model("n.pnml")
    assert (means(back, trials=50), notes) == (means(project, trials=50), [])
    assert back.models["net"].layout.places.keys() == back.models["net"].places.keys()


def test_rates_weights_inhibitors_capacities_and_positions_are_kept():
    net, notes = imported("""
        <place id="p"><name><value>In queue</value></name><graphics><position x="10" y="20"/></graphics>
          <initialMarking><value>Default,3</value></initialMarking></place>
        <place id="q"><capacity><value>4</value></capacity></place>
        <transition id="s"><rate><value>0.5</value></rate><timed><value>true</value></timed>
          <infiniteServer><value>true</value></infiniteServer></transition>
        <transition id="i"><rate><value>2</value></rate><timed><value>false</value></timed></transition>
        <arc id="1" source="p" target="s"/>
        <arc id="2" source="s" target="q"><inscription><text>2</text></inscription><arcpath/></arc>
        <arc id="3" source="p" target="i"><type value="inhibition"/></arc>
        <arc id="4" source="q" target="i"><type value="reset"/></arc>""")
    assert (net.places, net.layout.places) == ({"In_queue": 3, "q": 0}, {"In_queue": (10, 20)})
    serve, other = net.transitions.values()
    assert (serve.rate, serve.to, serve.inhibitors) == ("0.5 * In_queue", {"q": 2}, {"q": 3})
    assert (other.timing(), other.weight, other.inhibitors) == ("immediate", 2, {"In_queue": 1})
    assert line_with(notes, ("'In queue'", "'In_queue'"))
    assert line_with(notes, "reset", "'4'")
    assert "<arcpath>" in notes


@pytest.mark.parametrize(
    ("parts", "values"),
    [
        (("", 'id="Sudoku" type="x/symmetricnet"'), ["'Sudoku'", "symmetricnet"]),
        (("&e;", 'id="n"', '<!DOCTYPE pnml [<!ENTITY e "text">]>'), ["entities"]),
        (("<place",), ["XML", "line 1"]),
        (('<place id="p"/><arc id="a" source="p" target="p"/>',), ["'a'", ("'p'", "'p'")]),
    ],
)
def test_refusals(parts, values):
    with refused(*values, file="n.pnml"):
        imported(*parts)


def test_the_diagram_exports_as_svg():
    effage.export_model(effage.example("heated-room"), "room.svg")
    assert "switch_off" in Path("room.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("declared", "saved", "named"),
    [
        ("UTF-8", "utf-16", None),
        ("Shift_JIS", "shift_jis", None),
        ("UTF-8", "cp1251", "cp1251"),
        ("gbk", "utf-8-sig", None),
    ],
)
def test_names_keep_their_letters(declared, saved, named):
    text = f'<?xml version="1.0" encoding="{declared}"?><pnml><net id="n"><place id="ток"/></net></pnml>'
    Path("n.pnml").write_bytes(text.encode(saved))
    assert list(effage.import_model("n.pnml", encoding=named)[0].models["net"].places) == ["ток"]
