"""Records as a project keeps them, and what was learnt from them."""

import hashlib
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from effage.base.results import Result
from effage.base.spec import Count, Flag, Name, Number, Spec, changed
from effage.base.units import TimeUnit
from effage.component.multipliers import Multiplier

MOST_RECORDS = 1_000_000
Form = Literal["lives", "by age", "by date"]
Event = Literal["installed", "entered", "working", "inspected", "repaired", "replaced", "failed"]
"""In the order in which those of one moment are taken. A life table's unit has `entered` at its entry."""
Prior = Literal["expert", "none"]
FIXED = "held fixed"
SILENT = "no evidence"
UNKNOWN = "no maximum"
AGREES = "agrees"
MAY_DIFFER = "may differ"
DIFFERS = "differs"
CONFLICTS = "conflicts"
"""What records can say of one of the expert's values."""


class Records(Spec):
    """A table of records as it was read, so the file itself is no longer needed."""

    file: str = ""
    form: Form
    time_unit: TimeUnit
    """That of `times`. Dates are days since 1970."""
    assets: tuple[str, ...] = Field(min_length=1, max_length=MOST_RECORDS)
    counts: tuple[Number, ...] = ()
    """By asset: how many like it there are. By default one."""
    values: dict[Name, tuple[Number | str | None, ...]] = Field(default_factory=dict)
    """By factor and asset. Null is averaged over the factor's law."""
    failure_costs: tuple[Number | None, ...] = ()
    """By asset, for planning: its own cost of a failure. Null takes the model's."""
    other_columns: dict[str, tuple[Number | str | None, ...]] = Field(default_factory=dict)
    """By heading and asset, for planning: the user's own, which go into the work list."""
    faults: tuple[tuple[Count, Count, str], ...] = ()
    """For planning: the asset, the row and the cause of each record that could not be read."""
    asset: tuple[Count, ...] = Field(max_length=2 * MOST_RECORDS)
    """By record, as are `rows`, `times`, `events` and `states`: the index of its asset."""
    rows: tuple[Count, ...]
    times: tuple[Number, ...]
    events: tuple[Event, ...]
    states: tuple[str | None, ...]
    """What was reported."""
    since: Number | None = None
    until: Number | None = None
    leaves_out_impossible: Flag = False
    """Whether an asset whose records the model cannot give is left out, with a warning, rather than refused."""
    notes: tuple[str, ...] = ()
    """What was assumed or left out in reading them."""
    digest: str = ""
    """A hash of all this, by which what was learnt knows its records."""

    @model_validator(mode="after")
    def _of_one_length(self) -> Self:
        if len({len(column) for column in (self.asset, self.rows, self.times, self.events, self.states)}) > 1:
            raise ValueError("asset, rows, times, events and states must be equally long")
        by_asset = (
            *self.values.values(),
            *self.other_columns.values(),
            *filter(None, [self.counts, self.failure_costs]),
        )
        if any(len(column) != len(self.assets) for column in by_asset):
            raise ValueError("counts, values, costs and other columns must have one entry for each asset")
        if not self.asset or not 0 <= min(self.asset) <= max(self.asset) < len(self.assets):
            raise ValueError("each record must belong to one of the assets")
        if min(self.counts, default=0) < 0:
            raise ValueError("a count cannot be negative")
        return self

    def sealed(self) -> Self:
        content = self.model_dump_json(exclude={"digest", "file", "notes"})
        return changed(self, digest=hashlib.sha256(content.encode("utf-8", "replace")).hexdigest()[:32])

    def of_asset(self, number: int) -> Self:
        kept = [at for at, asset in enumerate(self.asset) if asset == number]
        by_record = {key: tuple(getattr(self, key)[at] for at in kept) for key in ("rows", "times", "events", "states")}
        by_asset = {key: getattr(self, key)[number : number + 1] for key in ("assets", "counts", "failure_costs")}
        columns = {
            key: {x: own[number : number + 1] for x, own in getattr(self, key).items()}
            for key in ("values", "other_columns")
        }
        faults = tuple((0, row, cause) for asset, row, cause in self.faults if asset == number)
        return changed(self, asset=(0,) * len(kept), faults=faults, notes=(), **by_record, **by_asset, **columns)

    def renamed(
        self, *, states: Mapping[str, str], factors: Mapping[str, str], levels: Mapping[tuple[str, str], str]
    ) -> Self:
        values = {
            factors.get(name, name): tuple(levels.get((name, x), x) if isinstance(x, str) else x for x in column)
            for name, column in self.values.items()
        }
        return changed(self, values=values, states=tuple(x and states.get(x, x) for x in self.states))


class Fit(Spec):
    """What was learnt about one expert's values, as the logarithms of the multipliers."""

    multipliers: tuple[Multiplier, ...] = ()
    estimate: tuple[Number, ...] = ()
    draws: tuple[tuple[Number, ...], ...] = Field(default=(), max_length=1000)
    """Equally likely ones from the posterior."""

    @model_validator(mode="after")
    def _one_for_each_multiplier(self) -> Self:
        if any(
            len(logs) != len(self.multipliers) or max(map(abs, logs), default=0) > 50
            for logs in (self.estimate, *self.draws)
        ):
            raise ValueError("give each multiplier one logarithm, from -50 to 50")
        return self

    def logs(self, draw: int | None = None) -> tuple[float, ...]:
        """The estimate, or one of the draws if there are any."""
        return self.estimate if draw is None or not self.draws else self.draws[draw % len(self.draws)]


class Learnt(Spec):
    """What `learn` found. The expert's own values stay as they are."""

    fits: tuple[Fit, ...]
    """By expert."""
    result: Result
    """Its fingerprint covers the answers and the records that it was learnt from."""
    in_use: Flag = True
    """Whether studies take the model as learnt, or as told."""

    def model_post_init(self, _: Any, /) -> None:
        self.__dict__["result"] = self.result.frozen()
