"""Rewriting TAPAAL's spelling of a net, mostly attributes and special arcs, as the usual labels."""

import re
from xml.etree.ElementTree import Element, SubElement

from effage.formats.pnml.elements import label_of, some

_ARC_TAGS = {"inputArc": "normal", "outputArc": "normal", "inhibitorArc": "inhibitor", "transportArc": "normal"}
_ARC_TYPES = {"tapninhibitor": "inhibitor", "timed": "normal", "transport": "normal"}
_INTERVAL = re.compile(r"[\[(][^,]*,[^,]*[\])]")


def standardise(net: Element) -> list[str]:
    """Change `net` in place. Returns what was left out."""
    timed: list[str] = []
    for page in (net, *net.iter("page")):
        for element in list(page):
            if element.tag in ("place", "transition"):
                timed += _standardise_node(element)
            elif element.tag == "arc" or element.tag in _ARC_TAGS:
                timed += _standardise_arc(page, element)
    return [f"TAPAAL's timing was left out: {some(timed)}"] if timed else []


def _default_label(element: Element, tag: str, text: str | None) -> None:
    if text and element.find(tag) is None:
        SubElement(element, tag).text = text


def _standardise_node(node: Element) -> list[str]:
    for tag in ("name", "initialMarking"):
        _default_label(node, tag, node.get(tag))
    if "positionX" in node.attrib and node.find("graphics") is None:
        SubElement(SubElement(node, "graphics"), "position", x=node.attrib["positionX"], y=node.get("positionY", ""))
    lost = ["invariant"] if "inf" not in node.get("invariant", "inf") else []
    lost += ["distribution"] if "distribution" in node.attrib else []
    return [f"the {what} of '{node.get('id')}'" for what in lost]


def _standardise_arc(page: Element, arc: Element) -> list[str]:
    name = arc.attrib.setdefault("id", f"{arc.get('source')} to {arc.get('target')}")
    spelled = (label_of(arc, "type") or arc.get("type", "")).lower()
    if kind := _ARC_TAGS.get(arc.tag) or _ARC_TYPES.get(spelled):
        _remove(arc, "type")
        arc.set("type", kind)
    inscription = label_of(arc, "inscription") or arc.get("inscription", "")
    # An arc from a place is inscribed with the ages of the tokens that it takes, and not with its weight.
    interval = _INTERVAL.match(inscription)
    if interval or "weight" in arc.attrib:
        _remove(arc, "inscription")
    _default_label(arc, "inscription", arc.get("weight") or (None if interval else inscription))
    if arc.tag == "transportArc" and (through := arc.get("transition")):
        onward = SubElement(page, "arc", id=name, source=through, target=arc.get("target", ""))
        _default_label(onward, "inscription", label_of(arc, "inscription"))
        arc.set("target", through)
    arc.tag = "arc"
    return [f"the interval {interval[0]} of '{name}'"] if interval and interval[0].replace(" ", "") != "[0,inf)" else []


def _remove(element: Element, tag: str) -> None:
    for child in element.findall(tag):
        element.remove(child)
