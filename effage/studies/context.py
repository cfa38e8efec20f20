"""What every study starts from: a checked model, and the record that lets its result be reproduced."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from effage.base.notes import Note
from effage.base.problems import InputError, Place, Problem, refuse
from effage.base.project_units import Units
from effage.base.results import Result, Tables
from effage.base.spec import changed
from effage.base.version import VERSION
from effage.component.compiling import compile_component
from effage.component.model import Component
from effage.component.process import Process
from effage.expressions.lookup import Lookup, Parameters
from effage.factors.model import Factors, with_levels
from effage.project.checks import check
from effage.project.experts import views
from effage.project.learning import fits_of
from effage.project.model import AnyModel, M, Project
from effage.sampling.control import Control, Progress
from effage.studies.notes import InnerErrorLeftOut
from effage.studies.stages import AtStage, Stage


def with_settings(project: Project, model: str | None = None, **settings: Any) -> Project:
    """The project with some keys of a model's study replaced. Those that are None are left alone."""
    for key, value in settings.items():
        if value is not None:
            project = project.set(("models", project.model_name(model), "study", key), value)
    return project


@dataclass(frozen=True)
class StudyContext:
    project: Project
    name: str
    control: Control
    threads: int | None = None
    curves: Mapping[str, Lookup] = field(default_factory=dict)
    """Those of the inner models."""
    unmeasured: tuple[str, ...] = ()
    """The simulated inner models whose sampling error is not in the margins."""
    interval: float | None = None
    """At which a component is inspected, for one history or for its first failure. None is never."""
    caveats: tuple[str, ...] = ()
    """Warnings that every result gets."""
    summarise: Callable[["StudyContext", Result], Result] | None = None
    """Adds the sentences to a result, even to one that is still being simulated."""
    words: Callable[[Note], str] = repr
    """Words a note, for a warning, an error, a table's cell or a report of progress."""
    notes: tuple[Note, ...] = ()
    """Those of the result that is being summarised."""

    @property
    def model(self) -> AnyModel:
        return self.project.models[self.name]

    def of_kind(self, kind: type[M]) -> M:
        return self.project.of_kind(kind, self.name)

    @property
    def component(self) -> Component:
        return self.of_kind(Component)

    @property
    def parameters(self) -> Parameters:
        return {**with_levels(self.project.parameters, self.project.factors), **self.curves}

    @property
    def units(self) -> Units:
        return Units(self.project.time_unit, self.project.currency)

    @property
    def mission(self) -> float:
        return self.model.study.mission_time

    @property
    def place(self) -> Place:
        return "models", self.name

    @property
    def solver_inputs(self) -> tuple[Factors, Parameters, Place]:
        """What every simulator and solver takes after the model."""
        return self.project.factors, self.parameters, self.place

    def processes_as_told(self) -> list[Process]:
        """The component, compiled for each expert."""
        return [
            compile_component(own.of_kind(Component, self.name), own.factors, self.parameters, self.place)
            for own in views(self.project)
        ]

    def processes(self, draw: int | None = None) -> list[Process]:
        """As learnt: at the estimates, or at one draw from the posterior."""
        pairs = zip(self.processes_as_told(), fits_of(self.project, self.name), strict=True)
        return [process.with_multipliers(fit.multipliers, fit.logs(draw)) for process, fit in pairs]

    @cached_property
    def _fingerprint(self) -> str:
        return self.project.fingerprint(self.name)

    @cached_property
    def problems(self) -> list[Problem]:
        return check(self.project, self.name)

    def message(self, stage: Stage) -> str:
        """For a `Progress`, or a part of a `Control`."""
        return self.words(AtStage(stage))

    def refusal(self, place: Place, note: Note) -> InputError:
        return refuse(place, self.words(note))

    @contextmanager
    def compiling(self) -> Iterator[None]:
        """Tell whoever watches if the block has to compile a kernel."""
        from effage.base.jit.compilation import noticing_compilation

        with noticing_compilation(lambda: self.control.notify(Progress(0, 0, self.message(Stage.COMPILING)))):
            yield

    def with_model(self, name: str, model: AnyModel) -> "StudyContext":
        """For a study of this model, in place of the project's own of that name."""
        return replace(self, name=name, project=changed(self.project, models={**self.project.models, name: model}))

    def result(
        self,
        study: str,
        tables: Tables,
        warnings: Iterable[Problem | Note] = (),
        trials: int = 0,
        fingerprint: str = "",
    ) -> Result:
        warnings = list(warnings)
        notes = tuple(one for one in warnings if isinstance(one, Note))
        caveats = [self.words(one) if isinstance(one, Note) else str(one) for one in warnings]
        caveats += self.caveats
        if self.unmeasured:
            caveats.append(self.words(InnerErrorLeftOut(self.unmeasured)))
        result = Result.model_construct(
            study=study,
            kind=self.model.kind,
            model=self.name,
            title=self.project.title,
            time_unit=self.project.time_unit,
            currency=self.project.currency,
            method=getattr(self.model.study, "method", "simulate" if trials else "inference"),
            seed=self.model.study.seed if trials else None,
            trials=trials,
            version=VERSION,
            fingerprint=fingerprint or self._fingerprint,
            warnings=tuple(caveats),
            tables=tables,
        )
        return replace(self, notes=notes).summarised(result)

    def summarised(self, result: Result) -> Result:
        return self.summarise(self, result) if self.summarise else result
