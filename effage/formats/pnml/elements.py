"""The XML of a PNML file, whatever its dialect."""

import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from effage.base.problems import InputError
from effage.base.units import join_words
from effage.formats.decoding import decode

TOOL = "effage"
PROJECT_KEYS = ("title", "notes", "time_unit", "parameters", "factors")
"""What travels with a net, for effage alone."""
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]{1,40})""", re.IGNORECASE)
"""Editors save a file in another form of Unicode without changing what it declares, so only a code page counts."""


def parse_xml(content: bytes, encoding: str | None) -> tuple[Element, list[str]]:
    """The root, with no namespaces in its tags, and what to know."""
    from defusedxml import DefusedXmlException, ElementTree

    declared = _DECLARED.match(content)
    text, notes = decode(content, encoding or (declared[1].decode("ascii") if declared else None))
    try:
        root: Element = ElementTree.fromstring(text.strip(), forbid_entities=True, forbid_external=True)
    except DefusedXmlException:
        raise InputError("the file declares XML entities, which are never resolved") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"this is not valid XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root, notes


def label_of(element: Element, tag: str) -> str | None:
    """Dialects put a label's text in <text>, in <value>, in an attribute or in the element itself."""
    label = element.find(tag)
    if label is None:
        return None
    return (label.findtext("text") or label.findtext("value") or label.get("value") or label.text or "").strip() or None


def own_data(element: Element) -> dict[str, Any]:
    """What effage wrote into the element for itself."""
    tool = element.find(f"toolspecific[@tool='{TOOL}']")
    if tool is None:
        return {}
    try:
        data = json.loads(tool.text or "")
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError(f"{element.tag} '{element.get('id')}': effage's own data in it are damaged")
    return data


def some(items: list[str]) -> str:
    """For a note, which should not list a thousand nodes."""
    return join_words(items if len(items) <= 8 else [*items[:8], f"{len(items) - 8} more"])
