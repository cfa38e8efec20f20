"""Problems in a user's input, as data: each has a place and a cause."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

Place = tuple[str | int, ...]
"""The keys and indices that lead from the top of a project to one value."""


def format_place(place: Place) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in place).removeprefix(".")


def is_within(place: Place, parent: Place) -> bool:
    return place[: len(parent)] == parent


@dataclass(frozen=True)
class Problem:
    """An error, which stops a run, or a warning, which does not."""

    place: Place
    message: str
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        return f"{format_place(self.place)}: {self.message}" if self.place else self.message


@dataclass(frozen=True)
class StartingValue(Problem):
    """A warning that the value at `place` is not an answer yet."""

    message: str = "a starting value stands in for an answer"
    severity: Literal["error", "warning"] = "warning"


@dataclass(frozen=True)
class Implausible(Problem):
    """A warning about input that is probably a slip, and that the advice depends on."""

    severity: Literal["error", "warning"] = "warning"


def warning(place: Place, message: str) -> Problem:
    return Problem(place, message, "warning")


def errors_among(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity == "error"]


class EffageError(Exception):
    """The base of every error that effage raises on purpose."""


class InputError(EffageError, ValueError):
    """Input that cannot be used. `problems` lists every cause found, and `file` names the file if there is one."""

    def __init__(self, problems: Iterable[Problem] | str, file: str | None = None) -> None:
        self.problems = [Problem((), problems)] if isinstance(problems, str) else list(problems)
        self.file = file
        super().__init__(self.problems, file)

    def __str__(self) -> str:
        return "\n".join(f"{self.file}: {problem}" if self.file else str(problem) for problem in self.problems)


class UnknownKey(InputError, KeyError):
    """A path names something that the project does not have."""


class NeedsSimulation(InputError):
    """A method that solves does not apply to this model."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__([Problem(place, f"{cause}; use the method simulate")])


class Cancelled(EffageError):
    """The work was cancelled before it finished."""


def refuse(place: Place, message: str) -> InputError:
    return InputError([Problem(place, message)])


def raise_errors(problems: Iterable[Problem]) -> None:
    if errors := errors_among(problems):
        raise InputError(errors)


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold()[:200], by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def unknown(noun: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is not among `known`, and suggest the nearest that is."""
    names = list(known)
    start = f"unknown {noun} '{name[:80]}'"
    if match := nearest(name, names):
        return f"{start}; did you mean '{match}'?"
    if not names:
        return f"{start}; there are none yet"
    return f"{start}; expected one of: {', '.join(names[:20])}{', …' if len(names) > 20 else ''}"


def require_known(noun: str, name: str | None, known: Collection[str]) -> None:
    """None stands for a name that is not given."""
    if name is not None and name not in known:
        raise InputError(unknown(noun, name, known))


def check_known(noun: str, name: str | None, known: Collection[str], place: Place) -> list[Problem]:
    return [] if name is None or name in known else [Problem(place, unknown(noun, name, known))]
