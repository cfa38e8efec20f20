"""The words for a note. Each kind registers its own, in the file for its study."""

from functools import singledispatch

from effage.base.notes import Note


@singledispatch
def in_words(note: Note) -> str:
    """A clause, as warnings and errors are written."""
    raise TypeError(f"no words are registered for {type(note).__name__}")
