"""What is measured in each history, and where it stands in the samples. It needs no compiler."""

from enum import IntEnum, auto

from effage.component.model import Objective


class Activity(IntEnum):
    """The kinds of work. Each has a duration, a cost, a count and a share of the downtime."""

    INSPECTION = 0
    REPAIR = auto()
    REPLACEMENT = auto()
    FAILURE = auto()


# The measures of a history, as rows of the samples.
UNAVAILABILITY = 0
COST = 1
COUNTS = 2
FAILURES = COUNTS + Activity.FAILURE
DOWNTIMES = 2 + len(Activity)
UNDETECTED = DOWNTIMES + len(Activity)
FIRST_FAILURE = UNDETECTED + 1
"""Its time, or 0 if there is none."""
MEASURES = FIRST_FAILURE + 1
MEASURE_ROWS = {
    "unavailability": UNAVAILABILITY,
    "cost": COST,
    "failures": FAILURES,
    "inspections": COUNTS + Activity.INSPECTION,
    "repairs": COUNTS + Activity.REPAIR,
    "replacements": COUNTS + Activity.REPLACEMENT,
}
CAUSES = {**{job.name.lower(): DOWNTIMES + job for job in Activity}, "undetected": UNDETECTED}
OBJECTIVES: tuple[Objective, ...] = ("unavailability", "cost")
"""The leading measures, on which intervals are compared history by history."""
