"""Opening other programs' files, and refusing a name that cannot work before any time is spent on it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from effage.base.files import StrPath
from effage.base.problems import InputError
from effage.base.units import join_words


@contextmanager
def opened(path: StrPath, largest: int) -> Iterator[bytes]:
    """The content of a file of at most `largest` bytes. Errors inside the block name the file."""
    try:
        yield _read(Path(path), largest)
    except InputError as error:
        error.file = os.fspath(path)
        raise


def _read(path: Path, largest: int) -> bytes:
    if path.is_dir():
        raise InputError("this is a folder, not a file")
    try:
        with path.open("rb") as stream:
            content = stream.read(largest + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    if len(content) > largest:
        raise InputError(f"the file is past the limit of {largest // 1_000_000} MB")
    return content


def check_suffix(path: StrPath, formats: Sequence[str]) -> None:
    if Path(path).suffix.lower() not in formats:
        raise InputError(f"expected a name that ends in {join_words(formats, 'or')}", os.fspath(path))


def check_target(path: StrPath, formats: Sequence[str]) -> None:
    check_suffix(path, formats)
    if not Path(path).parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", os.fspath(path))
