"""Pointing numba's cache at a folder. It has one setting for the whole process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numba

_lock = threading.RLock()


def can_choose_folder() -> bool:
    return hasattr(numba.config, "CACHE_DIR")


@contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """A function that is given `cache=True` in the block is kept in this folder."""
    with _lock:
        usual = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(folder)
        try:
            yield
        finally:
            numba.config.CACHE_DIR = usual
