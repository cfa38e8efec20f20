"""numba's cache files with a checksum, so that a damaged one is compiled again.

Catching errors would not do: garbled machine code unpickles well, and then crashes or computes something else.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

_DIGEST_SIZE = hashlib.sha256().digest_size


def _is_intact(path: str) -> bool:
    try:
        content = Path(path).read_bytes()
    except OSError:
        return False
    return hashlib.sha256(content[:-_DIGEST_SIZE]).digest() == content[-_DIGEST_SIZE:]


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """The checksum comes last, where pickle does not look."""

    def _load_index(self) -> Any:
        return super()._load_index() if _is_intact(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_intact(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BytesIO]:
        yield (buffer := BytesIO())
        with super()._open_for_write(filepath) as file:
            file.write(buffer.getvalue() + hashlib.sha256(buffer.getvalue()).digest())

    def save(self, key: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk costs the next run its compilation, and this run nothing
            super().save(key, data)


def with_checksums(dispatcher: Any) -> Any:
    """numba has no public way to choose how its cache is stored."""
    files = dispatcher._cache._cache_file
    if type(files) is not IndexDataCacheFile:
        raise TypeError(f"numba keeps its cache in a {type(files).__name__}")
    files.__class__ = _CheckedFiles
    return dispatcher
