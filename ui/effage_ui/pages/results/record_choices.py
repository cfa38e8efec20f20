"""The choices, in the preview of a table of records, that the table cannot make itself."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QLayout

from effage import InputError, Project
from effage.base.units import join_words
from effage.formats.tables.options import TableOptions
from effage.formats.tables.record_columns import RecordOptions
from effage.formats.tables.record_words import parse_thresholds
from effage.formats.tables.records import take_records
from effage.records.model import Records
from effage_ui.session.document import Document
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.layout import Item, column, row

_ORDERS = [(None, "automatic"), (True, "yes: 31/12"), (False, "no: 12/31")]
_HINTS = {
    "Since": "when they began",
    "Until": "when they end",
    "Thresholds": "readings: 4.5; 7.1",
    "Words": "such as kaputt = failed; G2 = Worn",
}


class RecordChoices:
    def __init__(self, document: Document, since: str = "", until: str = "", *, for_planning: bool = False) -> None:
        self._project = document.full
        self._model = document.model_name
        self._for_planning = for_planning
        self._remembered = document.record_words
        self._texts = dict.fromkeys(_HINTS, "") | self._remembered | {"Since": since, "Until": until}
        self._day_first: bool | None = None

    def layout(self, read_again: Callable[[], None]) -> QLayout:
        fields = {name: LineField(name, hint=hint, width=0 if name == "Words" else 17) for name, hint in _HINTS.items()}
        order = Choice("Day first", _ORDERS)

        def take(*_: object) -> None:
            self._texts = {name: one.text() for name, one in fields.items()}
            self._day_first = order.value()
            self._remembered |= {name: self._texts[name] for name in ("Thresholds", "Words")}
            read_again()

        for name, field in fields.items():
            field.setText(self._texts[name])
            field.edited.connect(take)
        order.edited.connect(take)
        period: list[Item] = [] if self._for_planning else ["Since", fields["Since"], "Until", fields["Until"]]
        dates = row(*period, "Day first", order, None)
        return column(dates, row("Thresholds", fields["Thresholds"], "Words", fields["Words"]))

    def read(self, path: Path, options: TableOptions) -> tuple[Project, list[str]]:
        """It runs off the window's thread."""
        since, until, thresholds, said = (text.strip() for text in self._texts.values())
        pairs = [part.partition("=") for part in said.split(";") if part.strip()]
        if not all(equals for _, equals, _ in pairs):
            raise InputError(f"Words: expected pairs, {_HINTS['Words']}")
        words = {word.strip(): meaning.strip() for word, _, meaning in pairs}
        choices = RecordOptions(
            since, until, self._day_first, parse_thresholds(thresholds), words, for_planning=self._for_planning
        )
        project, notes = take_records(self._project, self._model, path, options, choices)
        return project, [
            _counted((project.plan_records if self._for_planning else project.records)[self._model]),
            *notes,
        ]


def _counted(records: Records) -> str:
    """So that a column which was not understood shows at once."""
    counts = records.counts or [1] * len(records.assets)
    failures = sum(
        counts[asset] for asset, event in zip(records.asset, records.events, strict=True) if event == "failed"
    )
    findings = len(records.states) - records.states.count(None)
    factors = join_words(list(records.values)) or "none"
    return f"assets: {sum(counts):,.0f}; failures: {failures:,.0f}; findings: {findings:,}; factors: {factors}"
