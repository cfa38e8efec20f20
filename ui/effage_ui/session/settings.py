"""What the window remembers between sessions. EFFAGE_HOME moves it all to another folder."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

_MOST_RECENT = 8


def home() -> Path:
    return Path(os.environ.get("EFFAGE_HOME") or platformdirs.user_data_dir("effage", appauthor=False))


def _store() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def stored_value(key: str, default: str = "") -> str:
    return str(_store().value(key, default))


def remember(key: str, value: str) -> None:
    _store().setValue(key, value)


def recent_files() -> list[Path]:
    return [Path(name) for name in stored_value("recent").split("\n") if name]


def note_recent(path: Path, *, keep: bool = True) -> None:
    paths = [other for other in recent_files() if other != path]
    if keep:
        paths.insert(0, path)
    remember("recent", "\n".join(map(str, paths[:_MOST_RECENT])))


def last_folder() -> Path:
    return next((path.parent for path in recent_files()[:1]), Path.cwd())
