"""Standard streams that take any text, on every platform."""

import io
import os
import sys
from pathlib import Path
from typing import TextIO

_LARGEST_LOG = 1_000_000


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write files and pipes in its code page. A terminal shows only what its own encoding has.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    if sys.stdout is None or sys.stderr is None:  # a Windows program without a console
        log = _open_log()
        sys.stdout = sys.stdout or log
        sys.stderr = sys.stderr or log


def _open_log() -> TextIO:
    """The only trace that a failed start leaves."""
    import platformdirs

    folder = Path(os.environ.get("EFFAGE_HOME") or platformdirs.user_data_dir("effage", appauthor=False))
    log = folder / "effage.log"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > _LARGEST_LOG:
            log.write_bytes(b"")
        return log.open("a", buffering=1, encoding="utf-8", errors="replace")
    except OSError:
        return io.StringIO()
