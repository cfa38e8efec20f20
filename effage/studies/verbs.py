"""The studies, as the window, the command line and Python call them.

Each imports its solver when it is called: loading the compiler takes longer than opening the window.
"""

from collections.abc import Mapping, Sequence

from effage.base.problems import InputError, raise_errors, unknown
from effage.base.results import Result
from effage.project.model import Project
from effage.sampling.control import Control
from effage.sampling.limits import MOST_TRIALS
from effage.studies.setting import Setting, with_settings

METHODS = {"component": ("simulate",)}


def run(
    project: Project,
    model: str | None = None,
    *,
    method: str = "simulate",
    step: float | None = None,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Run a model's study. `trials` and `seed` override the project's; `threads` defaults to all cores."""
    setting = Setting.checked(with_settings(project, model, trials=trials, seed=seed), model, control, threads)
    kind = setting.model.kind
    if method not in METHODS[kind]:
        raise InputError(f"for a {kind}: {unknown('method', method, METHODS[kind])}")
    if step is not None:
        raise InputError(f"the method '{method}' takes no step")
    from effage.studies.sweep import sweep

    with setting.compiling():
        return sweep(setting)


def history(
    project: Project,
    model: str | None = None,
    *,
    interval: float | None,
    number: int = 1,
    seed: int | None = None,
    control: Control | None = None,
) -> Result:
    """One of a component's histories, counted from 1. An `interval` of None means never inspecting."""
    if not 1 <= number <= MOST_TRIALS:
        raise InputError(f"histories are numbered from 1 to {MOST_TRIALS:,}, got {number}")
    intervals = None if interval is None else [interval]
    setting = Setting.checked(with_settings(project, model, seed=seed, intervals=intervals), model, control, 1)
    from effage.studies.sweep import one_history

    with setting.compiling():
        return one_history(setting, interval, number)


def explain(
    project: Project,
    model: str | None = None,
    *,
    values: Mapping[str, float] | None = None,
    along: Sequence[str] = (),
    strict: bool = True,
    control: Control | None = None,
) -> Result:
    """What a component's rules give at `values`. Factors that are not given are nominal, and `repairs` is 0.

    `along` names one or two factors over which to tabulate the transition times too. Where no rule fires or a table is
    faulty it raises, unless `strict` is false: then those answers are None, with a warning.
    """
    from effage.component.explanation import Explanation

    setting = Setting(project, project.model_name(model), control or Control())
    explanation = Explanation(setting.model, project.factors, project.parameters, values or {}, setting.place)
    with setting.compiling():
        tables = explanation.tables(along)
    if strict:
        raise_errors(explanation.problems)
    return setting.result("explain", tables, explanation.sentences(project.time_unit), explanation.problems)
