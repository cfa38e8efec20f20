"""Rearranging a system's blocks."""

from dataclasses import dataclass

from effage.base.problems import InputError
from effage.base.validation import validate
from effage.system.model import Block, System


@dataclass(eq=False)
class _MutableBlock:
    key: str
    at_least: int | None
    members: list["str | _MutableBlock"]

    def closed(self) -> Block:
        members = [one if isinstance(one, str) else one.closed() for one in self.members]
        return validate(Block, {self.key: members, "at_least": self.at_least})


class Arrangement:
    """A structure to rearrange. Blocks are numbered from 0 for the whole, each before its members."""

    def __init__(self, model: System) -> None:
        self._blocks: list[_MutableBlock] = []
        whole = model.whole()
        self._open(Block(series=(whole,)) if isinstance(whole, str) else whole)

    def _open(self, block: Block) -> _MutableBlock:
        self._blocks.append(opened := _MutableBlock(block.key, block.at_least, []))
        opened.members = [one if isinstance(one, str) else self._open(one) for one in block.members]
        return opened

    def __len__(self) -> int:
        return len(self._blocks)

    def structure(self) -> Block:
        return self._blocks[0].closed()

    def block(self, number: int) -> Block:
        return self._blocks[number].closed()

    def _item(self, item: str | int) -> "str | _MutableBlock":
        return item if isinstance(item, str) else self._blocks[item]

    def home(self, item: str | int) -> int | None:
        """The block that a part, or another block, stands in."""
        return next((at for at, block in enumerate(self._blocks) if self._item(item) in block.members), None)

    def move(self, item: str | int, number: int) -> None:
        outer: int | None = number
        while outer is not None:
            if outer == item:
                raise InputError("a block cannot stand inside itself")
            outer = self.home(outer)
        for block in self._blocks:
            block.members = [one for one in block.members if one != self._item(item)]
        self._blocks[number].members.append(self._item(item))

    def add_block(self) -> None:
        self._blocks.append(block := _MutableBlock("parallel", None, []))
        self._blocks[0].members.append(block)

    def dissolve(self, number: int) -> None:
        """Its members take its place."""
        block = self._blocks[number]
        members = self._blocks[self.home(number) or 0].members
        members[members.index(block) : members.index(block) + 1] = block.members

    def set_kind(self, number: int, key: str, at_least: int = 2) -> None:
        self._blocks[number].key = key
        self._blocks[number].at_least = at_least if key == "of" else None
