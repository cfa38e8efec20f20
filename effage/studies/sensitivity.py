"""What to ask next: what it would cost to keep the recommendation if each statement were off."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from effage.base.notes import Note
from effage.base.problems import Place, errors_among, format_place
from effage.base.results import Result, Row
from effage.project import experts
from effage.project.checks import check
from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.refinement import intervals_to_try
from effage.studies.sensitivity_notes import Label, Question
from effage.studies.sensitivity_statements import Statement, Statements, Variation

_FEWEST_TRIALS = 300
_SHARE_OF_TRIALS = 3


class Finding(NamedTuple):
    effect: float
    effect_se: float
    movement: float
    """Of the objective at the present interval, as a fraction of it."""
    best: float | None
    breaks_cap: bool
    change: Note | None


class Influence(NamedTuple):
    """What was found on each side of one statement."""

    expert: int
    statement: Statement
    lower: Finding | None
    higher: Finding | None
    worst: Finding
    movement: float
    """The larger of the two, without its sign."""


class Sensitivity:
    """Each variation runs on a third of the histories. Only its difference from the unvaried model on those same
    histories is used, added to the full run, so a statement that changes nothing has an effect of exactly 0.
    """

    def __init__(self, context: StudyContext, spread: float) -> None:
        self._context = context
        self._spread = spread
        self._decision = Decision.of(context.component)
        self._statements = list(self._all_statements())
        parts = 2 * len(self._statements) + 2
        self._controls = (context.control.part(at, parts) for at in range(parts))
        study = context.component.study
        self._panel = ExpertPanel(context).allow_for_rare_failures()
        self._intervals = intervals_to_try(context, self._panel, self._decision)
        self._trials = min(study.trials, max(_FEWEST_TRIALS, study.trials // _SHARE_OF_TRIALS))
        self._full = self._panel.curve(self._intervals, next(self._controls))
        short = self._panel.curve(self._intervals, next(self._controls), self._trials)
        self._correction = self._full.moments.mean - short.moments.mean
        self._choice = self._full.choice(self._decision)

    def run(self) -> Result:
        influences = [self._influence(expert, statement) for expert, statement in self._statements]
        influences.sort(key=lambda one: (-one.worst.effect, -one.movement))
        rows = [self._row(one) for one in influences]
        tables = {"influence": rows, **self._decision.recommendation(self._full.row(self._choice))}
        doubts = self._full.doubts(self._decision, self._choice)
        return self._context.result("sensitivity", tables, doubts, trials=self._full.moments.count)

    def _all_statements(self) -> Iterator[tuple[int, Statement]]:
        context = self._context
        for index, expert_view in enumerate(experts.views(context.project)):
            for statement in Statements(context, expert_view, self._spread):
                if index == 0 or experts.is_own(statement.place):
                    yield index, statement

    def _try(self, expert: int, place: Place, variation: Variation | None) -> Finding | None:
        """None if there is no such variation, or it cannot run, as when a moved set opens a gap."""
        context = self._context
        decision = self._decision
        control = next(self._controls)
        if variation is None:
            return None
        project = experts.edit_view(
            context.project, expert, lambda expert_view: expert_view.set(place, variation.value)
        )
        if errors_among(check(project, context.name)):
            return None
        panel = ExpertPanel(replace(context, project=project)).sampling_as(self._panel)
        curve = panel.curve(self._intervals, control, self._trials)
        means = curve.moments.mean + self._correction
        values = decision.values(means)
        best = decision.choose(means)
        present = self._full.value(decision.objective, self._choice)
        scale = present or 1.0
        error = curve.difference_errors(decision.objective, best)[self._choice]
        loss, movement = (
            round(float(x) / scale, 12) for x in (values[self._choice] - values[best], values[self._choice] - present)
        )
        overshoot = decision.overshoot(means)
        was_within = not decision.overshoot(self._full.moments.mean)[self._choice]
        breaks_cap = bool(overshoot[self._choice] > (0 if was_within else overshoot[best]))
        # Breaking a cap outweighs any saving, so it counts as losing all, and then by how far.
        effect = 1 + float(overshoot[self._choice]) if breaks_cap else max(loss, 0.0)
        return Finding(effect, float(error) / scale, movement, curve.interval(best), breaks_cap, variation.change)

    def _influence(self, expert: int, statement: Statement) -> Influence:
        lower = self._try(expert, statement.place, statement.lower)
        higher = self._try(expert, statement.place, statement.higher)
        found = [one for one in (lower, higher) if one]
        unmoved = Finding(0.0, 0.0, 0.0, self._full.interval(self._choice), False, None)
        worst = max(found, key=lambda one: (one.effect, abs(one.movement)), default=unmoved)
        movement = max((abs(one.movement) for one in found), default=0.0)
        return Influence(expert, statement, lower, higher, worst, movement)

    def _row(self, influence: Influence) -> Row:
        project = self._context.project
        words = self._context.words
        statement = influence.statement
        worst = influence.worst
        who = project.experts[influence.expert].name if project.experts and experts.is_own(statement.place) else ""
        place = experts.file_place(project, influence.expert, statement.place)
        return {
            "statement": words(Label(statement.topic, who)),
            "effect": worst.effect,
            "effect_se": worst.effect_se,
            "if_it_were": words(worst.change) if worst.change else "",
            "best_interval": worst.best,
            "movement": influence.movement,
            **self._decision.cap_column(worst.breaks_cap),
            **self._side_cells("lower", influence.lower),
            **self._side_cells("higher", influence.higher),
            "question": words(Question(statement.topic, who)),
            "place": format_place(place),
            "path": json.dumps(place),
        }

    def _side_cells(self, side: str, finding: Finding | None) -> Row:
        return {
            f"{side}_words": self._context.words(finding.change) if finding and finding.change else None,
            f"{side}_effect": finding.effect if finding else None,
            f"{side}_movement": finding.movement if finding else None,
            f"{side}_best": finding.best if finding else None,
        }
