"""One model inside another: the inner one's first failure, as a law or a rate for the outer one."""

import zlib
from dataclasses import replace
from functools import cached_property

from effage.base.results import Result
from effage.base.spec import changed, value_at
from effage.expressions.lookup import Lookup, hazard_key
from effage.laws.model import Inner
from effage.net.model import Net, TimedStudy
from effage.sampling.lives import Life
from effage.studies.context import StudyContext, with_settings
from effage.studies.inner_models.error_propagation import with_inner_errors
from effage.studies.inner_models.horizon import reach_of
from effage.studies.runs import run_of
from effage.studies.stages import RunningInnerModel, Stage

_GROUPS = 8


def life_of(outer: StudyContext, name: str, horizon: float, interval: float | None = None) -> Life:
    """The first failure of model `name`, run up to `horizon` on random numbers of its own."""
    model = outer.project.models[name]
    seed = (model.study.seed + zlib.crc32(name.encode())) % 2**63
    study = changed(model.study, mission_time=horizon, seed=seed)
    if isinstance(study, TimedStudy):
        study = changed(study, times=(), step=study.step if isinstance(model, Net) else None)
    control = outer.control.part(0, 1, outer.words(RunningInnerModel(name)))
    context = InnerModels(replace(outer.with_model(name, changed(model, study=study)), control=control)).context()
    life = run_of(replace(context, interval=interval)).first_failure()
    return replace(life, rests_on=context.unmeasured)


class InnerModels:
    def __init__(self, outer: StudyContext) -> None:
        self._outer = outer

    @cached_property
    def _lives(self) -> dict[str, tuple[str, Life]]:
        """By the key that expressions and laws look for: the inner model's name, and its life."""
        project = self._outer.project
        wanted: dict[str, tuple[str, float, float | None]] = {}
        for reference in project.nesting.uses(self._outer.name):
            name = str(reference.target[1])
            law = value_at(project, reference.place[:-1])
            key = hazard_key(name)
            interval = None
            if isinstance(law, Inner) and reference.form == "value":
                key = law.key()
                interval = law.interval
            reach = reach_of(project, self._outer.model.study.mission_time, reference)
            wanted[key] = (name, max(reach, wanted[key][1]) if key in wanted else reach, interval)
        return {
            key: (name, life_of(self._outer, name, reach, interval)) for key, (name, reach, interval) in wanted.items()
        }

    @property
    def _sampled(self) -> list[str]:
        return sorted({name for name, life in self._lives.values() if life.draws is not None})

    @property
    def _deeper(self) -> tuple[str, ...]:
        return tuple(sorted({name for _, life in self._lives.values() for name in life.rests_on}))

    def context(self, group: int | None = None) -> StudyContext:
        """The outer setting with the inner curves; with a `group`, those from one share of the inner histories."""
        curves: dict[str, Lookup] = {}
        for key, (name, life) in self._lives.items():
            if group is not None and life.draws is not None:
                life = Life.of_draws(
                    life.draws[group::_GROUPS] if len(life.draws) >= _GROUPS else life.draws, life.times[-1]
                )
            curves[key] = life.as_rate() if key == hazard_key(name) else life.as_law()
        return replace(self._outer, curves=curves, unmeasured=(*self._sampled, *self._deeper))

    def run(self) -> Result:
        """If an inner model is simulated, the study is repeated on shares of its histories to measure that error."""
        result = run_of(replace(self.context(), unmeasured=self._deeper)).run()
        sampled = self._sampled
        if not sampled:
            return result
        trials = max(result.trials // 4, min(result.trials, 2000))
        shares = []
        for group in range(_GROUPS):
            context = self.context(group)
            control = context.control.part(group, _GROUPS, context.message(Stage.MEASURING_INNER_ERROR))
            project = with_settings(context.project, context.name, trials=trials or None)
            shares.append(run_of(replace(context, project=project, control=control)).run())
        return self._outer.summarised(changed(result, tables=with_inner_errors(result, shares)))
