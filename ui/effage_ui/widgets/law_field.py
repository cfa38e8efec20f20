"""A field for a quantity: a number, an expression, or any law."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from PySide6.QtWidgets import QLayout

from effage.base.spec import REMOVE, changed, children
from effage.base.units import TimeUnit, parse_number
from effage.expressions.formula import Scope
from effage.factors.model import nominal_value, scope_of
from effage.laws.checks import check_quantity, extent
from effage.laws.model import DIMENSIONS, LAWS, Case, Conditional, Discrete, Inner, Law
from effage.laws.starting import starting_law
from effage_ui.widgets.controls import button, icon_button, label
from effage_ui.widgets.fields import Choice, LineField, Tick
from effage_ui.widgets.form import Editing, Section, Where, under
from effage_ui.widgets.layout import Item, Rows, column, grid, row
from effage_ui.widgets.parsers import amount, optional, or_expression
from effage_ui.widgets.text import shorten

_KINDS = [(None, "Fixed"), *((name, name.capitalize()) for name in LAWS)]
_MOST_ROWS = 30


class LawField(Section):
    """`name` tells this field from others. With `is_time` it reads times; else `unit` says what to show."""

    def __init__(
        self, document: Editing, where: Where, name: str, *, is_time: bool = False, unit: Callable[[], str] = str
    ) -> None:
        super().__init__(document)
        self._where, self._name, self._is_time, self._unit = where, name, is_time, unit

    def shape(self) -> object:
        law = self.value(self._where)
        sizes: list[object] = [len(part) for part in children(law).values() if isinstance(part, tuple)]
        is_table = isinstance(law, Conditional)
        sizes += self._models() if isinstance(law, Inner) else []
        return (
            type(law) if isinstance(law, Law) else None,
            sizes,
            is_table and (law.given, [*self.document.project.factors]),
        )

    def build(self) -> QLayout:
        law = self.value(self._where)
        tip = " ".join((type(law).__doc__ or "").replace("`", "").split()) if isinstance(law, Law) else ""
        kind = self.bind(
            Choice(f"{self._name}: law", _KINDS),
            under(self._where, "law") if not isinstance(law, Law) else self._where,
            tip=tip or "One value, or a law if it varies.",
            read=lambda: getattr(self.value(self._where), "law", None),
            write=self._change_kind,
        )
        if isinstance(law, Discrete):
            return column(row(kind, None), self._discrete(law))
        if isinstance(law, Conditional):
            return self._conditional(law, kind)
        if isinstance(law, Inner):
            model = self.bind(
                Choice(f"{self._name}: model", [(name, name) for name in self._models()]), under(self._where, "model")
            )
            interval = LineField(
                f"{self._name}: interval", optional(amount(self.document.project.time_unit)), width=11, hint="never"
            )
            interval.set_unit(self.document.project.time_unit)
            return row(kind, model, "inspected every", self.bind(interval, under(self._where, "interval")), None)
        if not isinstance(law, Law):
            return row(kind, self._formula(self._where, self._name, 1, 14), None)
        pairs: list[Item] = []
        for key, field in type(law).model_fields.items():
            if key != "law":
                where, blank = under(self._where, key), field.default is None
                write = partial(self._set_either, key) if key in law.either else None
                pairs += [
                    f"or {key}" if key in law.either[1:] else key,
                    self._formula(where, f"{self._name}: {key}", DIMENSIONS.get(key, 0), 11, blank, write),
                ]
        return grid([[kind, *pairs[:4]], *([None, *pairs[at : at + 4]] for at in range(4, len(pairs), 4))])

    def _scope(self) -> Scope:
        return scope_of(self.document.project.parameters, self.document.project.factors)

    def _models(self) -> list[str]:
        return [name for name in self.document.project.models if name != self.document.model_name]

    def _time_unit(self) -> TimeUnit | None:
        return self.document.project.time_unit if self._is_time else None

    def _formula(
        self,
        where: Where,
        name: str,
        power: int,
        width: int,
        blank: bool = False,
        write: Callable[[Any], None] | None = None,
    ) -> LineField:
        parse = or_expression(lambda text: amount(self._time_unit(), power)(text))
        field = LineField(name, optional(parse) if blank else parse, width=width)

        def show_unit() -> None:
            unit = self._time_unit() or self._unit()
            field.set_unit({1: unit, -1: unit and f"/{unit}", 0: ""}[power])

        self.keep(show_unit)
        return self.bind(field, where, write=write, tip="A number, or an expression of parameters and factors.")

    def _set_either(self, key: str, value: float | str | None) -> None:
        law = self.value(self._where)
        cleared = {} if value is None else dict.fromkeys(law.either)
        self.put(self._where(), {**children(law), **cleared, key: value}, self._name)

    def _change_kind(self, kind: str | None) -> None:
        old, scope = self.value(self._where), self._scope()
        if kind != getattr(old, "law", None):
            reach = None if any(check_quantity(old, scope, ())) else extent(old, scope)
            self.put(self._where(), starting_law(kind, reach, old, next(iter(self._models()), "model")), self._name)

    def _discrete(self, law: Discrete) -> QLayout:
        if len(law.values) > _MOST_ROWS:
            return row(label(f"{len(law.values)} values", "faint"), None)
        rows: Rows = [["Value", "Probability"]]
        for at in range(max(len(law.values), len(law.probabilities))):
            value = self._formula(under(self._where, "values", at), f"{self._name}: value {at + 1}", 1, 12)
            chance = self._formula(under(self._where, "probabilities", at), f"{self._name}: probability {at + 1}", 0, 9)
            rows.append(
                [value, chance, icon_button("close", f"{self._name}: delete value {at + 1}", partial(self._drop, at))]
            )
        return column(grid(rows, headed=True), row(button("Add a value", self.attempt(self._add_value), "plus"), None))

    def _drop(self, at: int) -> None:
        law = self.value(self._where)
        lists = {
            key: (*items[:at], *items[at + 1 :]) for key in ("values", "probabilities") if (items := getattr(law, key))
        }
        self.put(self._where(), changed(law, **lists), self._name)

    def _add_value(self) -> None:
        law = self.value(self._where)
        values = (*law.values, law.values[-1] if law.values else 0.0)
        self.put(self._where(), changed(law, values=values, probabilities=(*law.probabilities, 0.0)), self._name)

    def _conditional(self, law: Conditional, kind: Choice) -> QLayout:
        own = self._where()
        ticks: list[Item] = []
        for name in dict.fromkeys([*self.document.project.factors, *law.given]):
            if own[:3] != ("factors", name, "value") or name in law.given:
                tick = Tick(shorten(name, 20), f"{self._name}: given {name}")
                read, write = partial(law.given.__contains__, name), partial(self._set_given, name)
                ticks.append(self.bind(tick, under(self._where, "given"), read=read, write=write))
        cases: list[Item] = []
        for at in range(min(len(law.cases), _MOST_ROWS)):
            where, name = under(self._where, "cases", at), f"{self._name}: case {at + 1}"
            parts: list[Item] = []
            for number, parent in enumerate(law.given):
                field = self.bind(LineField(f"{name}: {parent}", parse_number, width=8), under(where, "when", number))
                parts += [label(f"{'and' if number else 'When'} {shorten(parent, 20)} is", "heading"), field]
            delete = icon_button("close", f"{name}: delete", partial(self._drop_case, at))
            inner = column(
                self.part(LawField(self.document, under(where, "then"), name, is_time=self._is_time, unit=self._unit))
            )
            inner.setContentsMargins(24, 0, 0, 4)
            cases += [row(*parts, delete, None), inner]
        if len(law.cases) > _MOST_ROWS:
            cases.append(label(f"… and {len(law.cases) - _MOST_ROWS} more cases", "faint"))
        add = self.anchor(button("Add a case", self.attempt(self._add_case), "plus"), under(self._where, "cases"))
        return column(
            row(kind, label("on" if ticks else "on another factor: add one first"), *ticks, None),
            *cases,
            row(add, None),
        )

    def _parent_values(self, name: str) -> list[float]:
        project = self.document.project
        if name not in project.factors:
            return [0.0]
        factor = project.factors[name]
        listed = factor.value.values if isinstance(factor.value, Discrete) else ()
        values = [factor.clamp(x) for x in map(Scope(project.parameters).constant, listed) if x is not None]
        return list(dict.fromkeys(values))[:_MOST_ROWS] or [nominal_value(factor, project.parameters)]

    def _set_given(self, name: str, on: bool) -> None:
        """The cases split along a new parent, or merge without one, so that no law is typed twice."""
        law = self.value(self._where)
        kept = [at for at, parent in enumerate(law.given) if parent != name]
        cases: dict[tuple[float, ...], Case] = {}
        for case, extra in product(law.cases, [(x,) for x in self._parent_values(name)] if on else [()]):
            when = (*(case.when[at] for at in kept if at < len(case.when)), *extra)
            cases.setdefault(when, changed(case, when=when))
        given = (*(law.given[at] for at in kept), *[name] * on)
        self.put(self._where(), changed(law, given=given, cases=tuple(cases.values())), self._name)

    def _drop_case(self, at: int) -> None:
        self.put((*self._where(), "cases", at), REMOVE, self._name)

    def _add_case(self) -> None:
        law = self.value(self._where)
        taken = {case.when for case in law.cases}
        missing = (when for when in product(*map(self._parent_values, law.given)) if when not in taken)
        case = Case(when=next(missing, (0.0,) * len(law.given)), then=law.cases[-1].then if law.cases else 0.0)
        self.put((*self._where(), "cases", len(law.cases)), case, self._name)
