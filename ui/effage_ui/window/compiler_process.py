"""The process in which the window has the engines compiled. It prints its progress, one line of JSON at a time."""

import json
import os
import sys

from effage import Control
from effage.entry_points.engines import compile_engines

_BELOW_NORMAL_PRIORITY_CLASS = 0x4000


def _give_way_to_other_processes() -> None:
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, _BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)


def main() -> None:
    """If the window has gone, the next line cannot be printed, and that ends it."""
    _give_way_to_other_processes()
    compile_engines(Control(lambda now: print(json.dumps([now.done, now.total, now.message]), flush=True)))


if __name__ == "__main__":
    main()
