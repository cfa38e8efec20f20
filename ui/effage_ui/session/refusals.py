"""What was typed and refused. Each is an error until it is mended, although the project still runs without it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from effage import Problem, Project
from effage.base.problems import Place
from effage.base.spec import value_at
from effage.base.units import shorten

_GONE = object()


@dataclass(frozen=True)
class RefusedInput(Problem):
    field: str = ""


class _Entry(NamedTuple):
    text: str
    cause: str
    value: Any
    """What the project held there at the time."""


class Refusals:
    """By the place in the whole project, and the name of the field."""

    def __init__(self) -> None:
        self._entries: dict[tuple[Place, str], _Entry] = {}

    def get(self, place: Place, field: str) -> tuple[str, str] | None:
        return entry[:2] if (entry := self._entries.get((place, field))) else None

    def note(self, project: Project, place: Place, field: str, text: str, cause: str) -> bool:
        """With no `cause`, it is forgotten. Returns whether that changed anything."""
        old = self.get(place, field)
        self._entries.pop((place, field), None)
        if cause:
            self._entries[place, field] = _Entry(text, cause, value_at(project, place, _GONE))
        return old != self.get(place, field)

    def follow(self, project: Project) -> None:
        """Forget those whose value has since been given some other way, or has gone."""
        self._entries = {
            key: one for key, one in self._entries.items() if value_at(project, key[0], _GONE) == one.value
        }

    def problems(self) -> list[Problem]:
        return [
            RefusedInput(place, f"'{shorten(entry.text, 40)}' was not taken: {entry.cause}", field=field)
            for (place, field), entry in self._entries.items()
        ]
