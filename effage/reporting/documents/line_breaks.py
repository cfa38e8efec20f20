"""Where a line of a report may end, and where it may not."""

import re

_WITHIN_A_NUMBER = re.compile(r"(?<=[\d%]) (?=±|%|[hd]\b)|(?<=±) |(?<=\d) (?=\d{3}\b)")
_LONG_WORD = re.compile(r"\S{25,}")
_JOINT = re.compile(r"_(?=[^\W_])|[^\W\d_]{24}(?=[^\W\d_])")


def unbroken(text: str) -> str:
    """No line ends within a number, or between it and its margin or the letter of its unit."""
    return _WITHIN_A_NUMBER.sub("\N{NO-BREAK SPACE}", text)


def breakable(text: str) -> str:
    """A line may end within a very long name, which would otherwise run off the page."""
    return _LONG_WORD.sub(lambda word: _JOINT.sub("\\g<0>\N{ZERO WIDTH SPACE}", word[0]), text)
