"""A register of assets as a project keeps it: what was read, so the file itself is no longer needed."""

from typing import Self

from pydantic import Field, model_validator

from effage.base.problems import Place
from effage.base.spec import Name, Number, Spec, changed

MOST_ASSETS = 100_000


class SavedRegister(Spec):
    """The assets of a fleet."""

    file: str = ""
    """The name of the file that it was read from."""
    names: tuple[str, ...] = Field(min_length=1, max_length=MOST_ASSETS)
    values: dict[Name, tuple[Number | str | None, ...]] = Field(default_factory=dict)
    """By factor and asset. Null keeps the model's law."""
    columns: tuple[tuple[str, str | None], ...] = ()
    """Each heading, and what it was used as."""
    notes: tuple[str, ...] = ()
    """What was assumed or left out in reading it."""

    @model_validator(mode="after")
    def _one_value_an_asset(self) -> Self:
        for factor, values in self.values.items():
            if len(values) != len(self.names):
                raise ValueError(f"'{factor}' has {len(values)} values for {len(self.names)} assets")
        return self

    def following(self, target: Place, old: object, new: str | None) -> "SavedRegister":
        """After what stood at `target`, such as a factor or the level `old`, is renamed; or deleted, for None."""
        if target[0] != "factors" or len(target) < 2 or (factor := str(target[1])) not in self.values:
            return self
        if len(target) == 2:
            values = {new or "" if key == factor else key: x for key, x in self.values.items() if new or key != factor}
            columns = tuple(
                (x, new and f"factor {new}" if use == f"factor {factor}" else use) for x, use in self.columns
            )
            return changed(self, values=values, columns=columns)
        if len(target) != 4 or target[2] != "levels" or old not in self.values[factor]:
            return self
        levels = tuple(new if value == old else value for value in self.values[factor])
        notes = () if new else (f"the level '{old}' of {factor} was deleted, so its assets keep the model's law",)
        return changed(self, values=self.values | {factor: levels}, notes=self.notes + notes)
