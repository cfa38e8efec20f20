"""The page on the Python interface, from signatures and docstrings."""

import dataclasses
import inspect
import re
from collections.abc import Iterable, Iterator
from typing import Any

import effage
import effage_ui
from docs.tools.reference.markup import document, prose, table
from effage.base.spec import Spec

_INTRODUCTION = """# Python

This is the whole public interface; deeper modules may change. All is in `effage`, except `effage_ui.write_report`.
[Work in Python](../how-to/python.md) shows it in use. This page is generated from the code.
"""
_PARTS = """## The parts of a project

Each object of a project file has a class whose arguments are its keys, and a link leads to them. A key that Python
reserves, such as `from`, has another name as an argument."""
_MEMBERS = {
    "Project": "get set with_factors with_models with_result with_pinned is_current",
    "Result": "recommendation",
    "ResultTable": "to_frame",
    "Control": "cancel",
    "Cluster": "close",
    "Factor": "categorical with_sets",
    "Scale": "with_sets",
    "FuzzySet": "triangle trapezoid",
    "Rule": "given",
}
"""The public ones. The other methods of these classes may change."""


def _signature(name: str, function: Any) -> str:
    """Without the types, whose text differs between versions of Python."""
    given = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    return f"`{name}{inspect.Signature([one.replace(annotation=one.empty) for one in given])}`"


def _entries(text: str) -> list[tuple[str, str]]:
    return [(name, prose(about)) for name, about in re.findall(r"(?m)^(\S.*)\n((?: +.*\n?)*)", text)]


def _docstring(found: Any) -> Iterator[str]:
    opening, *sections = re.split(r"(?m)^(\w+)\n-{3,}\n", inspect.cleandoc(found.__doc__ or ""))
    yield from map(prose, opening.split("\n\n"))
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        if title == "Examples":
            yield f"```pycon\n{text.strip()}\n```"
        elif title in ("Returns", "Raises"):
            yield from (f"{title} `{kind}`. {about}" for kind, about in _entries(text))
        else:
            yield table([title.removesuffix("s"), "Means"], [(f"`{x}`", about) for x, about in _entries(text)])


def _function(name: str, function: Any) -> Iterator[str]:
    yield from (f"## {name}", _signature(name, function), *_docstring(function))


def _class(name: str, kind: type) -> Iterator[str]:
    yield from (f"## {name}", *_docstring(kind))
    if issubclass(kind, Spec):
        yield f"Its attributes are [its keys](file-keys.md#{name.lower()})."
    elif dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"):
        yield f"Attributes: {', '.join(f'`{x}`' for x in inspect.signature(kind).parameters)}."
    elif not issubclass(kind, Exception | list):
        yield _signature(name, kind)
    for member in _MEMBERS.get(name, "").split():
        found = getattr(kind, member)
        title = f"{name}.{member}"
        yield from (f"### {title}", _signature(title, found) if callable(found) else "", *_docstring(found))


def _part(name: str, kind: type[Spec]) -> tuple[str, str]:
    return f"[`{name}`](file-keys.md#{name.lower()})", ", ".join(f"`{x}`" for x in kind.model_fields)


def _links(names: Iterable[str]) -> str:
    return ", ".join(f"[`{name}`](#{name.lower()})" for name in names)


def page() -> str:
    public: dict[str, Any] = {name: getattr(effage, name) for name in effage.__all__}
    public["write_report"] = effage_ui.write_report
    functions = {name: one for name, one in public.items() if not inspect.isclass(one)}
    parts = {name: one for name, one in public.items() if inspect.isclass(one) and issubclass(one, Spec)}
    classes = {name: one for name, one in public.items() if name in _MEMBERS or name not in functions | parts}
    return document(
        _INTRODUCTION,
        f"Functions: {_links(functions)}.",
        f"Classes: {_links(classes)}, and [the parts of a project](#the-parts-of-a-project).",
        *(block for name, one in functions.items() for block in _function(name, one)),
        *(block for name, one in classes.items() for block in _class(name, one)),
        _PARTS,
        table(["Class", "Arguments"], [_part(name, one) for name, one in parts.items() if name != "Result"]),
    )
