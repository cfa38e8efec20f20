"""How often an inspection reports the wrong state: as one share of wear that is missed, or as a table of chances."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.base.spec import changed
from effage.base.units import shorten
from effage.component.edits import missed_share, with_missed_share
from effage_ui.pages.interview.base import ComponentPage
from effage_ui.widgets.controls import label
from effage_ui.widgets.fields.editors import CheckBox, LineField, show_share
from effage_ui.widgets.fields.parsers import parse_chance, parse_missed
from effage_ui.widgets.layout import Rows, column, grid, row

_MOST_STATES = 12
_MISSED = (
    "Such as 1/3, 20%, 'rarely' or 'usually right'. A unit in any worn state is then reported as being in the first."
)
_CHANCE = "Such as 0.2, 20% or 1/3. The chance of the right report makes up the rest."


class WrongReports(ComponentPage):
    """A part of the policy's page."""

    def _is_imperfect(self) -> bool:
        """Whether the table shows: one share of missed wear needs none."""
        chances = [state.reported for state in self.model.states]
        return any(chances) and (bool(chances[0]) or missed_share(self.model) is None)

    def shape(self) -> object:
        return self._is_imperfect()

    def build(self) -> QLayout:
        if len(self.model.working_states()) < 2 and not self._is_imperfect():
            return column()
        missed = self.bind(
            LineField("Share of wear missed", parse_missed, unit="%", width=10, hint="varies", show=show_share),
            self.at("policy", "missed"),
            tip=_MISSED,
            read=lambda: missed_share(self.model),
            write=lambda chance: self.put(self.place(), with_missed_share(self.model, chance), "what is missed"),
        )
        tick = self.bind(
            CheckBox("It can mistake one state for another", "Imperfect inspection"),
            self.at("policy", "imperfect"),
            read=self._is_imperfect,
            write=self._set_imperfect,
        )
        top = row("An inspection overlooks wear", missed, "of the time", None, tick)
        return column(top, self._table()) if self._is_imperfect() else column(top)

    def _table(self) -> QLayout:
        names = [state.name for state in self.model.working_states()]
        if len(names) > _MOST_STATES:
            return row(label(f"The table of chances is shown for up to {_MOST_STATES} states.", "faint"))
        rows: Rows = [["Chance of reporting", *(shorten(name, 14) for name in names)]]
        for index, true in enumerate(names):
            rows.append([f"when truly {shorten(true, 18)}"])
            for name in names:
                field = LineField(f"{true} reported as {name}", parse_chance, width=9, show=show_share)
                read = partial(self._chance_of, index, name)
                write = partial(self._set_chance, index, name)
                where = self.at("states", index, "reported")
                rows[-1].append(self.bind(field, where, tip=_CHANCE, read=read, write=write))
        return grid(rows, headed=True)

    def _set_imperfect(self, on: bool) -> None:
        states = [
            changed(state, reported=self.model.reports(state) if on and not state.failed else None)
            for state in self.model.states
        ]
        self.put((*self.place(), "states"), states, "how sure inspections are")

    def _chance_of(self, index: int, name: str) -> float:
        return self.model.reports(self.model.states[index]).get(name, 0.0)

    def _set_chance(self, index: int, name: str, chance: float) -> None:
        state = self.model.states[index]
        chances = {one: self._chance_of(index, one) for one in self.model.state_names()} | {name: chance}
        if name != state.name:
            chances[state.name] = max(0.0, round(1 - sum(x for one, x in chances.items() if one != state.name), 12))
        self.put((*self.place(), "states", index, "reported"), {one: x for one, x in chances.items() if x}, "a chance")
