"""Validating plain data against the schema, with pydantic's errors put into the user's terms."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from effage.base.problems import InputError, Place, Problem, nearest, unknown
from effage.base.spec import S
from effage.base.units import shorten

_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text",
    "string_unicode": "valid text",
    "string_too_short": "some text",
    "bool_type": "true or false",
    "tuple_type": "a list",
    "list_type": "a list",
    "dict_type": "an object",
    "model_type": "an object",
    "model_attributes_type": "an object",
}


@dataclass(frozen=True)
class SchemaError(Problem):
    """Data that does not fit the schema. `reason` is pydantic's name for it; `meant` is the key probably intended."""

    reason: str = ""
    meant: str | None = None


def validate(cls: type[S], data: Any) -> S:
    known_keys: dict[int, list[str]] = {}
    try:
        return cls.model_validate(data, context=known_keys)
    except ValidationError as error:
        mismatches = [_schema_error(details, data, known_keys) for details in error.errors(include_url=False)]
    explained = {(*mismatch.place[:-1], mismatch.meant) for mismatch in mismatches if mismatch.meant}
    raise InputError(mismatch for mismatch in mismatches if mismatch.place not in explained)


def _schema_error(details: ErrorDetails, data: Any, known_keys: dict[int, list[str]]) -> SchemaError:
    place, parent = _locate(details, data)
    reason = details["type"]
    got = details["input"]
    context = details.get("ctx", {})
    if reason == "extra_forbidden":
        keys = known_keys.get(id(parent), [])
        meant = nearest(str(place[-1]), (key for key in keys if key not in parent))
        return SchemaError(place, unknown("key", str(place[-1]), keys), reason=reason, meant=meant)
    if reason == "missing":
        message = "this value is missing"
    elif reason == "value_error":
        message = str(context["error"])
    elif reason in ("too_long", "string_too_long"):
        noun = "characters" if isinstance(got, str) else "entries"
        message = f"{len(got)} {noun} are past the limit of {context['max_length']}"
    elif expected := (context["expected"] if reason == "literal_error" else _EXPECTED.get(reason)):
        message = f"expected {expected}, got {_show(got)}"
    else:
        message = f"{details['msg'][:1].lower()}{details['msg'][1:]}, got {_show(got)}"
    return SchemaError(place, message, reason=reason)


def _locate(details: ErrorDetails, data: Any) -> tuple[Place, Any]:
    """The place of an error and the object around it, without the tags that pydantic adds for unions."""
    place: list[str | int] = []
    parent = None
    node = data
    for depth, key in enumerate(details["loc"], 1):
        in_list = isinstance(node, list | tuple) and isinstance(key, int) and key < len(node)
        if in_list or (isinstance(node, Mapping) and key in node):
            parent = node
            node = node[key]
            place.append(key)
        elif depth == len(details["loc"]) and details["type"] == "missing":
            place.append(key)
    return tuple(place), parent


def _show(value: Any) -> str:
    text = json.dumps(value, default=lambda other: type(other).__name__, ensure_ascii=False, skipkeys=True)
    return shorten(text, 60)
