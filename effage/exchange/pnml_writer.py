"""Writing a net as PNML: the standard structure, PIPE's tags for rates and inhibitors, and the rest for effage."""

import json
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from effage.base.problems import Place
from effage.base.units import printable
from effage.base.version import VERSION
from effage.exchange.pnml import PROJECT_KEYS, TOOL, some
from effage.expressions.formula import Scope
from effage.net.model import Net, Transition, constant_rate
from effage.net.placement import Point
from effage.project.model import Project

_GRAMMAR = "http://www.pnml.org/version-2009/grammar"


def write_pnml(project: Project, name: str, positions: Mapping[Place, Point]) -> tuple[bytes, list[str]]:
    """The file, and what other tools will not get from it."""
    net, scope = project.of_kind(Net, name), Scope(project.parameters)
    root = Element("pnml", xmlns=f"{_GRAMMAR}/pnml")
    element = SubElement(root, "net", id="net", type=f"{_GRAMMAR}/ptnet")
    _label(element, "name", project.title or name)
    page = SubElement(element, "page", id="page")
    places = {place: _node(page, "place", place, positions["places", place]) for place in net.places}
    for place, tokens in net.places.items():
        _label(places[place], "initialMarking", tokens)
    private = []
    for label, transition in net.transitions.items():
        node = _node(page, "transition", label, positions["transitions", label])
        if not _add_timing(node, transition, scope):
            private.append(f"'{label}'")
        _add_arcs(page, node, transition, places)
    shared = project.model_dump(exclude_defaults=True, include=set(PROJECT_KEYS))
    _own(element, shared | net.model_dump(exclude_defaults=True, exclude={"kind", "places", "transitions", "layout"}))
    indent(root)
    losses = ["only effage will read the variables, observers and study"]
    if private:
        losses.append(f"only effage will read the guard, delay, rate or settings of {some(private)}")
    return tostring(root, "utf-8", xml_declaration=True), losses


def _label(parent: Element, tag: str, text: object) -> None:
    SubElement(SubElement(parent, tag), "text").text = printable(str(text))


def _own(parent: Element, data: object) -> None:
    SubElement(parent, "toolspecific", tool=TOOL, version=VERSION).text = json.dumps(data)


def _node(page: Element, tag: str, name: str, at: Point) -> Element:
    node = SubElement(page, tag, id=f"{tag[0]}{len(page)}")
    _label(node, "name", name)
    SubElement(SubElement(node, "graphics"), "position", x=f"{at[0]:g}", y=f"{at[1]:g}")
    return node


def _add_timing(node: Element, transition: Transition, scope: Scope) -> bool:
    """Returns whether PIPE's tags say it all."""
    immediate = transition.timing() == "immediate"
    rate = scope.constant(transition.weight) if immediate else constant_rate(transition, scope)
    _label(node, "timed", "false" if immediate else "true")
    _label(node, "priority", transition.priority)
    if rate is not None:
        _label(node, "rate", repr(rate))
    # With the priority it is never empty, and so is always the one that is read back.
    _own(node, {"priority": 0, **transition.model_dump(exclude_defaults=True, exclude={"inputs", "to", "inhibitors"})})
    return rate is not None and transition.guard is None and not transition.assignments


def _add_arcs(page: Element, node: Element, transition: Transition, places: Mapping[str, Element]) -> None:
    for kind, arcs in (("from", transition.inputs), ("to", transition.to), ("inhibitors", transition.inhibitors)):
        for place, weight in arcs.items():
            if place in places:
                source, target = (node, places[place]) if kind == "to" else (places[place], node)
                arc = SubElement(
                    page, "arc", id=f"a{len(page)}", source=source.attrib["id"], target=target.attrib["id"]
                )
                _label(arc, "inscription", weight)
                SubElement(arc, "type", value="inhibitor" if kind == "inhibitors" else "normal")
