"""A folder with a checksum of all that it holds. It guards the stock compiler's cache without knowing its format."""

import hashlib
import shutil
from contextlib import suppress
from pathlib import Path

_SEAL = "checksum"


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("*")):
        if file.is_file() and file.name != _SEAL:
            digest.update(file.read_bytes())
    return digest.digest()


def is_intact(folder: Path) -> bool:
    try:
        return (folder / _SEAL).read_bytes() == _checksum(folder)
    except OSError:
        return False


def start_afresh(folder: Path) -> bool:
    """Whether the folder is now empty, and can be written to."""
    shutil.rmtree(folder, ignore_errors=True)
    try:
        folder.mkdir(parents=True)
    except OSError:
        return False
    return True


def seal(folder: Path) -> None:
    if not is_intact(folder):
        with suppress(OSError):
            (folder / _SEAL).write_bytes(_checksum(folder))
