"""What the reader of a result must know besides its figures, as data. `reporting/text` puts it into words."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """Each subclass is one kind of note, and its fields are the facts that the sentence needs."""
