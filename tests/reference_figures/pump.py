"""The feed pump: dependent factors, and repairs that can do harm."""

from tests.reference_figures.component import sweep

HISTORIES = 400_000


def figures(histories=HISTORIES):
    return sweep("pump", [61, 181, 733], ["unavailability (%)", "failures"], histories)
