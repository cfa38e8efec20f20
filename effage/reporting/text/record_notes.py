"""The words for the notes of learning and of plans."""

from effage.base.notes import Note
from effage.base.units import format_count, join_words
from effage.records.impossible import ImpossibleRecord, Reason
from effage.reporting.text.notes import in_words
from effage.studies.learning import notes as learning
from effage.studies.planning import notes as planning

_LONGEST_NAME = 40
_REASONS = {
    Reason.NO_SCATTER: "units that all wear alike cannot give this; say how they differ, under Ageing rules",
    Reason.FAILS_AT_ONCE: "it fails at the moment that it is new or seen working; give the failure a later time",
    Reason.NO_WAY_TO_FAIL: "it fails, and the model has no way to fail; give a state a failure rate",
    Reason.STATE_CANNOT_FAIL: "it fails in a state that cannot fail; give that a failure rate",
    Reason.NEVER_REPORTED: "it is found {found}, which no inspection reports; allow that under Policy",
    Reason.BETTER_WITHOUT_WORK: (
        "it is found {found} after {found_before}; "
        "add the repair or replacement in between, or let inspections be wrong, under Policy"
    ),
    Reason.BETTER_AFTER_REPAIR: (
        "it is found {found} after {found_before}; "
        "let a repair lead to {found}, or let inspections be wrong, under Policy"
    ),
    Reason.WORN_WHEN_NEW: "it is found {found} with no time to get there; check its installation",
    Reason.WORN_AT_ONCE: "it is found {found} with no time to get there; check its dates",
    Reason.RULED_OUT_BY_EARLIER: "it is found {found}, which its earlier records rule out; let inspections be wrong",
    Reason.FAR_IN_THE_TAIL: (
        "the model's times give this next to no chance; check its dates, or let units differ more, under Ageing rules"
    ),
}


@in_words.register
def _impossible_record(note: ImpossibleRecord) -> str:
    return _REASONS[note.reason].format(found=note.found, found_before=note.found_before)


@in_words.register
def _unusable_record(note: learning.UnusableRecord) -> str:
    cause = in_words(note.cause) if isinstance(note.cause, Note) else note.cause
    if note.row is None:
        return cause
    whose = "" if note.asset is None else f", asset '{note.asset[:_LONGEST_NAME]}'"
    return f"row {note.row}{whose}: {cause}"


@in_words.register
def _no_records(note: learning.NoRecords) -> str:
    return f"the project holds no records of '{note.model}'; name the file of some"


@in_words.register
def _only_installations(_: learning.OnlyInstallations) -> str:
    return "the records tell nothing yet: they hold only installations"


@in_words.register
def _impossible_assets(note: learning.ImpossibleAssets) -> str:
    assets = f"{note.count:,.0f} {'assets have' if note.count > 1 else 'asset has'}"
    fact = f"{assets} records that the model calls impossible"
    if note.are_left_out:
        return f"{fact}, and are left out"
    return f"{fact}; to learn from the others, use the argument `leave_out_impossible`" if note.leave_others else fact


@in_words.register
def _repairs_change_nothing(_: learning.RepairsChangeNothing) -> str:
    return "the model has no repair outcomes, so repairs were taken to change nothing"


@in_words.register
def _too_many_multipliers(note: learning.TooManyMultipliers) -> str:
    return f"{note.count} values are past the limit of {note.limit} that can be learnt; hold the rules fixed"


@in_words.register
def _nothing_to_learn(_: learning.NothingToLearn) -> str:
    return "every error factor is 1, so nothing can be learnt"


@in_words.register
def _not_converged(_: learning.NotConverged) -> str:
    return "the search for the best fit did not converge, so the estimates are rough"


@in_words.register
def _few_effective_draws(note: learning.FewEffectiveDraws) -> str:
    return f"only {note.count:.0f} draws from the posterior count, so its intervals are rough; hold more values fixed"


@in_words.register
def _assets_not_assessed(note: planning.AssetsNotAssessed) -> str:
    return f"assets that cannot be assessed: {note.count:,}; {in_words(note.first)}"


@in_words.register
def _no_asset_assessed(note: planning.NoAssetAssessed) -> str:
    return f"no asset can be assessed: {in_words(note.first)}"


@in_words.register
def _own_costs_unused(_: planning.OwnCostsUnused) -> str:
    return "the assets' own costs of failure are not used, since the objective is unavailability"


@in_words.register
def _horizon_too_long(_: planning.HorizonTooLong) -> str:
    return "many assets would all but surely fail within the horizon, so a shorter one would rank them better"


@in_words.register
def _work_still_to_do(note: planning.WorkStillToDo) -> str:
    return f"jobs that a finding called for, and that are not recorded, count as still to do: {note.count:,}"


@in_words.register
def _taken_as_replaced(note: planning.TakenAsReplaced) -> str:
    return f"assets whose last record is a failure were taken to be replaced then: {note.count:,}"


@in_words.register
def _downtime_not_priced(note: planning.DowntimeNotPriced) -> str:
    whose = join_words(note.jobs)
    return f"downtime that depends on factors or other models is not counted in a visit's worth: that of {whose}"


@in_words.register
def _interval_undecided(_: planning.IntervalUndecided) -> str:
    return "too few failures were seen to decide the policy's interval; run the model with more histories, and save it"


@in_words.register
def _forecast_saw_few_failures(note: planning.ForecastSawFewFailures) -> str:
    seen = format_count(note.count, "failure") if note.count else "no failure"
    return f"the forecast's simulation saw {seen} under the policy, too few to trust its failures, spending or bands"
