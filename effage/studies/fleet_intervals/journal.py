"""A fleet's assets, and the journal that lets an interrupted run resume."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

import numpy as np
import platformdirs
from numpy.typing import NDArray

from effage.base.version import VERSION

Duty = tuple[tuple[str, float | str], ...]
"""The factors that an asset fixes, by name."""
IGNORED = "ignored"
"""The use of a column that has none, in the table `columns`."""
_kept: ContextVar[list["Journal"] | None] = ContextVar("kept journals", default=None)


class Register(NamedTuple):
    names: Sequence[str]
    values: Mapping[str, Sequence[float | str | None]]
    """By factor and asset. None keeps the model's law."""
    columns: Sequence[tuple[str, str | None]]
    """Each heading, and what it was used as."""
    notes: Sequence[str]


class Journal:
    """One line for each finished asset. If it cannot be kept, the run goes on without it."""

    def __init__(self, fingerprint: str) -> None:
        root = os.environ.get("EFFAGE_HOME") or platformdirs.user_cache_dir("effage", appauthor=False)
        name = hashlib.sha256(f"{VERSION} {fingerprint}".encode("ascii")).hexdigest()[:32]
        self._path = Path(root) / "fleets" / f"{name}.jsonl"

    def read(self) -> Iterator[tuple[Duty, NDArray[np.float64]]]:
        with suppress(OSError), self._path.open(encoding="ascii", errors="replace") as stream:
            for line in stream:
                with suppress(ValueError, TypeError):  # a line that a crash cut short
                    duty, figures = json.loads(line)
                    yield (
                        tuple((str(name), x if isinstance(x, str) else float(x)) for name, x in duty),
                        np.array(figures, dtype=float),
                    )

    def add(self, duty: Duty, figures: NDArray[np.float64]) -> None:
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="ascii") as stream:
                stream.write(f"\n{json.dumps([duty, figures.tolist()])}")

    def discard(self) -> None:
        if (kept := _kept.get()) is not None:
            kept.append(self)
            return
        with suppress(OSError):
            self._path.unlink()


@contextmanager
def keeping_journals() -> Iterator[None]:
    """Keep the journal of a fleet that finishes in the block until the block succeeds, such as in writing results."""
    kept: list[Journal] = []
    token = _kept.set(kept)
    try:
        yield
    finally:
        _kept.reset(token)
    for journal in kept:
        journal.discard()
