"""The circuit breaker: a changing current, and inspections on fixed dates."""

from tests.reference_figures.component import sweep

HISTORIES = 50_000


def figures(histories=HISTORIES):
    return sweep("breaker", [500, 2000, 3500, 4000, 8000], ["unavailability (%)", "failures"], histories)
