"""One file with the licences of everything that is shipped."""

import json
import re
from collections.abc import Iterator
from importlib.metadata import PathDistribution
from pathlib import Path

from .commands import HERE
from .runtime import PACKAGES

SYSTEM_TEXTS = Path("/usr/share/common-licenses")
_NOT_IN_WHEELS = ("LGPL-3", "GPL-3", "Apache-2.0")
_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|notice|authors)(?!.*\.pyi?$)")


def licence_text(runtime: Path, system_texts: Path = SYSTEM_TEXTS) -> str:
    """Call it before trimming, which removes some of the files that it reads."""
    packages = runtime / PACKAGES
    sections = [("Third-party software in effage", _read(HERE / "notices.txt"))]
    sections.append(("Python", _read(runtime / "LICENSE.txt")))
    for folder in sorted(packages.glob("*.dist-info"), key=lambda path: path.name.lower()):
        package = PathDistribution(folder)
        if package.name != "effage":
            sections.append((f"{package.name} {package.version}", "\n\n".join(_statements(package, packages))))
    sections += [(name, _read(system_texts / name)) for name in _NOT_IN_WHEELS]
    return "\n\n".join(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in sections)


def _statements(package: PathDistribution, packages: Path) -> Iterator[str]:
    declared = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
    paths = package.files or []
    texts = [path for path in paths if _LICENCE.match(path.name) or path.parts[1:2] == ("licenses",)]
    texts = [path for path in texts if "Qt-Commercial" not in path.name]  # Qt is used under the LGPL
    if not (declared or texts):
        raise SystemExit(f"{package.name} {package.version} states no licence, so it cannot be shipped")
    yield from (f"Licence: {text}" for text in declared)
    yield from (f"--- {path} ---\n\n{_read(packages / path)}" for path in texts)
    for path in paths:
        if path.name.endswith(".cyclonedx.json"):
            yield "\n".join(["Compiled into it:", *_components(packages / path)])


def _components(bill_of_materials: Path) -> Iterator[str]:
    for part in json.loads(_read(bill_of_materials)).get("components", ()):
        terms = [one.get("expression") or one["license"].get("id", "") for one in part.get("licenses", ())]
        yield f"  {part['name']} {part.get('version', '')}: {', '.join(terms)}"


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise SystemExit(f"{path}: this licence cannot be read: {error.strerror}") from None
