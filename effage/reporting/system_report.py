"""The part of a report that sets out a system."""

from collections.abc import Iterator

from effage.base.units import format_exact, format_time, join_words
from effage.laws.model import describe
from effage.project.model import Project
from effage.reporting.blocks import Block, Bullets, Heading
from effage.reporting.component_report import describe_factors
from effage.reporting.tables import without_empty_columns
from effage.system.model import LIMITED, System


def describe_system(project: Project, name: str) -> Iterator[Block]:
    model, unit = project.of_kind(System, name), project.time_unit
    policy, limits = model.policy, [model.policy.limits(key) for key in LIMITED]
    times = [f"{words} ({unit})" for words in ("Work", "Overhaul limit", "Opportunistic limit", "Replacement age")]
    yield Heading("Parts")
    yield without_empty_columns(
        ["Part", f"Life ({unit})", "Cost", *times],
        [
            [key, describe(part.life), format_exact(part.cost), "" if part.duration == 0 else describe(part.duration)]
            + [format_exact(own[key]) if key in own else "" for own in limits]
            for key, part in model.parts.items()
        ],
    )
    yield from describe_factors(project)
    lines = [
        "A failed part waits until the system fails or is overhauled. Parts of a block that is down do not age.",
        f"A failure of the system costs {format_exact(policy.failure_cost)}, besides the parts that are replaced.",
    ]
    if policy.overhaul and policy.overhaul.at:
        when = join_words([format_time(time, unit) for time in policy.overhaul_times()])
        lines.append(f"It is overhauled at {when}, for {format_exact(policy.overhaul.cost)} each time.")
    lines += [
        f"The work on {'an overhaul' if 'overhaul' in where else 'a failure'} takes {describe(duration)} {unit}."
        for where, duration in model.durations().items()
        if where[0] == "policy" and duration != 0
    ]
    lines.append("Parts are replaced one by one, while nothing ages." if model.takes_time() else "Work takes no time.")
    if policy.discount_rate:
        lines.append(f"Costs are discounted continuously, at {format_exact(policy.discount_rate)} per {unit}.")
    yield Heading("Assumptions")
    yield Bullets(lines)
