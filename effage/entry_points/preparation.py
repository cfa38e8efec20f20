"""What every study does first: check the model, and run the models inside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from effage.base.problems import raise_errors
from effage.project.learning import check_learnt, with_only_learnt_in_use
from effage.project.model import Project
from effage.reporting.text.notes import in_words
from effage.reporting.text.summaries import summarised
from effage.sampling.control import Control
from effage.studies.context import StudyContext, with_settings


def context_of(
    project: Project, model: str | None, control: Control | None, threads: int | None = None
) -> StudyContext:
    name = project.model_name(model)
    in_use = with_only_learnt_in_use(project)
    caveats = (
        tuple(str(one) for inner in project.nesting.closure(name) for one in check_learnt(project, inner))
        if project.learnt
        else ()
    )
    return StudyContext(
        in_use, name, control or Control(), threads, summarise=summarised, words=in_words, caveats=caveats
    )


def checked(project: Project, model: str | None, control: Control | None, threads: int | None) -> StudyContext:
    context = context_of(project, model, control, threads)
    raise_errors(context.problems)
    return context


@contextmanager
def prepared(
    project: Project, model: str | None, control: Control | None, threads: int | None, **settings: Any
) -> Iterator[StudyContext]:
    """A checked model, with some keys of its study replaced, and the models inside it already run."""
    with with_inner_models(checked(with_settings(project, model, **settings), model, control, threads)) as context:
        yield context


@contextmanager
def with_inner_models(context: StudyContext) -> Iterator[StudyContext]:
    with context.compiling():
        if context.project.nesting.inner(context.name):
            from effage.studies.inner_models.first_failure import InnerModels

            context = InnerModels(context).context()
        yield context
