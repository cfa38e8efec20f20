"""The wooden poles: scatter, wrong reports, a schedule and discounting."""

from tests.reference_figures.component import sweep

HISTORIES = 1_000_000


def figures(histories=HISTORIES):
    return sweep("poles", [2, 7, 13], ["cost", "failures"], histories)
