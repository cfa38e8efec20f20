"""JSON as people and their editors save it, read within limits and written for people to read."""

import json
from typing import Any

from effage.base.files import check_size
from effage.base.problems import InputError, Place, Problem, refuse

LARGEST_FILE = 100_000_000
DEEPEST = 40
_WIDTH = 120


class _Object(dict[str, Any]):
    """Notes the keys that stand twice, of which `json` would silently keep the last."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__()
        self.repeated: list[str] = []
        for key, value in pairs:
            if key in self:
                self.repeated.append(key)
            self[key] = value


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
        data = json.loads(text, object_pairs_hook=_Object, parse_int=lambda x: int(x) if len(x) < 30 else float(x))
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
    if isinstance(node, _Object):
        problems += [Problem((*place, key), "this key stands twice") for key in node.repeated]
        return {_plain(key, place, problems): _plain(value, (*place, key), problems) for key, value in node.items()}
    if isinstance(node, list):
        return [
            _plain(item, (*place, at), problems) if isinstance(item, str | list | dict) else item
            for at, item in enumerate(node)
        ]
    if isinstance(node, str) and not node.isascii() and any("\ud800" <= char <= "\udfff" for char in node):
        problems.append(Problem(place, "the text holds half of a surrogate pair"))
    return node


def format_json(data: Any) -> str:
    """Indented, with whatever fits on a line kept on one."""
    return _format(_tidy(data), "", 0) + "\n"


def _tidy(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _tidy(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [_tidy(item) for item in node]
    return int(node) if isinstance(node, float) and node.is_integer() and abs(node) < 1e15 else node


def _format(node: Any, indent: str, taken: int) -> str:
    line = json.dumps(node, ensure_ascii=False, allow_nan=False)
    items = list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    is_row = (isinstance(node, list) or not taken) and not any(isinstance(item, dict | list) for item in items)
    if not items or (indent and (is_row or len(indent) + taken + len(line) <= _WIDTH)):
        return line
    inner = indent + "  "
    keys = [f"{json.dumps(key, ensure_ascii=False)}: " for key in node] if isinstance(node, dict) else [""] * len(node)
    body = ",\n".join(f"{inner}{key}{_format(item, inner, len(key))}" for key, item in zip(keys, items, strict=True))
    return f"{line[0]}\n{body}\n{indent}{line[-1]}"
