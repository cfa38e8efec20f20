"""Editing a scale: its range, and its words on a canvas and as numbers."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

from PySide6.QtWidgets import QLayout

from effage import InputError, Project
from effage.base.problems import Place
from effage.base.spec import changed
from effage.fuzzy.sets import PARAMETERS, FuzzySet, Scale, Shape, UsualShape
from effage.project.editing.scales import divide, fill_blanks, move_range_end, partition_words
from effage_ui.pages.deleting import confirm_loss, delete_after_asking
from effage_ui.widgets.canvases.sets_canvas import SetsCanvas
from effage_ui.widgets.controls import button, icon_button
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import Editing, PlacedSection, Where, complaining, under
from effage_ui.widgets.fields.parsers import amount
from effage_ui.widgets.layout import Item, column, grid, row
from effage_ui.widgets.text import tooltip

_SHAPES = [(shape, shape.capitalize()) for shape in get_args(UsualShape)]
_ESTIMATE = PARAMETERS["triangle"]
_COLUMNS = {2: (0, 1), 3: (0, 1, 3), 4: (0, 1, 2, 3)}
"""Which of the four columns of numbers a shape fills, by how many parameters it has."""
_UP_TO = 4
"""The column that only shapes with four parameters need."""
_LOSS = "These rules depend on it, and are deleted too:"


class _ScaleSection(PlacedSection):
    def __init__(self, document: Editing, where: Where, unit: Callable[[], str], is_time: bool) -> None:
        super().__init__(document, where)
        self.is_time = is_time
        self.unit: Callable[[], str] = (lambda: self.time_unit) if is_time else unit

    @property
    def scale(self) -> Scale:
        return self.held or Scale()

    def number_field(self, name: str, hint: str = "") -> LineField:
        def parse(text: str) -> Any:
            return amount(self.time_unit if self.is_time else None)(text)

        field = LineField(name, parse, width=13 if self.is_time else 11, hint=hint)
        self.keep(lambda: field.set_time_unit(self.time_unit) if self.is_time else field.set_unit(self.unit()))
        return field

    def refill(self, project: Project) -> Project:
        return fill_blanks(project, self.document.model_name)


class SetsEditor(_ScaleSection):
    def __init__(
        self,
        document: Editing,
        where: Where,
        title: Callable[[], str],
        unit: Callable[[], str] = str,
        *,
        is_time: bool = False,
    ) -> None:
        super().__init__(document, where, unit, is_time)
        self._title = title

    def build(self) -> QLayout:
        canvas = self._canvas = SetsCanvas()
        canvas.setToolTip(tooltip(canvas.HELP))
        canvas.setFixedHeight(168)
        canvas.reshaped.connect(self._reshape)
        self.keep(lambda: canvas.show_scale(self.scale, self._title() + (f" ({self.unit()})" if self.unit() else "")))
        ends = [
            self.bind(self.number_field(name), self.at("range", end), write=partial(self._move_end, end))
            for end, name in enumerate(("Range from", "Range to"))
        ]
        counts: list[Item] = []
        for count in range(2, 8):
            tip = f"Replace the words by {count} evenly spaced ones."
            counts.append(one := button(str(count), self.attempt(self._divide, count), tip=tip))
            one.setAccessibleName(f"Divide into {count}")
        tools = row("Range", ends[0], "to", ends[1], None, "Divide into", row(*counts, spacing=3))
        return column(tools, canvas, self.part(_WordRows(self.document, self.where, self.unit, self.is_time)))

    def show_histogram(self, bars: list[tuple[float, float, float]]) -> None:
        self._canvas.histogram = bars
        self._canvas.update()

    def _reshape(self, word: str, shape: FuzzySet, gesture: object) -> None:
        with complaining(self.document):
            self.put((*self.where(), "sets", word), shape, f"the set {word}", gesture)

    def _move_end(self, end: int, value: float) -> None:
        self.document.edit(
            "Change the range",
            lambda project: move_range_end(project, self.where(), end, value),
            everyone=self.where()[0] == "factors",
        )

    def _divide(self, count: int) -> None:
        place = self.where()
        words = partition_words(self.scale, place, count)
        going = [(*place, "sets", word) for word in self.scale.sets if word not in words]
        if confirm_loss(self, self.document.project, going, f"Replace the words by {', '.join(words)}?", _LOSS):
            self.document.edit(f"Divide into {count} words", lambda project: self.refill(divide(project, place, count)))


class _WordRows(_ScaleSection):
    def shape(self) -> object:
        return [shape.shape for shape in self.scale.sets.values()]

    def build(self) -> QLayout:
        headings: list[Item] = ["Word", "Shape" if self.scale.sets else "", "At least", "Typically", "up to", "At most"]
        rows = [headings, *map(self._word_row, range(len(self.scale.sets))), self._new_row()]
        if all(len(PARAMETERS[shape.shape]) < 4 for shape in self.scale.sets.values()):
            for cells in rows:
                del cells[_UP_TO]
        return grid(rows, headed=True, stretch=0)

    def _word_row(self, index: int) -> list[Item]:
        where = partial(self._place, index)
        shape = self.scale.sets[self._word(index)]
        name = LineField(f"Word {index + 1}")
        name.setMinimumWidth(90)
        self.bind(name, where, read=partial(self._word, index), write=lambda text: self.document.rename(where(), text))
        options: list[tuple[str, str]] = list(_SHAPES)
        if shape.is_curve:
            options.append((shape.shape, shape.shape.replace("_", " ").capitalize()))
        kind = Choice(f"Word {index + 1}: shape", options)
        self.bind(kind, under(where, "shape"), write=partial(self._change_shape, index))
        keys = PARAMETERS[shape.shape]
        columns = (1, 3) if shape.shape == "gaussian" else _COLUMNS[len(keys)]
        numbers: list[Item] = [None, None, None, None]
        for at, key in enumerate(keys):
            numbers[columns[at]] = self._parameter(index, at, key)
        delete = icon_button("close", f"Delete word {index + 1}", self.attempt(self._delete, index))
        return [name, kind, *numbers, delete]

    def _new_row(self) -> list[Item]:
        self._new_name = LineField("New word", hint="Another word…" if self.scale.sets else "A word, such as High…")
        self._new_numbers = [self.number_field(f"New word: {key}", key) for key in _ESTIMATE]
        for field in (self._new_name, *self._new_numbers):
            field.refused.connect(self.document.complain)
        least, usual, most = self._new_numbers
        most.returnPressed.connect(self.attempt(self._add))
        add = self.anchor(icon_button("plus", "Add the word", self.attempt(self._add)), self.at("sets"))
        return [self._new_name, None, least, usual, None, most, add]

    def _word(self, index: int) -> str:
        return next(iter(list(self.scale.sets)[index:]), "")

    def _place(self, index: int) -> Place:
        return *self.where(), "sets", self._word(index)

    def _parameter(self, index: int, at: int, key: str) -> LineField:
        field = self.number_field(f"Word {index + 1}: {key}")
        if key == "spread":
            self.keep(lambda: field.set_unit("sd"))
        elif self.scale.sets[self._word(index)].is_curve:  # the columns' headings do not fit it
            self.keep(lambda: field.set_unit(key))
        where = under(partial(self._place, index), "params", at)
        return self.bind(field, where, tip=f"{key.capitalize()}.", write=partial(self._set_parameter, index, at))

    def _set_parameter(self, index: int, at: int, value: float) -> None:
        shape = self.scale.sets[self._word(index)]
        count = len(PARAMETERS[shape.shape])
        params = [*shape.params, *[value] * count][:count]  # a faulty file may give too few, or too many
        params[at] = value
        self.put((*self._place(index), "params"), params, f"the set {self._word(index)}")

    def _change_shape(self, index: int, kind: Shape) -> None:
        shape = self.scale.sets[self._word(index)]
        self.put(
            self._place(index), changed(shape, shape=kind) if shape.fault() else shape.reshaped(kind), "a set's shape"
        )

    def _delete(self, index: int) -> None:
        delete_after_asking(self, self._place(index), f"the word {self._word(index)}", _LOSS, self.refill)

    def _add(self) -> None:
        word = self._new_name.text().strip()
        if not word or word in self.scale.sets:
            self._new_name.setFocus()
            raise InputError(f"there is already a word '{word}'" if word else "type the new word first")
        for field, key in zip(self._new_numbers, _ESTIMATE, strict=True):
            if not field.text().strip():
                field.setFocus()
                raise InputError(f"say how much '{word}' is {key}")
        shape = {"shape": "triangle", "params": [field.value() for field in self._new_numbers]}
        place = (*self.where(), "sets", word)
        self.document.edit(f"Add the word {word}", lambda project: self.refill(project.set(place, shape)))
        self._new_name.setFocus()
