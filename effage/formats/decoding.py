"""The one place where the bytes of a table, a .fis file or a PNML file become text."""

import codecs
import json
import re

from effage.base.problems import InputError

_ADVICE = "name its encoding"
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


class WrongEncoding(InputError):
    """Naming another encoding might mend it."""


class GuessedEncoding(str):
    """The note that the encoding was guessed. It is text, since the public functions return their notes so."""


def decode(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed. A byte-order mark overrules `encoding`."""
    name = encoding if encoding and not content.startswith(_MARKS) else json.detect_encoding(content)
    try:
        return content.decode(name), []
    except LookupError:
        raise InputError(f"unknown encoding '{name}'; expected a name such as cp1251, gbk or shift_jis") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
    if name != "utf-8" or encoding or not _may_be_a_code_page(content):
        spoken = name.upper().removesuffix("-SIG")
        raise WrongEncoding(f"line {line}: this is not {spoken} text; save the file as UTF-8, or {_ADVICE}")
    note = f"line {line} is not UTF-8, so the file was read as Windows-1252; if names look wrong, {_ADVICE}"
    return content.decode("cp1252", "replace"), [GuessedEncoding(note)]


def _may_be_a_code_page(content: bytes) -> bool:
    """Not if it is binary, nor if it is UTF-8 with a stray byte, as its accented letters would show."""
    return b"\0" not in content.rstrip(b"\0") and not re.search(rb"\xc3[\x80-\xbf]", content)
