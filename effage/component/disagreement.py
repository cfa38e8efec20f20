"""Where another expert's answer differs, even if their words do."""

from collections.abc import Mapping

from effage.fuzzy.grid import Cell, CellIndex
from effage.fuzzy.rules import RuleBase
from effage.fuzzy.sets import Scale


def _nearest_word(scale: Scale, value: float) -> str:
    def distance(word: str) -> tuple[float, float]:
        _, start, end, _ = scale.sets[word].corners
        return max(start - value, value - end, 0), abs(scale.sets[word].peak - value)

    return min((word for word, shape in scale.sets.items() if not shape.fault()), key=distance, default="")


class Disagreement:
    """Compares by meaning: a cell is the typical values of its words, and an answer is its typical value."""

    def __init__(self, mine: RuleBase, theirs: RuleBase, nominal: Mapping[str, float]) -> None:
        self._mine = mine
        self._theirs = theirs
        self._nominal = nominal
        self._index = CellIndex(theirs.rules)
        self._asked = theirs.used_inputs()

    def answer(self, cell: Cell, my_word: str) -> str | None:
        """Their word for the cell, if it is nearer to another of my words than to the one that I gave."""
        shapes = {name: self._mine.inputs[name].sets[word] for name, word in cell.items()}
        point = {**self._nominal, **{name: shape.peak for name, shape in shapes.items() if not shape.fault()}}
        their_cell = {name: _nearest_word(self._theirs.inputs[name], point.get(name, 0)) for name in self._asked}
        covering = self._index.covering(their_cell)
        if not covering:
            return None
        rule = self._theirs.rules[covering[0]]
        shape = self._theirs.output.sets.get(rule.then)
        if shape is None or shape.fault() or rule.assumed or rule.then_not:
            return None
        return None if _nearest_word(self._mine.output, shape.peak) == my_word else rule.then
