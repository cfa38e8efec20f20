"""Standing in for a numba that has renamed one of its private names.

Taking the name from numba would break numba too. So the tuned compiler is made to ask for one that numba lacks.
"""

import re
from importlib.machinery import SourceFileLoader
from pathlib import Path


def rename(name):
    """Call it before any kernel runs."""
    usual = SourceFileLoader.get_code

    def get_code(loader, module):
        if not module.startswith("effage.base.jit.tuned."):
            return usual(loader, module)
        source = Path(loader.path).read_text(encoding="utf-8")
        return compile(re.sub(rf"\b{re.escape(name)}\b", f"{name}_of_old", source), loader.path, "exec")

    SourceFileLoader.get_code = get_code
