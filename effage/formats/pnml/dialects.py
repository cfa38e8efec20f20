"""PNML as PIPE, Storm and PM4Py each read it."""

import math
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement

from effage.base.problems import require_known
from effage.base.units import UNIT_NAMES
from effage.formats.names import free_name, one_word
from effage.formats.pnml.stochastic import STOCHASTIC_TOOL
from effage.formats.pnml.writer import GRAMMAR, PnmlWriter
from effage.laws.model import Law
from effage.net.model import Transition, constant_rate
from effage.net.placement import Point
from effage.project.model import Project


class _DialectWriter(PnmlWriter):
    """What the three share. They know a node by its id, so the id is its name."""

    weighs_inhibitors = False
    stand_in = "1 stands in as the rate or weight"

    def __init__(self, project: Project, name: str) -> None:
        super().__init__(project, name)
        self._ids: set[str] = set()

    def identify(self, page: Element, tag: str, name: str) -> str:
        self._ids.add(key := free_name(one_word(name), self._ids))
        return key

    def note_losses(self, untimed: list[str]) -> None:
        transitions = self.net.transitions.items()
        self.losses.append(
            f"{self.title} will not get the variables, observers, study or time unit, "
            f"which is the {UNIT_NAMES[self.project.time_unit]}"
        )
        self.note(f"{self.title} cannot be given the timing of {{}}: {self.stand_in}", untimed)
        self.note(
            f"{self.title} will not get the guard or settings of {{}}, so the net will behave differently",
            [name for name, one in transitions if one.guard is not None or one.assignments],
        )
        remembering = (name for name, one in transitions if one.memory or one.age is not None)
        self.note(
            f"{self.title} will not get the memory or age of {{}}",
            [name for name in remembering if constant_rate(self.net.transitions[name], self.scope) is None],
        )
        if not self.weighs_inhibitors:
            self.note(
                f"{self.title} ignores an inhibitor's weight, so one token will inhibit {{}}",
                [name for name, one in transitions if any(weight > 1 for weight in one.inhibitors.values())],
            )


class _Gspn(_DialectWriter):
    """Generalised stochastic nets: no page, labels in <value>, and tokens of the colour Default."""

    text_tag = "value"
    has_own_data = False  # PIPE takes any <toolspecific> in a transition for the name of a rate

    def frame(self) -> tuple[Element, Element, Element]:
        root = Element("pnml")
        element = SubElement(root, "net", id=one_word(self.name))
        return root, element, element

    def tokens(self, parent: Element, tag: str, count: int) -> None:
        self.label(parent, tag, f"Default,{count}")

    def timing(self, node: Element, transition: Transition) -> bool:
        rate = self.rate_or_weight(transition)
        immediate = transition.timing() == "immediate"
        # Without an exponent, which PIPE's expressions may not take.
        self.label(node, "rate", f"{Decimal(repr(1.0 if rate is None else rate)):f}")
        self.label(node, "timed", "false" if immediate else "true")
        self.priority(node, transition.priority + 1 if immediate else 0)
        return rate is not None

    def priority(self, node: Element, level: int) -> None:
        raise NotImplementedError


class _Pipe(_Gspn):
    title = "PIPE"

    def frame(self) -> tuple[Element, Element, Element]:
        root, element, page = super().frame()
        SubElement(element, "token", id="Default", enabled="true", red="0", green="0", blue="0")
        return root, element, page

    def node(self, page: Element, tag: str, name: str, at: Point) -> Element:
        node = super().node(page, tag, name, at)
        for label in node.findall("name"):
            SubElement(SubElement(label, "graphics"), "offset", x="-5", y="35")
        if tag == "place":
            self.label(node, "capacity", 0)
        else:
            self.label(node, "orientation", 0)
            self.label(node, "infiniteServer", "false")
        return node

    def priority(self, node: Element, level: int) -> None:
        self.label(node, "priority", max(level, 1))


class _Storm(_Gspn):
    title = "Storm"
    inhibitor = "inhibition"
    weighs_inhibitors = True

    def priority(self, node: Element, level: int) -> None:
        self.tokens(node, "priority", level)  # Storm cuts "Default," off this too, without looking


class _Pm4py(_DialectWriter):
    title = "PM4Py"
    stand_in = "no distribution was written"

    def frame(self) -> tuple[Element, Element, Element]:
        root = Element("pnml")
        element = SubElement(root, "net", id="net", type=f"{GRAMMAR}/pnmlcoremodel")
        self._ids |= {"net", "page"}
        self.label(element, "name", self.project.title or self.name)
        return root, element, SubElement(element, "page", id="page")

    def arc_type(self, arc: Element, *, inhibits: bool) -> None:
        if inhibits:
            self.label(arc, "arctype", self.inhibitor)

    def timing(self, node: Element, transition: Transition) -> bool:
        immediate = transition.timing() == "immediate"
        kind, numbers = ("IMMEDIATE", []) if immediate else self._distribution(transition)
        weight = self.scope.constant(transition.weight) if immediate else 1.0
        if not kind or weight is None:
            return False
        priority = transition.priority + 1 if immediate else 0
        properties = {"distributionType": kind, "priority": priority, "invisible": "false", "weight": weight}
        if numbers:
            properties["distributionParameters"] = ";".join(map(repr, numbers))
        tool = SubElement(node, "toolspecific", tool=STOCHASTIC_TOOL, version="0.2")
        for key, value in properties.items():
            SubElement(tool, "property", key=key).text = str(value)
        return True

    def _distribution(self, transition: Transition) -> tuple[str, list[float]]:
        """Its name, which is empty if PM4Py has none, and its parameters as scipy takes them."""
        delay = transition.delay
        if rate := constant_rate(transition, self.scope):
            return "EXPONENTIAL", [rate]
        if not isinstance(delay, Law):
            value = self.scope.constant(delay)
            return ("", []) if value is None else ("DETERMINISTIC", [value])
        given = {key: self.scope.constant(value) for key, value in delay.parameters().items()}
        match delay.law, given:
            case "uniform", {"low": float(low), "high": float(high)}:
                return "UNIFORM", [low, high - low]
            case "normal", {"mean": float(mean), "sd": float(sd)}:
                if given.keys() & {"low", "high"}:
                    self.losses.append("PM4Py will not get the truncation of normal delays")
                return "NORMAL", [mean, sd]
            case "lognormal", {"mu": float(mu), "sigma": float(sigma)} if mu < 700:
                return "LOGNORMAL", [sigma, 0.0, math.exp(mu)]
            case "gamma" | "erlang", {"shape": float(shape), "scale": float(scale)}:
                return "GAMMA", [shape, 0.0, scale]
            case "gamma" | "erlang", {"shape": float(shape), "rate": float(rate)} if rate:
                return "GAMMA", [shape, 0.0, 1 / rate]
        return "", []


DIALECTS: dict[str, type[PnmlWriter]] = {"standard": PnmlWriter, "pipe": _Pipe, "storm": _Storm, "pm4py": _Pm4py}


def writer_of(dialect: str | None) -> type[PnmlWriter]:
    key = "standard" if dialect is None else dialect.lower()
    require_known("dialect", key, DIALECTS)
    return DIALECTS[key]
