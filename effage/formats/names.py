"""Names from other programs' files, which may repeat."""

import keyword
import re
from collections.abc import Collection
from itertools import count


def one_word(name: str) -> str:
    """A name that an expression can use."""
    word = name if name.isidentifier() else re.sub(r"\W+", "_", name)
    return word if word.isidentifier() and not keyword.iskeyword(word) else f"p_{word}"


def free_name(name: str, taken: Collection[str]) -> str:
    """`name`, or if that is taken the first of name_2, name_3 and so on that is not."""
    return name if name not in taken else next(new for number in count(2) if (new := f"{name}_{number}") not in taken)
