"""Writes the reference pages and the JSON Schema."""

from docs.tools.reference import FILES

for path, text in FILES.items():
    path.write_text(text(), encoding="utf-8", newline="\n")
