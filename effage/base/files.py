"""Writing files so that a crash or a full disk never leaves half of one."""

import errno
import os
import re
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from effage.base.problems import InputError

StrPath = str | os.PathLike[str]
_IS_WINDOWS = sys.platform == "win32"
_ILLEGAL = r'[\x00-\x1f<>:"/\\|?*]+'
_DEVICE = r"(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)"
"""Windows takes these for devices, whatever follows the first dot."""
_HELD = (errno.EACCES, errno.EBUSY)
"""How a sharing violation arrives on Windows, and from a Windows share elsewhere."""
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


@contextmanager
def naming_file(path: StrPath) -> Iterator[None]:
    """Refusals inside the block name the file."""
    try:
        yield
    except InputError as error:
        error.file = os.fspath(path)
        raise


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
        advice = "; if another program has it open, close it there" if error.errno in _HELD else ""
        raise InputError(f"cannot be read: {error.strerror or error}{advice}") from None


def check_size(content: bytes | str, largest: int, noun: str = "file") -> None:
    if len(content) > largest:
        raise InputError(f"the {noun} is past the limit of {largest // 1_000_000} MB")


def write_atomically(path: StrPath, content: bytes) -> None:
    """Write beside `path`, flush to the disk, then swap the new file in."""
    with _drafting(path) as (draft, target):
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):  # the file may be new, and some drives keep no permissions
            shutil.copymode(target, draft)
        _when_released(lambda: draft.replace(target), path)
    _sync_folder(target.parent)


def check_writable(path: StrPath) -> None:
    """Refuse now what `write_atomically` would refuse. It tries, since `os.access` ignores Windows' access lists."""
    with _drafting(path) as (draft, target):
        draft.touch(exist_ok=False)
        if target.exists():
            _when_released(lambda: _claim(target), path)


def check_folder_writable(folder: StrPath) -> None:
    with naming_file(folder):
        check_writable(Path(folder) / uuid.uuid4().hex[:12])


def is_held(path: StrPath) -> bool:
    """Whether another program keeps the file from being replaced just now."""
    try:
        _claim(Path(path))
    except OSError as error:
        return error.errno in _HELD
    return False


def _claim(file: Path) -> None:
    """Renaming a file to itself changes nothing, and on Windows needs the same access as replacing it."""
    if _IS_WINDOWS:
        file.replace(file)


@contextmanager
def _drafting(path: StrPath) -> Iterator[tuple[Path, Path]]:
    """An unused name beside the file, which is cleared afterwards, and the file. Errors in the block name `path`."""
    name = Path(path).name
    if _IS_WINDOWS and (re.search(_ILLEGAL, name) or re.match(_DEVICE, name)):
        raise _unwritable(path, "Windows does not allow this name")
    target = Path(os.path.realpath(path))  # write through a link rather than replace it
    draft = target.parent / f".effage-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise _unwritable(path, "it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise _unwritable(path, "it is read-only")
        yield draft, target
    except OSError as error:
        raise _unwritable(path, error.strerror or str(error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _unwritable(path: StrPath, cause: str) -> InputError:
    return InputError(f"cannot be written: {cause}", os.fspath(path))


def _when_released(action: Callable[[], object], path: StrPath) -> None:
    """A virus scanner or a sync client lets go of a file within a moment. Excel does not."""
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        try:
            action()
        except OSError as error:
            if error.errno not in _HELD:
                raise
        else:
            return
    raise _unwritable(path, f"another program has it open, or it is protected; close {Path(path).name} and try again")


def _sync_folder(folder: Path) -> None:
    """Until then a power cut can undo the swap. Windows cannot open a folder, and some drives cannot sync one."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def file_stem(text: str) -> str:
    """Users' text as a file name that is legal everywhere and cannot leave its folder."""
    stem = re.sub(_ILLEGAL, "-", text)[:60].strip(" .-") or "project"
    return re.sub(_DEVICE, r"\1-", stem)
