"""The bytes of a .fis file as sections of numbered lines."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from effage.base.files import check_size
from effage.base.problems import InputError
from effage.base.units import printable
from effage.formats.decoding import decode

LARGEST_FIS = 2_000_000
_HEADING = re.compile(r"\[\s*([A-Za-z]+)\s*(\d{0,6})\s*\]")
_BEFORE_COMMENT = re.compile(r"""(?:'[^']*'|"[^"]*"|[^%#])*""")


class FisLine(NamedTuple):
    number: int
    text: str

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def quoted(self) -> str:
        return f"'{self.text[:60]}'"


@dataclass
class FisSection:
    heading: FisLine
    lines: list[FisLine] = field(default_factory=list)

    def entries(self) -> dict[str, FisLine]:
        """The value of each key, in lower case and without spaces."""
        found: dict[str, FisLine] = {}
        for line in self.lines:
            key, equals, value = line.text.partition("=")
            if not equals:
                raise line.fault(f"expected KEY=VALUE, got {line.quoted()}")
            if (folded := "".join(key.lower().split())) in found:
                raise line.fault(f"{key.strip()[:60]} is given twice in {self.heading.text}")
            found[folded] = FisLine(line.number, value.strip().removesuffix(";").strip())
        return found


def read_sections(content: bytes, encoding: str | None) -> tuple[dict[str, FisSection], list[str]]:
    """By their headings in lower case: `system`, `input1`, `rules`; and what to know."""
    check_size(content, LARGEST_FIS)
    sections: dict[str, FisSection] = {}
    text, notes = decode(content, encoding)
    present = None
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a\0")), 1):
        kept = _BEFORE_COMMENT.match(raw)
        line = FisLine(number, printable(kept[0].strip()) if kept else "")
        if heading := _HEADING.fullmatch(line.text):
            if (name := heading[1].lower() + heading[2].lstrip("0")) in sections:
                raise line.fault(f"{line.text} is given twice")
            present = sections[name] = FisSection(line)
        elif line.text and present and not line.text.startswith("//"):
            present.lines.append(line)
    if "system" not in sections:
        raise InputError("this is not a .fis file: it has no [System] section")
    return sections, notes
