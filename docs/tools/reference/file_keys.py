"""The page on the keys of a project file, from its JSON Schema."""

import json
import re
from collections.abc import Iterator
from typing import Any

import effage
from docs.tools.reference.key_meanings import MEANINGS
from docs.tools.reference.markup import document, prose, table

Schema = dict[str, Any]

_INTRODUCTION = """# File keys

Every object of a project file, from the outermost inwards. [File format](file-format.md) explains laws, expressions and
limits. Where a key holds a number or text, the text is an expression, or a factor's level. This page is generated from
the code, and `effage schema` prints the same as a JSON Schema.
"""
_TYPES = {"string": "text", "integer": "whole number", "boolean": "true or false"}
_LAW = "[law](file-format.md#laws)"


def _kinds(schema: Schema, objects: Schema) -> list[str]:
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        kinds = list(dict.fromkeys(kind for choice in choices for kind in _kinds(choice, objects)))
        return [kind for kind in kinds if kind != "null"]
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        return [_LAW if "law" in objects[name]["properties"] else f"[{name}](#{name.lower()})"]
    if "enum" in schema or "const" in schema:
        return [f"`{value}`" for value in schema.get("enum", [schema.get("const")])]
    if schema.get("type") == "array":
        return [f"list of {_holds(schema.get('items') or (schema.get('prefixItems') or [{}])[0], objects)}"]
    if isinstance(values := schema.get("additionalProperties"), dict):
        return [f"by name: {_holds(values, objects)}"]
    kind: str = schema.get("type", "anything")
    return [_TYPES.get(kind, kind)]


def _holds(schema: Schema, objects: Schema) -> str:
    return ", ".join(_kinds(schema, objects))


def _default(key: str, owner: Schema) -> str:
    if key in owner.get("required", ()):
        return "required"
    value = owner["properties"][key].get("default")
    if isinstance(value, dict | list) or value in (None, ""):
        return ""
    return f"`{value}`" if isinstance(value, str) else f"`{json.dumps(value).removesuffix('.0')}`"


def _meaning(name: str, key: str, schema: Schema) -> str:
    return prose(schema.get("description") or MEANINGS.get(f"{name}.{key}") or MEANINGS.get(key, ""))


def _object(name: str, objects: Schema) -> Iterator[str]:
    owner = objects[name]
    yield from (f"## {name}", prose(owner.get("description", "")))
    rows = [
        (f"`{key}`", _holds(schema, objects), _default(key, owner), _meaning(name, key, schema))
        for key, schema in owner["properties"].items()
    ]
    # A law's formula, above its table, says what its parameters mean.
    count = 3 if "law" in owner["properties"] else 4
    yield table(["Key", "Holds", "Default", "Means"][:count], [row[:count] for row in rows])


def _inwards(name: str, objects: Schema, found: list[str]) -> list[str]:
    found.append(name)
    for inner in re.findall(r"#/\$defs/(\w+)", json.dumps(objects[name]["properties"])):
        if inner not in found:
            _inwards(inner, objects, found)
    return found


def page() -> str:
    schema = effage.json_schema()
    objects = {"Project": schema | {"description": "The file itself."}, **schema["$defs"]}
    names = sorted(_inwards("Project", objects, []), key=lambda name: "law" in objects[name]["properties"])
    return document(_INTRODUCTION, *(block for name in names for block in _object(name, objects)))
