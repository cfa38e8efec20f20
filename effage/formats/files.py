"""Opening other programs' files, and refusing a target that cannot work before any time is spent on it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from effage.base.files import StrPath, check_size, check_writable, naming_file, read_limited
from effage.base.problems import InputError
from effage.base.units import join_words


@contextmanager
def opened(path: StrPath, largest: int) -> Iterator[bytes]:
    """The content of a file of at most `largest` bytes. Errors inside the block name the file."""
    with naming_file(path):
        content = read_limited(path, largest)
        check_size(content, largest)
        yield content


def check_suffix(path: StrPath, formats: Sequence[str]) -> None:
    if Path(path).suffix.lower() not in formats:
        raise InputError(f"expected a name that ends in {join_words(formats, 'or')}", os.fspath(path))


def check_target(path: StrPath, formats: Sequence[str]) -> None:
    check_suffix(path, formats)
    if not Path(path).parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", os.fspath(path))
    check_writable(path)
