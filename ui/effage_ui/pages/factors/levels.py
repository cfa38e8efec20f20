"""A factor that is one of a few kinds: its levels, and the share of each."""

from PySide6.QtWidgets import QLayout

from effage import InputError
from effage.base.spec import changed
from effage.base.units import shorten
from effage.factors.levels import shares_of, with_level, with_share
from effage.factors.model import Factor
from effage.laws.model import Case, Conditional
from effage_ui.pages.deleting import delete_after_asking
from effage_ui.widgets.controls import icon_button
from effage_ui.widgets.fields.editors import CheckBox, LineField, show_share
from effage_ui.widgets.fields.form import PlacedSection, Section, Where, under
from effage_ui.widgets.fields.parsers import share
from effage_ui.widgets.laws.cases import CaseTable
from effage_ui.widgets.laws.quantity import QuantitySection
from effage_ui.widgets.layout import Item, Rows, column, grid

_SHARE = "Such as 60% or 1/3. The kinds after it make up the rest, so give them in order."


def _factor_at(section: Section, law: Where) -> Factor:
    """The factor, with the law at a place within its value as its whole value."""
    factor: Factor = section.document.project.factors[str(law()[1])]
    return changed(factor, value=section.value(law))


def _share_field(section: Section, law: Where, index: int, name: str) -> LineField:
    def level() -> str:
        return next(iter((_factor_at(section, law).levels or ())[index:]), "")

    def write(chance: float) -> None:
        section.put(law(), with_share(_factor_at(section, law), level(), chance).value, name)

    def read() -> float | None:
        return (shares_of(_factor_at(section, law)) or {}).get(level())

    field = LineField(name, share, unit="%", width=10, show=show_share)
    return section.bind(field, under(law, "probabilities", index), tip=_SHARE, read=read, write=write)


class _Shares(QuantitySection):
    """Those of one case, or a table of cases."""

    def shape(self) -> object:
        return _factor_at(self, self.where).levels, isinstance(self.held, Conditional)

    def build(self) -> QLayout:
        if isinstance(self.held, Conditional):
            return column(self.part(CaseTable(self)))
        levels = enumerate(_factor_at(self, self.where).levels or ())
        return grid(
            [[shorten(one, 24), _share_field(self, self.where, at, f"{self.name}: {one}")] for at, one in levels]
        )


class LevelsEditor(PlacedSection):
    held: Factor

    def _depends(self) -> bool:
        return isinstance(self.held.value, Conditional)

    def shape(self) -> object:
        return len(self.held.levels or ()), self._depends(), len(self.document.project.factors)

    def build(self) -> QLayout:
        rows: Rows = [["Kind", "" if self._depends() else "Share"]]
        rows += map(self._row, range(len(self.held.levels or ())))
        self._new = LineField("New kind", width=34, hint="Another kind…")
        self._new.returnPressed.connect(self.attempt(self._add))
        add = self.anchor(icon_button("plus", "Add the kind", self.attempt(self._add)), self.at("levels"))
        items: list[Item] = [grid([*rows, [self._new, None, add]], headed=True)]
        if self._depends() or len(self.document.project.factors) > 1:
            tick = CheckBox("The shares depend on another factor")
            items.append(self.bind(tick, self.at("value"), read=self._depends, write=self._set_depending))
        if self._depends():
            items.append(self.part(_Shares(self.document, self.at("value"), "Shares")))
        return column(*items)

    def _row(self, index: int) -> list[Item]:
        where = self.at("levels", index)
        name = LineField(f"Kind {index + 1}", width=34)
        self.bind(name, where, write=lambda text: self.document.rename(where(), text))
        chance = None if self._depends() else _share_field(self, self.at("value"), index, f"Kind {index + 1}: share")
        delete = icon_button("close", f"Delete kind {index + 1}", self.attempt(self._delete, where))
        return [name, chance, delete]

    def _add(self) -> None:
        level = self._new.text().strip()
        if not level or level in (self.held.levels or ()):
            self._new.setFocus()
            raise InputError(f"there is already a kind '{level}'" if level else "type the new kind first")
        self.document.edit(f"Add {level}", lambda project: project.set(self.where(), with_level(self.held, level)))
        self._new.setFocus()

    def _delete(self, where: Where) -> None:
        delete_after_asking(self, where(), self.value(where), "These name it, and are deleted too:")

    def _set_depending(self, on: bool) -> None:
        law = self.held.value
        if on:
            law = Conditional(given=(), cases=(Case(when=(), then=law),))
        while not on and isinstance(law, Conditional):
            law = law.cases[0].then if law.cases else next(iter(self.held.levels or ()), "")
        self.put((*self.where(), "value"), law, "what the shares depend on")
