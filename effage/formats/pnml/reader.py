"""Reading a place/transition net from PNML, as PIPE, Storm, WoPeD, ProM, PM4Py, TAPAAL and effage write it."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from effage.base.problems import InputError
from effage.base.units import UNIT_NAMES
from effage.expressions.syntax import TIME
from effage.formats.names import free_name, one_word
from effage.formats.pnml.elements import PROJECT_KEYS, TOOL, label_of, own_data, parse_xml, some
from effage.formats.pnml.stochastic import STOCHASTIC_TOOL, StochasticReader, properties_of
from effage.formats.pnml.tapaal import standardise
from effage.net.model import CLOCK, MOST_NODES

_COLOURED = ("hlinitialMarking", "hlinscription", "namedsort")
_STRUCTURE = {"page", "place", "transition", "arc", "referencePlace", "referenceTransition", "toolspecific", "graphics"}
_LABELS = {"name", "initialMarking", "capacity", "inscription", "type", "arctype", "rate", "timed", "priority"}
_SILENT = _STRUCTURE | _LABELS | {"infiniteServer", "orientation", "tagged", "token", "tokenclass"}
"""Elements that are read, or whose loss does not matter."""
_FROM_A_PLACE = {
    "normal": ["from"],
    "inhibitor": ["inhibitors"],
    "inhibition": ["inhibitors"],
    "read": ["from", "to"],
    "test": ["from", "to"],
}
"""The keys of a transition that each kind of arc adds to."""


class PnmlReader:
    """`project` is plain data for the schema, and `losses` lists what could not be carried."""

    def __init__(self, content: bytes, encoding: str | None = None) -> None:
        root, self.losses = parse_xml(content, encoding)
        nets = list(root.iter("net"))
        if not nets:
            raise InputError("this is not PNML: it holds no <net>")
        self._net = nets[0]
        if len(nets) > 1:
            self.losses.append(f"only the first of the file's {len(nets)} nets was read")
        self._refuse_colours()
        self.losses += standardise(self._net)
        self._stochastic = StochasticReader(self._net, self.losses)
        self._nodes = {
            tag: [one for one in self._contents() if one.tag == tag] for tag in ("place", "transition", "arc")
        }
        if max(len(self._nodes["place"]), len(self._nodes["transition"])) > MOST_NODES:
            raise InputError(f"the net is past the limit of {MOST_NODES} places or transitions")
        self._names = {tag: self._name_all(tag) for tag in ("place", "transition")}
        self.project = self._read()

    def _contents(self) -> Iterator[Element]:
        pages = [self._net]
        for page in pages:
            pages += page.findall("page")
            yield from page

    def _refuse_colours(self) -> None:
        kind = self._net.get("type", "").rpartition("/")[2]
        marked = any(next(self._net.iter(tag), None) is not None for tag in _COLOURED)
        if marked or kind in ("symmetricnet", "highlevelnet", "pt-hlpng") or len(self._net.findall("token")) > 1:
            raise InputError(f"'{self._net.get('id')}' is a coloured net ({kind}); only place/transition nets are read")

    def _name_all(self, tag: str) -> dict[str, str]:
        """By id. Names are made unique, and a place's one word, so that expressions can use it."""
        names: dict[str, str] = {}
        taken = {TIME, CLOCK} if tag == "place" else set()
        needs_one_word = tag == "place" and not own_data(self._net)
        renamed = []
        for element in self._nodes[tag]:
            key = element.get("id", "")
            if not key or key in names:
                raise InputError(f"two {tag}s have the id '{key}'" if key else f"a {tag} has no id")
            given = (label_of(element, "name") or key)[:150]
            name = names[key] = free_name(one_word(given) if needs_one_word else given, taken)
            taken.add(name)
            if name != given:
                renamed.append(f"'{given}' to '{name}'")
        if renamed:
            self.losses.append(f"{tag}s were renamed: {some(renamed)}")
        return names

    def _by_name(self, tag: str) -> dict[str, Element]:
        return dict(zip(self._names[tag].values(), self._nodes[tag], strict=True))

    def _number(self, element: Element, tag: str, default: float) -> float:
        text = label_of(element, tag)
        try:
            number = default if text is None else float(text.rpartition(",")[2] if text[0].isalpha() else text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            self.losses.append(
                f"the {tag} of '{element.get('id')}', '{(text or '')[:60]}', is no number: {default:g} was used"
            )
            return default
        return number

    def _read(self) -> dict[str, Any]:
        places = self._by_name("place")
        transitions = {name: self._transition(one) for name, one in self._by_name("transition").items()}
        self._read_arcs(transitions)
        for name, place in places.items():
            self._limit(name, self._number(place, "capacity", 0), transitions)
        self._note_unread()
        own = own_data(self._net)
        net = {
            "kind": "net",
            "places": {name: self._number(one, "initialMarking", 0) for name, one in places.items()},
            "transitions": transitions,
            "layout": {f"{tag}s": self._positions(tag) for tag in self._names},
            "study": {"mission_time": 1000},
        }
        shared: dict[str, Any] = {}
        if not own and (unit := self._stochastic.time_unit):
            shared["time_unit"] = unit
            self.losses.append(f"PNML has no mission: 1000 {UNIT_NAMES[unit]}s were assumed")
        elif not own:
            self.losses.append("PNML has no time unit or mission: hours and a mission of 1000 h were assumed")
        shared |= {key: own.pop(key) for key in PROJECT_KEYS if key in own}
        title = label_of(self._net, "name") or self._net.get("id", "")
        return {"title": title, **shared, "models": {"net": {**net, **own}}}

    def _positions(self, tag: str) -> dict[str, tuple[float, float]]:
        found = {}
        for name, element in self._by_name(tag).items():
            if (position := element.find("graphics/position")) is not None:
                with suppress(KeyError, ValueError):
                    x, y = (float(position.attrib[axis]) for axis in "xy")
                    if abs(x) < 1e7 and abs(y) < 1e7:
                        found[name] = (x, y)
        return found

    def _transition(self, element: Element) -> dict[str, Any]:
        if own := own_data(element):
            return own
        if "distributionType" in properties_of(element):
            return self._stochastic.timing(element)
        rate = self._number(element, "rate", 1)
        priority = int(self._number(element, "priority", 0))
        timed = label_of(element, "timed")
        if timed == "true" or (timed is None and element.find("rate") is not None):
            return {"rate": rate, **({"servers": True} if label_of(element, "infiniteServer") == "true" else {})}
        return {"weight": rate, "priority": priority}

    def _read_arcs(self, transitions: dict[str, dict[str, Any]]) -> None:
        aliases = {one.get("id"): one.get("ref") for one in self._contents() if one.tag.startswith("reference")}
        places = self._names["place"]
        names = self._names["transition"]
        for arc in self._nodes["arc"]:
            source, target = (aliases.get(arc.get(end), arc.get(end)) for end in ("source", "target"))
            kind = (label_of(arc, "type") or label_of(arc, "arctype") or arc.get("type") or "normal").lower()
            if source in places and target in names:
                place = places[source]
                transition = transitions[names[target]]
                keys = _FROM_A_PLACE.get(kind, [])
            elif source in names and target in places:
                place = places[target]
                transition = transitions[names[source]]
                keys = [] if kind.startswith("inhibit") or kind == "reset" else ["to"]
            else:
                raise InputError(
                    f"arc '{arc.get('id')}' must join a place and a transition, but goes from '{source}' to '{target}'"
                )
            if not keys:
                self.losses.append(f"the {kind} arc '{arc.get('id')}' was left out")
            for key in keys:
                arcs = transition.setdefault(key, {})
                weight = self._number(arc, "inscription", 1)
                # Of two inhibitors from one place, the lighter decides.
                arcs[place] = (
                    min(arcs.get(place, weight), weight) if key == "inhibitors" else arcs.get(place, 0) + weight
                )
        for transition in transitions.values():
            if transition.pop("servers", False) and transition.get("from"):
                transition["rate"] = _rate_of_servers(transition["rate"], transition["from"])

    def _limit(self, place: str, capacity: float, transitions: dict[str, dict[str, Any]]) -> None:
        """A capacity becomes an inhibitor arc to each transition that could overfill the place."""
        for transition in transitions.values() if capacity > 0 else ():
            if (gain := transition.get("to", {}).get(place, 0) - transition.get("from", {}).get(place, 0)) > capacity:
                transition["guard"] = 0
            elif gain > 0:
                inhibitors = transition.setdefault("inhibitors", {})
                inhibitors[place] = min(inhibitors.get(place, math.inf), capacity - gain + 1)

    def _note_unread(self) -> None:
        children = [
            *self._contents(),
            *(child for elements in self._nodes.values() for one in elements for child in one),
        ]
        unread = Counter(f"<{child.tag}>" for child in children if child.tag not in _SILENT)
        tools = (child.get("tool") for child in children if child.tag == "toolspecific")
        unread += Counter(f"data of {tool}" for tool in tools if tool not in (TOOL, STOCHASTIC_TOOL))
        if unread:
            self.losses.append("left out: " + some([f"{what} ({count})" for what, count in unread.items()]))
        untimed = (
            one.find(tag) is None
            for one in self._nodes["transition"]
            for tag in ("rate", "timed", "toolspecific/property")
        )
        if self._nodes["transition"] and not own_data(self._net) and all(untimed):
            self.losses.append("the file gives no rates, so every transition is immediate")


def _rate_of_servers(rate: float, inputs: dict[str, float]) -> str:
    """With infinite servers, a transition fires as many times faster as it is enabled."""
    degrees = [name if weight == 1 else f"floor({name} / {weight:g})" for name, weight in inputs.items()]
    return f"{rate!r} * " + (degrees[0] if len(degrees) == 1 else f"min({', '.join(degrees)})")
