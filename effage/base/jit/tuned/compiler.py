"""Giving a kernel to the tuned compiler."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from effage.base.jit.cache_setting import caching_in
from effage.base.jit.tuned.cache_files import with_checksums
from effage.base.jit.tuned.helpers import OPTIONS
from effage.base.jit.tuned.pipeline import KernelCompiler


def dispatcher(function: Callable[..., Any], folder: Path) -> Any:
    try:
        with caching_in(folder):
            return with_checksums(numba.njit(cache=True, pipeline_class=KernelCompiler, **OPTIONS)(function))
    except RuntimeError:  # no folder can be written to
        return numba.njit(pipeline_class=KernelCompiler, **OPTIONS)(function)
