"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import re
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from effage.base.problems import InputError

StrPath = str | os.PathLike[str]


def read_limited(path: StrPath, largest: int, noun: str = "file") -> bytes:
    """At most one byte past `largest`, which lets the caller tell that the file is too large."""
    if Path(path).is_dir():
        raise InputError(f"this is a folder, not a {noun}")
    try:
        with Path(path).open("rb") as stream:
            return stream.read(largest + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None


def check_size(content: bytes | str, largest: int, noun: str = "file") -> None:
    if len(content) > largest:
        raise InputError(f"the {noun} is past the limit of {largest // 1_000_000} MB")


def write_atomically(path: StrPath, content: bytes) -> None:
    """Write beside `path`, flush to the disk, then swap the new file in."""
    target = Path(os.path.realpath(path))  # write through a link rather than replace it
    draft = target.parent / f".effage-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise InputError("cannot be written: it is not an ordinary file", os.fspath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("cannot be written: it is read-only", os.fspath(path))
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):  # the file may be new, and some drives keep no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", os.fspath(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def file_stem(text: str) -> str:
    """Users' text as a file name that is legal everywhere and cannot leave its folder."""
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', "-", text)[:60].strip(" .-") or "project"
    return f"{stem}-" if re.fullmatch(r"(?i)con|prn|aux|nul|com\d|lpt\d", stem) else stem
