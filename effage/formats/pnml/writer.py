"""Writing a net as PNML: the standard structure, with the timing in PIPE's tags and the rest for effage.

The dialects of other programs, in dialects.py, change the parts that those read differently.
"""

import json
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from effage.base.problems import Place
from effage.base.units import printable
from effage.base.version import VERSION
from effage.expressions.formula import Scope
from effage.formats.pnml.elements import PROJECT_KEYS, TOOL, some
from effage.net.model import Net, Transition, arcs_in, constant_rate
from effage.net.placement import Point
from effage.project.model import Project

GRAMMAR = "http://www.pnml.org/version-2009/grammar"


class PnmlWriter:
    """Writes one file. `losses` then lists what other tools will not get from it."""

    title = "Standard PNML, which effage reads back whole"
    text_tag = "text"
    inhibitor = "inhibitor"
    has_own_data = True

    def __init__(self, project: Project, name: str) -> None:
        self.project = project
        self.name = name
        self.net = project.of_kind(Net, name)
        self.scope = Scope(project.parameters)
        self.losses: list[str] = []

    def write(self, positions: Mapping[Place, Point]) -> bytes:
        root, element, page = self.frame()
        places = {place: self.node(page, "place", place, positions["places", place]) for place in self.net.places}
        for place, tokens in self.net.places.items():
            self.tokens(places[place], "initialMarking", tokens)
        untimed = []
        for name, transition in self.net.transitions.items():
            node = self.node(page, "transition", name, positions["transitions", name])
            if not self.timing(node, transition):
                untimed.append(name)
            # With the priority it is never empty, and so is always the one that is read back.
            own = transition.model_dump(exclude_defaults=True, exclude={"inputs", "to", "inhibitors"})
            self._own(node, {"priority": 0, **own})
            self._arcs(page, node, transition, places)
        shared = self.project.model_dump(exclude_defaults=True, include=set(PROJECT_KEYS))
        rest = self.net.model_dump(exclude_defaults=True, exclude={"kind", "places", "transitions", "layout"})
        self._own(element, shared | rest)
        self.note_losses(untimed)
        indent(root)
        return bytes(tostring(root, "utf-8", xml_declaration=True))

    def frame(self) -> tuple[Element, Element, Element]:
        """The root, the net, and the element that holds the nodes."""
        root = Element("pnml", xmlns=f"{GRAMMAR}/pnml")
        element = SubElement(root, "net", id="net", type=f"{GRAMMAR}/ptnet")
        self.label(element, "name", self.project.title or self.name)
        return root, element, SubElement(element, "page", id="page")

    def label(self, parent: Element, tag: str, text: object) -> None:
        SubElement(SubElement(parent, tag), self.text_tag).text = printable(str(text))

    def tokens(self, parent: Element, tag: str, count: int) -> None:
        self.label(parent, tag, count)

    def identify(self, page: Element, tag: str, name: str) -> str:
        return f"{tag[0]}{len(page)}"

    def node(self, page: Element, tag: str, name: str, at: Point) -> Element:
        node = SubElement(page, tag, id=self.identify(page, tag, name))
        self.label(node, "name", name)
        SubElement(SubElement(node, "graphics"), "position", x=f"{at[0]:g}", y=f"{at[1]:g}")
        return node

    def rate_or_weight(self, transition: Transition) -> float | None:
        if transition.timing() == "immediate":
            return self.scope.constant(transition.weight)
        return constant_rate(transition, self.scope)

    def timing(self, node: Element, transition: Transition) -> bool:
        """Returns whether it could be written."""
        self.label(node, "timed", "false" if transition.timing() == "immediate" else "true")
        self.label(node, "priority", transition.priority)
        if (rate := self.rate_or_weight(transition)) is not None:
            self.label(node, "rate", repr(rate))
        return rate is not None

    def arc_type(self, arc: Element, *, inhibits: bool) -> None:
        SubElement(arc, "type", value=self.inhibitor if inhibits else "normal")

    def note_losses(self, untimed: list[str]) -> None:
        self.losses.append("only effage will read the variables, observers and study")
        transitions = self.net.transitions.items()
        private = [name for name, one in transitions if name in untimed or one.guard is not None or one.assignments]
        self.note("only effage will read the guard, delay, rate or settings of {}", private)

    def note(self, sentence: str, names: list[str]) -> None:
        if names:
            self.losses.append(sentence.format(some([f"'{name}'" for name in names])))

    def _own(self, parent: Element, data: object) -> None:
        if self.has_own_data:
            SubElement(parent, "toolspecific", tool=TOOL, version=VERSION).text = json.dumps(data)

    def _arcs(self, page: Element, node: Element, transition: Transition, places: Mapping[str, Element]) -> None:
        for kind, place, weight in arcs_in(transition):
            if place in places:
                source, target = (node, places[place]) if kind == "to" else (places[place], node)
                key = self.identify(page, "arc", f"a{len(page)}")
                arc = SubElement(page, "arc", id=key, source=source.attrib["id"], target=target.attrib["id"])
                self.tokens(arc, "inscription", weight)
                self.arc_type(arc, inhibits=kind == "inhibitors")
