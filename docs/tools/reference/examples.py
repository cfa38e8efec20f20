"""The page on the examples, from their own notes."""

import effage
from docs.tools.reference.markup import document, prose, table

_INTRODUCTION = """# Examples

Open one from the start page or **File › Examples**, or write it into the current folder with `effage examples NAME`.
None is advice for real equipment. This page is generated from the examples' own notes.
"""
_TABLES = """Two made-up tables come with them: `register`, a list of breakers, and `pole-records`, the simulated
records of a fleet of poles. [Sources](../about/sources.md) lists the papers."""


def page() -> str:
    rows = [(f"`{name}`", about, prose(effage.example(name).notes)) for name, about in effage.examples().items()]
    return document(_INTRODUCTION, table(["Name", "Shows", "What is published, and what is assumed"], rows), _TABLES)
