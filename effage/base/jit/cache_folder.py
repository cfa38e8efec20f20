"""Where compiled kernels are kept, and whether all of them are there."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
import platformdirs
from llvmlite import binding  # type: ignore[import-untyped]

from effage.base.jit import selection

_SETTINGS = ("BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX")


@cache
def _sources() -> list[Path]:
    here = Path(__file__).parent
    return sorted({*here.rglob("*.py"), *here.parents[1].rglob("*kernel.py")})


def _processor() -> list[str]:
    traits = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):  # LLVM cannot list them on every system
        traits.append(binding.get_host_cpu_features().flatten())
    return traits


def path() -> Path:
    """The folder of the compiler in use."""
    return path_for(tuned=selection.uses_tuned())


@cache
def path_for(*, tuned: bool) -> Path:
    """A folder for each state of the kernels' source, each compiler and each kind of processor.

    numba misses an edit to a helper in another file. It does tell processors apart, but numbers their files without a
    lock, so two machines that compile into one folder at once can each be left with the other's code.
    """
    settings = [getattr(numba.config, name, None) for name in _SETTINGS]
    digest = hashlib.sha256(repr((sys.version_info[:2], numba.__version__, tuned, settings, _processor())).encode())
    for source in _sources():
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("effage", appauthor=False)
    return Path(root) / f"kernels-{digest.hexdigest()[:12]}"


def _mark() -> Path:
    """Named by the files' places and dates, because numba compiles again when those change."""
    stamps = [(str(source), source.stat().st_mtime) for source in _sources()]
    return path() / f"complete-{hashlib.sha256(ascii(stamps).encode()).hexdigest()[:12]}"


def mark_complete() -> None:
    with suppress(OSError):
        _mark().touch()


def can_be_completed() -> bool:
    """Whether kernels may be missing, and could be written."""
    try:
        if _mark().exists():
            return False
        path().mkdir(parents=True, exist_ok=True)
        (path() / "writable").touch()
    except OSError:
        return False
    return True
