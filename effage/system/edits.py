"""What a system names, the one that editing starts from, one in another time unit, and rearranging its blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from effage.base.problems import InputError, Place
from effage.base.references import Reference
from effage.base.spec import changed
from effage.base.validation import validate
from effage.factors.model import Factors
from effage.factors.references import quantity_references
from effage.laws.model import scaled
from effage.system.model import LIMITED, Block, System, SystemStudy, walk


def starting_system() -> System:
    """In hours."""
    return System(kind="system", study=SystemStudy(mission_time=87600))


def system_references(model: System, factors: Factors, place: Place) -> Iterator[Reference]:
    for where, quantity in model.quantities().items():
        yield from quantity_references(quantity, factors, (*place, *where))
    for where, node in walk(model.structure, (*place, "structure")) if model.structure else ():
        if isinstance(node, str):
            yield Reference((*place, "parts", node), where, owner=where)
    for key in LIMITED:
        for name in model.policy.limits(key):
            where = (*place, "policy", key, "age_limits", name)
            yield Reference((*place, "parts", name), where, "key", where)


def system_in_other_unit(model: System, factor: float) -> System:
    parts = {
        name: changed(part, life=scaled(part.life, factor), duration=scaled(part.duration, factor))
        for name, part in model.parts.items()
    }
    policy, study = model.policy, model.study
    new: dict[str, Any] = {
        key: changed(getattr(policy, key), age_limits={name: x * factor for name, x in policy.limits(key).items()})
        for key in LIMITED
        if getattr(policy, key)
    }
    if overhaul := new.get("overhaul"):
        times = tuple(time * factor for time in overhaul.at)
        new["overhaul"] = changed(overhaul, at=times, duration=scaled(overhaul.duration, factor))
    new |= {"failure_duration": scaled(policy.failure_duration, factor), "discount_rate": policy.discount_rate / factor}
    study = changed(study, mission_time=study.mission_time * factor, step=study.step and study.step * factor)
    return changed(model, parts=parts, policy=changed(policy, **new), study=study)


@dataclass(eq=False)
class _Open:
    key: str
    at_least: int | None
    members: list["str | _Open"]

    def closed(self) -> Block:
        members = [one if isinstance(one, str) else one.closed() for one in self.members]
        return validate(Block, {self.key: members, "at_least": self.at_least})


class Arrangement:
    """A structure to rearrange. Blocks are numbered from 0 for the whole, each before its members."""

    def __init__(self, model: System) -> None:
        self._blocks: list[_Open] = []
        whole = model.whole()
        self._open(Block(series=(whole,)) if isinstance(whole, str) else whole)

    def _open(self, block: Block) -> _Open:
        self._blocks.append(opened := _Open(block.key, block.at_least, []))
        opened.members = [one if isinstance(one, str) else self._open(one) for one in block.members]
        return opened

    def __len__(self) -> int:
        return len(self._blocks)

    def structure(self) -> Block:
        return self._blocks[0].closed()

    def block(self, number: int) -> Block:
        return self._blocks[number].closed()

    def _item(self, item: str | int) -> "str | _Open":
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
        self._blocks.append(block := _Open("parallel", None, []))
        self._blocks[0].members.append(block)

    def dissolve(self, number: int) -> None:
        """Its members take its place."""
        block, members = self._blocks[number], self._blocks[self.home(number) or 0].members
        members[members.index(block) : members.index(block) + 1] = block.members

    def set_kind(self, number: int, key: str, at_least: int = 2) -> None:
        self._blocks[number].key, self._blocks[number].at_least = key, at_least if key == "of" else None
