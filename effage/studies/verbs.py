"""The studies, as the window, the command line and Python call them.

Each imports its solver when it is called: loading the compiler takes longer than opening the window.
"""

from collections.abc import Mapping, Sequence

from effage.base.problems import InputError, raise_errors, unknown
from effage.base.results import Result
from effage.project.checks import attributed
from effage.project.experts import expert_index, view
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
    from effage.studies.sweep import Sweep

    with setting.compiling():
        return Sweep(setting).run()


def history(
    project: Project,
    model: str | None = None,
    *,
    interval: float | None,
    number: int = 1,
    expert: str | None = None,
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
        return one_history(setting, expert_index(project, expert), interval, number)


def explain(
    project: Project,
    model: str | None = None,
    *,
    values: Mapping[str, float] | None = None,
    along: Sequence[str] = (),
    expert: str | None = None,
    strict: bool = True,
    control: Control | None = None,
) -> Result:
    """What a component's rules give at `values`. Factors that are not given are nominal, and `repairs` is 0.

    `along` names one or two factors over which to tabulate the transition times too. Where no rule fires or a table is
    faulty it raises, unless `strict` is false: then those answers are None, with a warning.
    """
    from effage.component.explanation import Explanation

    setting = Setting(project, project.model_name(model), control or Control())
    index = expert_index(project, expert)
    told = view(project, index)
    explanation = Explanation(told.models[setting.name], told.factors, told.parameters, values or {}, setting.place)
    with setting.compiling():
        tables = explanation.tables(along)
    problems = [attributed(project, index, problem) for problem in explanation.problems]
    if strict:
        raise_errors(problems)
    return setting.result("explain", tables, explanation.sentences(project.time_unit), problems)


def sensitivity(
    project: Project,
    model: str | None = None,
    *,
    spread: float = 0.25,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Rank a component's statements by what it would cost to keep the recommendation if each were off.

    Answers move by one word, sets by `spread` times their width, and amounts by a factor of 1 + `spread`.
    """
    if not 0 < spread <= 10:
        raise InputError(f"the spread must be above 0 and at most 10, got {spread:g}")
    setting = Setting.checked(with_settings(project, model, trials=trials, seed=seed), model, control, threads)
    from effage.studies.sensitivity import Sensitivity

    with setting.compiling():
        return Sensitivity(setting, spread).run()


def compare(
    project: Project,
    model: str | None = None,
    *,
    policies: Sequence[Mapping[str, str | int | None]] = (),
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    control: Control | None = None,
) -> Result:
    """Rank action policies beside the present one; by default, the usual alternatives.

    A policy lists what differs from the present one, as in `{"Worn": "replace"}` or `{"replace_after": 3}`.
    """
    setting = Setting.checked(with_settings(project, model, trials=trials, seed=seed), model, control, threads)
    from effage.studies.comparison import compare_policies

    with setting.compiling():
        return compare_policies(setting, policies)
