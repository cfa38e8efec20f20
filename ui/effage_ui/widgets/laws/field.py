"""A field for a quantity: a number, an expression, or any law."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLayout

from effage import InputError
from effage.base.spec import children
from effage.factors.model import scope_of
from effage.laws.checks import check_quantity, extent
from effage.laws.model import DIMENSIONS, LAWS, Conditional, Discrete, Inner, Law
from effage.laws.starting import starting_law
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Section, Where
from effage_ui.widgets.fields.parsers import amount, optional
from effage_ui.widgets.laws.cases import CaseTable
from effage_ui.widgets.laws.discrete import DiscreteTable
from effage_ui.widgets.laws.quantity import QuantitySection
from effage_ui.widgets.layout import Item, Stretched, at_top, column, grid, in_rows, row

_KINDS = [(None, "Fixed"), *((name, name.capitalize()) for name in LAWS)]


class LawField(QuantitySection):
    def shape(self) -> object:
        law = self.held
        return type(law) if isinstance(law, Law) else None, isinstance(law, Inner) and self._other_models()

    def build(self) -> QLayout:
        law = self.held
        kind = self._kind(law)
        if not isinstance(law, Law):
            return row(kind, self.formula(self.where, self.name, width=14), None)
        if isinstance(law, Discrete):
            table = DiscreteTable(self.document, self.where, self.name, is_time=self.is_time, unit=self.unit)
            return row(at_top(kind), Stretched(self.part(table)))
        if isinstance(law, Conditional):
            return column(row(kind, None), self.part(CaseTable(self)))
        if isinstance(law, Inner):
            return row(kind, *self._inner_model(), None)
        first, *others = in_rows(self._parameters(law), 4)
        return grid([[kind, *first], *([None, *line] for line in others)])

    def _kind(self, law: object) -> Choice:
        where = self.at("law")
        tip = "One value, or a law if it varies."
        if isinstance(law, Law):
            where = self.where
            tip = " ".join((law.__doc__ or tip).replace("`", "").split())
        kind = Choice(f"{self.name}: law", _KINDS)
        return self.bind(kind, where, tip=tip, read=lambda: getattr(self.held, "law", None), write=self._change_kind)

    def _parameters(self, law: Law) -> list[Item]:
        """Each one's caption, and then its field."""
        items: list[Item] = []
        for key, info in type(law).model_fields.items():
            if key != "law":
                field = self.formula(
                    self.at(key),
                    f"{self.name}: {key}",
                    power=DIMENSIONS.get(key, 0),
                    may_be_blank=info.default is None,
                    write=partial(self._set_either, key) if key in law.either else None,
                )
                items += [f"or {key}" if key in law.either[1:] else key, field]
        return items

    def _inner_model(self) -> list[Item]:
        model = Choice(f"{self.name}: model", [(name, name) for name in self._other_models()])
        interval = LineField(
            f"{self.name}: interval", optional(lambda text: amount(self.time_unit)(text)), width=11, hint="never"
        )
        self.keep(lambda: interval.set_time_unit(self.time_unit))
        self.bind(model, self.at("model"))
        self.bind(interval, self.at("interval"), tip="If that model is a component.")
        return [model, "inspected every", interval]

    def _other_models(self) -> list[str]:
        return [name for name in self.document.project.models if name != self.document.model_name]

    def _set_either(self, key: str, value: float | str | None) -> None:
        cleared = {} if value is None else dict.fromkeys(self.held.either)
        self.replace({**children(self.held), **cleared, key: value})

    def _change_kind(self, kind: str | None) -> None:
        old = self.held
        project = self.document.project
        models = self._other_models()
        if kind == getattr(old, "law", None):
            return
        if kind == "model" and not models:
            raise InputError("this needs another model in the project: see Model › Add a model")
        if isinstance(old, Conditional) and len(old.cases) == 1:
            old = old.cases[0].then  # the law that it was made from
            if kind == getattr(old, "law", None):
                self.replace(old)
                return
        scope = scope_of(project.parameters, project.factors)
        reach = None if any(check_quantity(old, scope, ())) else extent(old, scope)
        self.replace(starting_law(kind, reach, old, *models[:1]))


def law_field(section: Section, where: Where, name: str, unit: Callable[[], str] | None = None) -> LawField:
    """As a part of `section`. With no `unit`, it is a time."""
    return section.part(LawField(section.document, where, name, is_time=unit is None, unit=unit or str))
