"""JSON as people and their editors save it, read within limits and written for people to read."""

import json
from collections.abc import Iterable
from typing import Any

from effage.base.files import check_size
from effage.base.problems import InputError, Place, Problem, refuse

LARGEST_FILE = 100_000_000
_PIECE = 5000
DEEPEST = 40
_WIDTH = 120


def parse_json(content: bytes) -> Any:
    check_size(content, LARGEST_FILE)
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(f"line {line}: this is not {encoding.upper()} text; save the file as UTF-8") from None
    if not text.strip():
        raise InputError("the file is empty")
    try:
        # Objects come as tuples of pairs: of a key that stands twice, `json` would silently keep the last.
        data = json.loads(text, object_pairs_hook=tuple, parse_int=lambda x: int(x) if len(x) < 30 else float(x))
    except json.JSONDecodeError as error:
        cause = f"{error.msg[:1].lower()}{error.msg[1:]}".removesuffix(" at").removesuffix(" starting")
        raise InputError(f"line {error.lineno}, column {error.colno}: this is not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {DEEPEST} levels") from None
    problems: list[Problem] = []
    plain = _plain(data, (), problems)
    if problems:
        raise InputError(problems[:100])
    return plain


def _plain(node: Any, place: Place, problems: list[Problem]) -> Any:
    if len(place) > DEEPEST:
        raise refuse(place[:6], f"the nesting is past the limit of {DEEPEST} levels")
    if isinstance(node, tuple):
        held = {}
        for key, value in node:
            if key in held:
                problems.append(Problem((*place, key), "this key stands twice"))
            held[key] = value
        return {_plain(key, place, problems): _plain(value, (*place, key), problems) for key, value in held.items()}
    if isinstance(node, list):
        return [
            _plain(item, (*place, at), problems) if isinstance(item, str | list | tuple) else item
            for at, item in enumerate(node)
        ]
    if isinstance(node, str) and not node.isascii() and any("\ud800" <= char <= "\udfff" for char in node):
        problems.append(Problem(place, "the text holds half of a surrogate pair"))
    return node


def format_json(data: Any) -> str:
    """Indented, with whatever fits on a line kept on one."""
    return _format(_tidy(data), "", 0) + "\n"


def _kinds(items: Iterable[Any]) -> set[type]:
    return set(map(type, items))


def _tidy(node: Any) -> Any:
    if isinstance(node, float):
        return int(node) if node.is_integer() and abs(node) < 1e15 else node
    if isinstance(node, dict):
        return {key: _tidy(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return list(node) if _kinds(node) <= {int, str, type(None)} else [_tidy(item) for item in node]
    return node


def _is_small(node: Any) -> bool:
    """Whether it could fit on a line."""
    items = list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    return len(items) < _WIDTH and all(map(_is_small, items))


def _line(node: Any) -> str:
    """A long list goes piece by piece, since no other thread runs meanwhile."""
    if isinstance(node, list) and len(node) > _PIECE:
        return f"[{', '.join(_line(node[at : at + _PIECE])[1:-1] for at in range(0, len(node), _PIECE))}]"
    return json.dumps(node, ensure_ascii=False, allow_nan=False)


def _format(node: Any, indent: str, taken: int) -> str:
    items = list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    is_row = (isinstance(node, list) or not taken) and not _kinds(items) & {dict, list}
    if not items or (indent and (is_row or (_is_small(node) and len(indent) + taken + len(_line(node)) <= _WIDTH))):
        return _line(node)
    inner = indent + "  "
    start, end = "{}" if isinstance(node, dict) else "[]"
    keys = [f"{_line(key)}: " for key in node] if isinstance(node, dict) else [""] * len(node)
    body = ",\n".join(f"{inner}{key}{_format(item, inner, len(key))}" for key, item in zip(keys, items, strict=True))
    return f"{start}\n{body}\n{indent}{end}"
