"""The messages beside a study's progress."""

from effage.reporting.text.notes import in_words
from effage.studies.stages import AtStage, RunningInnerModel, Stage

_MESSAGES = {
    Stage.COMPILING: "Compiling the engine. This happens only once, and can take half a minute.",
    Stage.REFINING: "Looking between the intervals…",
    Stage.SEARCHING: "Searching…",
    Stage.CONFIRMING: "Confirming…",
    Stage.RUNNING_ASSETS: "Running the assets…",
    Stage.MEASURING_INNER_ERROR: "Measuring the inner model's sampling error…",
    Stage.FOLLOWING_ASSETS: "Following the assets…",
    Stage.TRYING_POSTERIOR: "Trying what the records leave open…",
}


@in_words.register
def _at_stage(note: AtStage) -> str:
    return _MESSAGES[note.stage]


@in_words.register
def _running_inner_model(note: RunningInnerModel) -> str:
    return f"Running the inner model {note.model}…"
