"""The part of a report that sets out a system."""

from collections.abc import Iterator

from effage.base.units import format_exact, format_time, join_words
from effage.laws.model import describe
from effage.project.model import Project
from effage.reporting.documents.blocks import Block, Heading
from effage.reporting.tables.table import without_empty_columns
from effage.system.model import LIMITED, System


def describe_system(project: Project, name: str) -> Iterator[Block]:
    model = project.of_kind(System, name)
    unit = project.time_unit
    limits = [model.policy.limits(key) for key in LIMITED]
    times = [f"{words} ({unit})" for words in ("Work", "Overhaul limit", "Opportunistic limit", "Replacement age")]
    rows = [
        [key, describe(part.life), format_exact(part.cost), "" if part.duration == 0 else describe(part.duration)]
        + [format_exact(own[key]) if key in own else "" for own in limits]
        for key, part in model.parts.items()
    ]
    yield Heading("Parts")
    yield without_empty_columns(["Part", f"Life ({unit})", "Cost", *times], rows)


def system_assumptions(project: Project, name: str) -> Iterator[str]:
    model = project.of_kind(System, name)
    unit = project.time_unit
    policy = model.policy
    yield "A failed part waits until the system fails or is overhauled. Parts of a block that is down do not age."
    yield f"A failure of the system costs {format_exact(policy.failure_cost)}, besides the parts that are replaced."
    if policy.overhaul and policy.overhaul_times():
        when = join_words([format_time(time, unit) for time in policy.overhaul_times()])
        yield f"It is overhauled at {when}, for {format_exact(policy.overhaul.cost)} each time."
    for where, duration in model.durations().items():
        if where[0] == "policy" and duration != 0:
            occasion = "an overhaul" if "overhaul" in where else "a failure"
            yield f"The work on {occasion} takes {describe(duration)} {unit}."
    yield "Parts are replaced one by one, while nothing ages." if model.takes_time() else "Work takes no time."
    if policy.discount_rate:
        yield f"Costs are discounted continuously, at {format_exact(policy.discount_rate)} per {unit}."
