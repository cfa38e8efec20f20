"""A report as a PDF, typeset by Typst. The template is fixed, and all text reaches it as JSON, never as markup."""

import json
from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from typing import Any

from effage.base.units import printable
from effage.reporting.documents.blocks import Block, Bullets, Contents, Heading, Paragraph, Picture, Report
from effage.reporting.documents.line_breaks import breakable, unbroken
from effage.reporting.tables.table import Table


def as_pdf(document: Report, *, system_fonts: bool = True) -> bytes:
    import matplotlib
    import typst

    blocks = [{"kind": type(block).__name__, **_fields(block)} for block in document.blocks]
    dejavu = str(Path(matplotlib.get_data_path()) / "fonts" / "ttf")  # a system may have no font at all
    compiler = typst.Compiler(
        (files("effage_resources") / "report.typ").read_bytes(),
        font_paths=typst.Fonts(include_system_fonts=system_fonts, font_paths=[dejavu]),
        sys_inputs={"report": json.dumps({"title": _text(document.title), "blocks": blocks})},
    )
    pdf = compiler.compile(format="pdf")
    assert isinstance(pdf, bytes)
    return pdf


def _text(text: str) -> str:
    return breakable(unbroken(printable(text)))


def _fields(block: Block) -> dict[str, Any]:
    match block:
        case Heading() | Paragraph():
            return asdict(block) | {"text": _text(block.text)}
        case Bullets():
            return {"items": [_text(item) for item in block.items]}
        case Picture():
            return {"svg": block.svg, "caption": printable(block.caption)}
        case Contents():
            return {}
        case Table():
            return {
                "headings": [_text(heading) for heading in block.headings],
                "cells": [[_text(cell) for cell in row] for row in block.cells],
                "numeric": block.numeric_columns(),
                "marked": block.marked,
            }
