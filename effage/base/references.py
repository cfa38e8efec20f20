"""Where one part of a project names another. Renaming and deleting both work from this one list."""

from typing import Literal, NamedTuple

from effage.base.problems import Place


class Reference(NamedTuple):
    """One use of a name, and what it names."""

    target: Place
    """What is named."""
    place: Place
    """Where the name stands."""
    form: Literal["value", "key", "expression"] = "value"
    owner: Place | None = None
    """What is deleted along with the target, if anything."""
    role: str = "name"
    """In an expression, what the name does there; `case` for a level that picks a conditional law's case."""
