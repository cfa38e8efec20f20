"""Where a table comes from: a file or, in Python, a pandas DataFrame."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

from effage.base.files import StrPath
from effage.base.problems import InputError, Problem
from effage.formats.files import opened
from effage.formats.tables.cells import LARGEST_TABLE, RowProblem

TableSource = StrPath | Any
"""pandas is optional, so its type is not named."""


def file_name(source: TableSource) -> str:
    """Empty if it is no file."""
    return Path(source).name if isinstance(source, str | os.PathLike) else ""


@contextmanager
def opened_table(source: TableSource) -> Iterator[bytes]:
    """Its content. Errors inside the block name the file, or say how a DataFrame's rows are counted."""
    if isinstance(source, str | os.PathLike):
        with opened(source, LARGEST_TABLE) as content:
            yield content
    elif isinstance(source, BytesIO):
        yield source.getvalue()
    elif hasattr(source, "to_csv"):
        try:
            yield source.to_csv(index=False).encode("utf-8")
        except InputError as error:
            if not any(isinstance(problem, RowProblem) for problem in error.problems):
                raise
            aside = Problem((), "rows count as in a spreadsheet, so row n is the DataFrame's iloc[n - 2]")
            raise InputError([*error.problems, aside]) from None
    else:
        raise InputError(f"expected the name of a file or a pandas DataFrame, got a {type(source).__name__}")
