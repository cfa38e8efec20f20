"""The fields of the selected place, transition or arc."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout

from effage.base.problems import Place
from effage.base.spec import REMOVE, children
from effage.net.model import TIMINGS, Net, Transition
from effage_ui.editors.study_fields import time_field, times_field
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.form import Editing, Section, under
from effage_ui.widgets.law_field import LawField
from effage_ui.widgets.layout import Rows, card, column, grid, row
from effage_ui.widgets.parsers import amount, optional, or_expression, whole
from effage_ui.widgets.text import shorten

_TIMINGS = [
    ("immediate", "at once"),
    ("rate", "at a rate"),
    ("delay", "after a delay"),
    ("dates", "at dates"),
    ("cycle", "in a cycle"),
]
_GUARD = "It is enabled only while this is true, as in temperature >= 20."
_RATE = "It may use places, variables, t, and u, the time since it was enabled."
_AGE = "An age already survived: the delay is what remains of a life that is known to be longer."
_ARCS = {"from": "Tokens taken", "to": "Tokens given", "inhibitors": "Tokens that hold it back"}


class NetInspector(Section):
    def __init__(self, document: Editing, selected: Callable[[], Place | None], rename: Callable[[str], None]) -> None:
        super().__init__(document)
        self._selected, self._rename = selected, rename

    @property
    def net(self) -> Net:
        return self.document.project.of_kind(Net, self.document.model_name)

    def _place(self) -> Place:
        return "models", self.document.model_name, *(self._selected() or ("nothing",))

    def _strays(self, transition: Transition) -> list[Place]:
        parts = children(transition)
        return [(key, name) for key in _ARCS for name in parts[key] if name not in self.net.places]

    def shape(self) -> object:
        chosen = self.value(self._place)
        if isinstance(chosen, Transition):
            timings = [getattr(chosen, key) is None for key in TIMINGS]
            return (
                timings,
                list(chosen.assignments),
                list(self.net.variables),
                self._strays(chosen),
                self.document.project.time_unit,
            )
        return chosen is None, self._place()[2::2]

    def build(self) -> QLayout:
        chosen, place = self.value(self._place), self._place()
        if chosen is None:
            return column(card("", label("Select a place, a transition or an arc to edit it.", "faint")))
        if len(place) > 4:
            return column(
                card(
                    "Arc",
                    row(
                        label(_ARCS[str(place[4])]), self.bind(LineField("Weight", whole, width=10), self._place), None
                    ),
                )
            )
        name = self.bind(
            LineField("Name", width=22), under(self._place, "name"), read=lambda: self._place()[-1], write=self._rename
        )
        if not isinstance(chosen, Transition):
            tokens = self.bind(LineField("Tokens", whole, width=10), self._place)
            return column(card("Place", row("Name", name, "Tokens at the start", tokens, None)))
        timing = self.bind(
            Choice("Fires", _TIMINGS),
            under(self._place, "timing"),
            read=lambda: self.value(self._place).timing(),
            write=self._set_timing,
        )
        priority = self.bind(
            LineField("Priority", whole, width=4),
            under(self._place, "priority"),
            tip="Of those due together, the highest fires first.",
        )
        rows: Rows = [
            ["Name", row(name, "Fires", timing, "Priority", priority, None)],
            ["Guard", self._formula("Guard", "guard", tip=_GUARD, hint="always")],
            *self._timing_rows(chosen),
            *self._assignment_rows(chosen),
        ]
        for key, stray in self._strays(chosen):
            delete = button(
                f"Delete the arc to the unknown place {shorten(str(stray))}", partial(self._remove, key, stray)
            )
            rows.append([None, row(self.anchor(delete, under(self._place, key, stray)), None)])
        return column(card("", grid(rows, stretch=1)))

    def _formula(self, name: str, *keys: str, tip: str = "", hint: str = "", power: int = 0) -> LineField:
        unit = self.document.project.time_unit
        parse = or_expression(amount(unit, power))
        field = LineField(
            name, optional(parse) if hint else parse, hint=hint, unit={0: "", 1: unit, -1: f"per {unit}"}[power]
        )
        return self.bind(field, under(self._place, *keys), tip=tip)

    def _timing_rows(self, transition: Transition) -> Rows:
        tip = "Its clock stops, rather than starts again, when it is disabled."
        memory = partial(self.bind, where=under(self._place, "memory"), tip=tip)
        match transition.timing():
            case "rate":
                return [["Rate", row(self._formula("Rate", "rate", tip=_RATE, power=-1), memory(Tick("Memory")))]]
            case "delay":
                delay = self.part(LawField(self.document, under(self._place, "delay"), "Delay", is_time=True))
                return [
                    ["Delay", delay],
                    [
                        "From age",
                        row(self._formula("Age", "age", tip=_AGE, hint="new", power=1), memory(Tick("Memory"))),
                    ],
                ]
            case "dates":
                return [["Dates", times_field(self, "Dates", under(self._place, "dates"))]]
            case "cycle":
                every, first = (
                    time_field(self, "Cycle", under(self._place, "cycle", "every")),
                    time_field(self, "First date", under(self._place, "cycle", "from"), "one cycle"),
                )
                return [["Every", row(every, "from", first, None)]]
        return [
            ["Weight", self._formula("Weight", "weight", tip="Its share of the chance, among those of equal priority.")]
        ]

    def _assignment_rows(self, transition: Transition) -> Rows:
        rows: Rows = []
        for name in transition.assignments:
            field = self._formula(f"Sets {name}", "set", name, tip="random() is a draw from 0 to 1.")
            rows.append(
                [
                    f"Sets {shorten(name, 16)} to",
                    row(field, icon_button("close", f"Stop setting {name}", partial(self._remove, "set", name))),
                ]
            )
        if free := [name for name in self.net.variables if name not in transition.assignments]:
            choice = Choice("Also set", [(None, "Set a variable…"), *((name, name) for name in free)])
            rows.append([None, row(self.bind(choice, under(self._place, "also"), write=self._also_set), None)])
        return rows

    def _also_set(self, name: str | None) -> None:
        if name:
            self.put((*self._place(), "set", name), 0, "what a transition sets")

    def _remove(self, *keys: str | int) -> None:
        self.put((*self._place(), *keys), REMOVE, "a transition")

    def _set_timing(self, timing: str) -> None:
        transition, time = self.value(self._place), abs(self.net.study.mission_time) / 10 or 1.0
        starts: dict[str, Any] = {"delay": time, "rate": 1 / time, "dates": [time], "cycle": {"every": time}}
        new = {key: (getattr(transition, key) or starts[key]) if key == timing else None for key in TIMINGS}
        self.put(
            self._place(),
            {**children(transition), **new, "age": transition.age if timing == "delay" else None},
            "when a transition fires",
        )
