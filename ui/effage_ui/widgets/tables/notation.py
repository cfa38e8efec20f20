"""The choices that say how a table is written, for when the reader cannot tell."""

from effage_ui.widgets.fields.editors import Choice

DECIMALS = [(None, "as the table shows"), (".", "point, as in 2.5"), (",", "comma, as in 2,5")]
_ENCODINGS = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp850": "DOS",
    "mac-roman": "Old Macintosh",
}


def encoding_choice() -> Choice:
    return Choice("Encoding", [(None, "automatic"), *((code, f"{name} ({code})") for code, name in _ENCODINGS.items())])
