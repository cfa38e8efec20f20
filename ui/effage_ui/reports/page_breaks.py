"""Where a report's pages end. Left alone, Qt parts a heading from its text and cuts through a table's row."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextFormat, QTextTable

_BEFORE = QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore
_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_SMALL_PICTURE, _SHORT_TABLE, _START_OF_TABLE, _TALLEST_GROUP = 0.2, 0.4, 0.11, 0.8
"""As shares of a page."""
_FINDINGS_END = 0.6
"""A heading above this, on the first page, is the title or that of the findings."""


class _Piece(NamedTuple):
    """A heading, a paragraph, an item of a list, a picture or a table."""

    first: QTextBlock
    last: QTextBlock
    table: QTextTable | None

    @property
    def level(self) -> int:
        return self.first.blockFormat().headingLevel()

    @property
    def is_text(self) -> bool:
        return not self.table and self.first.text() != _PICTURE


def break_pages(document: QTextDocument) -> None:
    pages = _Pages(document)
    for group in pages.groups():
        pages.keep_together(group)
        if group[-1].table:
            pages.keep_rows_whole(group[-1].table)


class _Pages:
    """Places are counted in pages from the top of the first."""

    def __init__(self, document: QTextDocument) -> None:
        self._document = document

    def _top(self, block: QTextBlock) -> float:
        return self._document.documentLayout().blockBoundingRect(block).top() / self._document.pageSize().height()

    def _bottom(self, block: QTextBlock) -> float:
        bottom = self._document.documentLayout().blockBoundingRect(block).bottom()
        return (bottom - 1) / self._document.pageSize().height()

    def _pieces(self) -> list[_Piece]:
        pieces, block = [], self._document.begin()
        while block.isValid():
            table = QTextCursor(block).currentTable()
            pieces.append(_Piece(block, table.lastCursorPosition().block() if table else block, table))
            block = pieces[-1].last.next()
        return [piece for piece in pieces if piece.table or piece.first.text()]

    def groups(self) -> Iterator[list[_Piece]]:
        """Runs of pieces that belong on one page."""
        group: list[_Piece] = []
        for piece in self._pieces():
            if group and not self._joins(group, piece):
                yield group
                group = []
            group.append(piece)
        yield group

    def _joins(self, group: list[_Piece], piece: _Piece) -> bool:
        before = group[-1]
        if before.level or piece.level or before.table:
            return bool(before.level)
        if before.is_text:  # a section's opening words stay with what they introduce, but the findings stay on page 1
            return bool(group[0].level) and self._top(group[0].first) > _FINDINGS_END
        return bool(piece.table) and self._bottom(before.last) - self._top(before.first) < _SMALL_PICTURE

    def keep_together(self, group: list[_Piece]) -> None:
        """Of a long table at its end, only the start counts."""
        top = self._top(group[0].first)
        start = self._top(group[-1].first)
        bottom = self._bottom(group[-1].last)
        if group[-1].table and bottom - start > _SHORT_TABLE:
            bottom = start + _START_OF_TABLE
        if int(top) == int(bottom) or (len(group) == 1 and not group[0].table):
            return
        if bottom - top > _TALLEST_GROUP and top % 1 < _TALLEST_GROUP:  # moving it would only empty this page
            return
        if table := group[0].table:
            style = table.format()
            style.setPageBreakPolicy(_BEFORE)
            table.setFormat(style)
        else:
            _start_a_page(group[0].first)
        self._lay_out()

    def keep_rows_whole(self, table: QTextTable) -> None:
        for row in range(1, table.rows()):
            cells = [table.cellAt(row, column) for column in range(table.columns())]
            blocks = [cell.firstCursorPosition().block() for cell in cells]
            top, bottom = self._top(blocks[0]), max(map(self._bottom, blocks))
            if int(top) != int(bottom) and bottom - top < _SHORT_TABLE:
                for block in blocks:
                    _start_a_page(block)
                self._lay_out()

    def _lay_out(self) -> None:
        """All of it, since a partial layout loses text."""
        self._document.setPageSize(self._document.pageSize())


def _start_a_page(block: QTextBlock) -> None:
    style = block.blockFormat()
    style.setPageBreakPolicy(_BEFORE)
    QTextCursor(block).setBlockFormat(style)
