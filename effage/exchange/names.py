"""Names from other programs' files, which may repeat."""

from collections.abc import Collection
from itertools import count


def free_name(name: str, taken: Collection[str]) -> str:
    """`name`, or if that is taken the first of name_2, name_3 and so on that is not."""
    return name if name not in taken else next(new for number in count(2) if (new := f"{name}_{number}") not in taken)
