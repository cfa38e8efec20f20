"""The advice of a run: one decision, its figures, and at most two reasons for care."""

from collections.abc import Iterable, Iterator, Sequence

from effage.base.problems import Implausible, Problem, StartingValue
from effage.base.project_units import Units
from effage.base.results import Result
from effage.base.spec import changed
from effage.base.units import as_sentence, format_count, format_number
from effage.component.model import Component
from effage.project.checks import check
from effage.project.experts import view, view_place, views
from effage.project.model import Project
from effage.project.place_names import describe_place
from effage.reporting.text.findings import Findings, survives_scatter
from effage.reporting.text.notes import in_words
from effage.studies.few_failures import too_few_failures_in
from effage.studies.notes import TooFewFailures

PROVISIONAL = "Provisional: "
_MOST_REASONS = 2
_WORTH_SAYING = 0.01
"""The least saving, as a share of the objective, for which another policy is named."""


def with_advice(
    project: Project, result: Result, studies: Iterable[Result] = (), *, problems: Sequence[Problem] | None = None
) -> Result:
    """A component's run, worded for the project as it stands and for its other `studies`. Any other result stays.

    Confirming a starting value changes no number, so a run that is still current can need new words.
    """
    if (result.study, result.kind) != ("run", "component") or not project.is_current(result):
        return result
    problems = check(project, result.model) if problems is None else problems
    units = Units(project.time_unit, project.currency)
    too_few = too_few_failures_in(project, result)
    model = project.of_kind(Component, result.model)
    findings = Findings(model, result.tables, units, result.trials, is_decided=not too_few)
    current = (study for study in studies if study.model == result.model and project.is_current(study))
    better = sorted((found for study in current for found in _better_policy(study, units)), reverse=True)[:1]
    starting = starting_values_behind(project, result.model, problems)
    decision = findings.decision() + "".join(f" as things are, but {what}" for _, what, _ in better)
    reasons = [
        *([as_sentence(in_words(too_few))] if too_few else []),
        *(how for _, _, how in better),
        *(f"Check this: {problem.message}." for problem in problems if isinstance(problem, Implausible)),
        *_starting_sentence(project, starting),
        *findings.reasons_for_care(),
    ]
    headline = f"{PROVISIONAL}{decision}." if starting or too_few else as_sentence(decision)
    summary = (headline, findings.figures(), *reasons[:_MOST_REASONS])
    return changed(
        result, summary=summary, details=(*reasons[_MOST_REASONS:], *findings.details()), currency=units.currency
    )


def starting_values_behind(project: Project, name: str, problems: Iterable[Problem]) -> list[Problem]:
    """Those that a model's numbers rest on: a factor that nothing uses does not count."""
    if not (starting := [problem for problem in problems if isinstance(problem, StartingValue)]):
        return []
    used = {
        factor
        for expert_view in views(project)
        for inner in expert_view.nesting.closure(name)
        for factor in expert_view.nesting.factors_used(inner)
    }
    return [problem for problem in starting if problem.place[0] != "factors" or problem.place[1] in used]


def _starting_sentence(project: Project, starting: Sequence[Problem]) -> Iterator[str]:
    if starting:
        expert, place = view_place(project, starting[0].place)
        where = describe_place(view(project, expert or 0), place)
        count = f"{len(starting)} starting values stand" if starting[1:] else "A starting value stands"
        yield f"{count} in for answers, {'first ' if starting[1:] else ''}at {where}."


def _better_policy(study: Result, units: Units) -> Iterator[tuple[float, str, str]]:
    """What it saves as a share, a clause for the headline, and a sentence that says what it is."""
    if study.study not in ("compare", "optimize"):
        return
    (best,) = study.tables["recommendation"]
    objective = best["objective"]
    if study.study == "compare":
        first = study.tables["policies"][0]
        present = next(row for row in study.tables["policies"] if row["present"])
        is_clear = present["excess"] > 0 and not present["tied"]
        policy = f"{first['policy']}, inspecting every {units.interval(best['interval'])}."
        policy = policy if best["interval"] else "Do not inspect."
    else:
        first, present = study.tables["candidates"][:2]
        # It advises another schedule only if that is clearly better, but only for the model as it is.
        is_clear = all(survives_scatter(check, best, objective) for check in study.tables.get("scatter_check", ()))
        policy = study.summary[0]
    share = 1 - best[objective] / (present[objective] or 1)
    how = f"The better policy: {policy[:1].lower()}{policy[1:]}"
    if present.get("breaks_cap") and not first.get("breaks_cap"):
        yield 1.0, "another policy keeps within the caps", how
    elif is_clear and share >= _WORTH_SAYING and present[objective] and not first.get("breaks_cap"):
        yield share, f"another policy saves {share:.0%} of the {objective}", how


@in_words.register
def _too_few_failures(note: TooFewFailures) -> str:
    seen = format_count(note.failures, "failure") if note.failures else "no failure"
    histories = f"{format_number(note.histories, 10)} histories had {seen} under this choice"
    return f"too few failures were seen to decide: {histories}, and chance alone could turn it; run more histories"
