"""Writing a net as PNML: the standard structure, PIPE's tags for rates and inhibitors, and the rest for effage."""

import json
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from effage.base.problems import Place
from effage.base.units import join_words, printable
from effage.base.version import VERSION
from effage.exchange.pnml_reader import TOOL
from effage.expressions.formula import Scope
from effage.net.model import Net, constant_rate
from effage.net.placement import Point
from effage.project.model import Project


def _label(parent: Element, tag: str, text: object) -> None:
    SubElement(SubElement(parent, tag), "text").text = printable(str(text))


def _own(parent: Element, data: object) -> None:
    SubElement(parent, "toolspecific", tool=TOOL, version=VERSION).text = json.dumps(data)


def write_pnml(project: Project, name: str, positions: Mapping[Place, Point]) -> tuple[bytes, list[str]]:
    """The file, and what other tools will not get from it."""
    net, scope = project.of_kind(Net, name), Scope(project.parameters)
    root = Element("pnml", xmlns="http://www.pnml.org/version-2009/grammar/pnml")
    element = SubElement(root, "net", id="net", type="http://www.pnml.org/version-2009/grammar/ptnet")
    _label(element, "name", project.title or name)
    page, ids = (
        SubElement(element, "page", id="page"),
        {key: f"{key[0][0]}{number}" for number, key in enumerate(positions) if isinstance(key[0], str)},
    )

    def node(key: str, label: str) -> Element:
        made = SubElement(page, key[:-1], id=ids[key, label])
        _label(made, "name", label)
        SubElement(
            SubElement(made, "graphics"),
            "position",
            x=f"{positions[key, label][0]:g}",
            y=f"{positions[key, label][1]:g}",
        )
        return made

    for place, tokens in net.places.items():
        _label(node("places", place), "initialMarking", tokens)
    private = []
    for label, transition in net.transitions.items():
        made, immediate = node("transitions", label), transition.timing() == "immediate"
        rate = scope.constant(transition.weight) if immediate else constant_rate(transition, scope)
        _label(made, "timed", str(not immediate).lower())
        _label(made, "priority", transition.priority)
        if rate is not None:
            _label(made, "rate", repr(rate))
        _own(
            made,
            {"priority": 0, **transition.model_dump(exclude_defaults=True, exclude={"inputs", "to", "inhibitors"})},
        )
        private += [f"'{label}'"] * (rate is None or transition.guard is not None or bool(transition.assignments))
        for kind, arcs in (("from", transition.inputs), ("to", transition.to), ("inhibitors", transition.inhibitors)):
            for place, weight in ((place, weight) for place, weight in arcs.items() if place in net.places):
                source, target = (ids["places", place], made.attrib["id"])[:: -1 if kind == "to" else 1]
                arc = SubElement(page, "arc", id=f"a{len(page)}", source=source, target=target)
                _label(arc, "inscription", weight)
                SubElement(arc, "type", value="inhibitor" if kind == "inhibitors" else "normal")
    shared = project.model_dump(exclude_defaults=True, include={"title", "notes", "time_unit", "parameters", "factors"})
    _own(
        element,
        {**shared, **net.model_dump(exclude_defaults=True, exclude={"kind", "places", "transitions", "layout"})},
    )
    indent(root)
    losses = ["only effage will read the variables, observers and study"]
    losses += [f"only effage will read the guard, delay, rate or settings of {join_words(private[:10])}"] * bool(
        private
    )
    return tostring(root, "utf-8", xml_declaration=True), losses
