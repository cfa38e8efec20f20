"""Parts, how they stand together, and when they are replaced."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from effage.base.annotations import IS_RATE, IS_TIME
from effage.base.problems import Place
from effage.base.spec import Count, Name, Number, Spec, tag
from effage.laws.model import AnyQuantity, Quantity
from effage.multistate.model import Contributor

MOST_PARTS = 5000
MOST_OVERHAULS = 1000
DEEPEST_BLOCK = 16
"""So that the project stays within the nesting that a file may have."""
MOST_EVENTS = 10_000_000
"""In one history."""
LIMITED = ("overhaul", "opportunistic", "age_replacement")
"""The policies, each of which has age limits."""

Method = Literal["simulate", "finite-volume"]
Objective = Literal["cost", "unavailability", "cost_rate"]


class Part(Spec):
    """A part, which a replacement makes as new."""

    life: Annotated[Quantity, IS_TIME]
    cost: Number = 0.0
    duration: Annotated[Quantity, IS_TIME] = 0.0
    """How long the system stands still while it is replaced."""


class Block(Spec):
    """Give `series`, or `parallel`, or `at_least` with `of`."""

    series: "Members | None" = None
    parallel: "Members | None" = None
    at_least: Count | None = None
    of: "Members | None" = None

    @model_validator(mode="after")
    def _within_depth(self) -> Self:
        if self.depth() > DEEPEST_BLOCK:
            raise ValueError(f"the blocks are nested past the limit of {DEEPEST_BLOCK} levels")
        return self

    def depth(self) -> int:
        return 1 + max((one.depth() for one in self.members if isinstance(one, Block)), default=0)

    @property
    def key(self) -> str:
        return next((key for key in ("series", "parallel") if getattr(self, key) is not None), "of")

    @property
    def members(self) -> "tuple[str | Block, ...]":
        return getattr(self, self.key) or ()

    @property
    def needed(self) -> int:
        """How many of its members must work."""
        return {"series": len(self.members), "parallel": 1}.get(self.key, self.at_least or 0)


def _form(value: Any) -> str | None:
    return "<part>" if isinstance(value, str) else "<block>" if isinstance(value, dict | Block) else None


Structure = Annotated[
    Annotated[Name, Tag("<part>")] | Annotated[Block, Tag("<block>")],
    Discriminator(_form, custom_error_type="structure", custom_error_message="expected a part's name or a block"),
]
Members = Annotated[tuple[Structure, ...], Field(max_length=MOST_PARTS)]
Block.model_rebuild()


class Limits(Spec):
    """The age from which each part is replaced. One that is left out never is."""

    age_limits: Annotated[dict[Name, Number], IS_TIME] = Field(default_factory=dict, max_length=MOST_PARTS)


class Overhaul(Limits):
    """At each time, every failed part is replaced, and every part at or past its limit."""

    at: Annotated[tuple[Number, ...], IS_TIME] = Field(default=(), max_length=MOST_OVERHAULS)
    cost: Number = 0.0
    duration: Annotated[Quantity, IS_TIME] = 0.0


class SystemPolicy(Spec):
    """When the system fails, every failed part is replaced. The rest is optional."""

    failure_cost: Number = 0.0
    failure_duration: Annotated[Quantity, IS_TIME] = 0.0
    """How long a failure stops the system, besides the replacements."""
    overhaul: Overhaul | None = None
    opportunistic: Limits | None = None
    """Applied when the system fails."""
    age_replacement: Limits | None = None
    """Applied to each part as soon as it reaches its limit."""
    discount_rate: Annotated[Number, IS_RATE] = 0.0
    """A cost at time t counts exp(-discount_rate t) times."""

    def limits(self, policy: str) -> dict[str, float]:
        return dict(getattr(getattr(self, policy), "age_limits", {}))

    def overhaul_times(self) -> list[float]:
        return sorted(self.overhaul.at) if self.overhaul else []


class SystemStudy(Spec):
    """What to compute, and how."""

    mission_time: Annotated[Number, IS_TIME]
    trials: Count = 10_000
    seed: Count = 1
    method: Method = "simulate"
    step: Annotated[Number | None, IS_TIME] = None
    """Of the finite volumes."""
    objective: Objective = "cost"
    """What `optimize` minimises. `cost_rate` is the cost for each unit of time in the long run."""
    contributors: dict[Name, Contributor] = Field(default_factory=dict, max_length=100)
    """The models that `rank` compares with; by default it takes the parts."""


class System(Spec):
    """A system of ageing parts."""

    kind: Literal["system"] = tag()
    parts: dict[Name, Part] = Field(default_factory=dict, max_length=MOST_PARTS)
    structure: Structure | None = None
    """By default, all the parts in series."""
    policy: SystemPolicy = SystemPolicy()
    study: SystemStudy

    def whole(self) -> "str | Block":
        return Block(series=tuple(self.parts)) if self.structure is None else self.structure

    def durations(self) -> dict[Place, AnyQuantity]:
        found: dict[Place, AnyQuantity] = {("policy", "failure_duration"): self.policy.failure_duration}
        if self.policy.overhaul:
            found["policy", "overhaul", "duration"] = self.policy.overhaul.duration
        return found | {("parts", name, "duration"): part.duration for name, part in self.parts.items()}

    def quantities(self) -> dict[Place, AnyQuantity]:
        return {**{("parts", name, "life"): part.life for name, part in self.parts.items()}, **self.durations()}

    def takes_time(self) -> bool:
        return any(duration != 0 for duration in self.durations().values())


def walk(node: str | Block, place: Place = ()) -> Iterator[tuple[Place, str | Block]]:
    """Every block and part, each block before its members."""
    yield place, node
    if isinstance(node, Block):
        for index, member in enumerate(node.members):
            yield from walk(member, (*place, node.key, index))
