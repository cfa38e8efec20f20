"""Users' text made fit to show: short, and never taken for markup."""

import re
from html import escape


def tooltip(text: str, *, wrap: bool = True) -> str:
    """Tooltips guess at markup, so text is escaped; as rich text it also wraps."""
    if not text:
        return ""
    lines = escape(text).replace("\n", "<br>")
    return f"<qt>{lines}</qt>" if wrap else f"<qt><nobr>{lines}</qt>"


def no_mnemonic(text: str) -> str:
    """Users' text for a button, menu or tab, where & would underline a letter."""
    return text.replace("&", "&&")


def naming_controls(message: str) -> str:
    """The library names its arguments. In the window each has a control of the same name."""
    return re.sub(r"the argument `(\w+)`", lambda found: f"“{found[1].replace('_', ' ').capitalize()}”", message)
