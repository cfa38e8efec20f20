"""Markdown that the site and the window read alike."""

import re
from collections.abc import Iterable, Sequence


def prose(text: str) -> str:
    """A docstring on one line. Outside code, its stars and angle brackets are not markup."""
    pieces = " ".join(text.replace("``", "`").split()).split("`")
    pieces[::2] = [re.sub(r"\*", r"\\*", piece).replace("<", "&lt;") for piece in pieces[::2]]
    return "`".join(pieces)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '&#124;') for cell in line)} |" for line in lines)


def document(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"
