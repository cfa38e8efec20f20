"""The project: everything in one file."""

import hashlib
import json
from collections.abc import Sequence
from typing import Annotated, Any, Final, Literal, TypeVar

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from effage.base.annotations import as_said
from effage.base.problems import InputError, UnknownKey, refuse, unknown
from effage.base.results import Result, html_table
from effage.base.spec import Name, Number, Spec, Text, changed, data_with, resolve, tag, value_at
from effage.base.units import UNIT_NAMES, TimeUnit
from effage.base.validation import validate
from effage.component.expert_answers import Answers
from effage.component.model import Component
from effage.component.starting import with_spoken_words, with_starting_values
from effage.component.sweep_range import has_automatic_sweep, with_automatic_sweep
from effage.expressions.lookup import Parameter
from effage.factors.model import MOST_FACTORS, Factor
from effage.fuzzy.sets import MOST_SETS, FuzzySet
from effage.multistate.model import MultiState
from effage.net.model import Net
from effage.project.kinds import KINDS
from effage.project.nesting import Models
from effage.project.register import SavedRegister
from effage.project.starting_values import with_mark_cleared
from effage.records.model import Learnt, Records
from effage.system.model import System

FORMAT_VERSION: Final = 1
MOST_MODELS = 100
MOST_EXPERTS = 20
BY_MODEL = ("results", "records", "plan_records", "learnt")
"""The keys that hold something for each model, and follow its name."""

_WORDS_ONLY = {
    "reason",
    "date",
    "comparison",
    "assumed",
    "subject",
    "plural",
    "reading",
    "threshold",
    "unit",
    "layout",
    "rule_inputs",
    "ordered",
    "ageing_inputs",
    "outcome_inputs",
    "automatic",
    "rough_life",
    "error_factors",
    "first",
    "ninth",
}
"""Keys that no number depends on."""


def _known_kind(model: Any) -> Any:
    if isinstance(model, dict):
        if "kind" not in model:
            raise ValueError(f"the key 'kind' is missing; it is one of: {', '.join(KINDS)}")
        if model["kind"] not in list(KINDS):
            raise ValueError(unknown("kind", str(model["kind"]), KINDS))
    return model


AnyModel = Component | Net | MultiState | System
Model = Annotated[AnyModel, Field(discriminator="kind"), BeforeValidator(_known_kind)]
M = TypeVar("M", bound=Spec)
Path = str | Sequence[str | int]


class Interview(Spec):
    """Who spoke, and when."""

    expert: Text = ""
    interviewer: Text = ""
    date: Text = ""


class Sets(Spec):
    """One expert's words for a factor."""

    sets: dict[Name, FuzzySet] = Field(default_factory=dict, max_length=MOST_SETS)


class Expert(Spec):
    """One of several experts. The first one's sets and rules are the project's own, and are not repeated here."""

    name: Name
    weight: Number = 1.0
    """Their share of the pooled curve, relative to the others'."""
    factors: dict[Name, Sets] = Field(default_factory=dict, max_length=MOST_FACTORS)
    """For a factor that is left out, the first expert's words hold."""
    models: dict[Name, Answers] = Field(default_factory=dict, max_length=MOST_MODELS)


class Project(Spec):
    """An effage project. It never changes: every edit returns a new one."""

    format_version: Literal[1] = tag()
    title: Text = ""
    notes: Text = ""
    interview: Interview = Interview()
    time_unit: TimeUnit = "h"
    """The unit of every time and rate. A month is 730 h and a year 8760 h."""
    currency: Annotated[str, Field(max_length=20)] = ""
    """That of every cost, such as € or CHF. It is only a label."""
    parameters: dict[Name, Parameter] = Field(default_factory=dict, max_length=1000)
    """Named numbers and tables, for expressions."""
    factors: dict[Name, Factor] = Field(default_factory=dict, max_length=MOST_FACTORS)
    models: Annotated[dict[Name, Model], Field(max_length=MOST_MODELS)] = tag()
    experts: tuple[Expert, ...] = Field(default=(), max_length=MOST_EXPERTS)
    """Empty while there is only one."""
    asset_register: SavedRegister | None = Field(default=None, repr=False)
    """The assets that a fleet is run on, unless it is given others."""
    records: dict[Name, Records] = Field(default_factory=dict, repr=False)
    """By model: what happened to real units."""
    plan_records: dict[Name, Records] = Field(default_factory=dict, repr=False)
    """By model: the assets that visits are planned for. By default those of `records`."""
    learnt: dict[Name, Learnt] = Field(default_factory=dict, repr=False)
    """By model: what was learnt from its records."""
    results: dict[Name, Result] = Field(default_factory=dict, repr=False)
    """The last run of each model."""
    pinned: dict[Name, Result] = Field(default_factory=dict, max_length=100, repr=False)
    """Runs kept under a name, to compare with others."""

    @model_validator(mode="before")
    @classmethod
    def _may_start_empty(cls, data: Any, info: ValidationInfo) -> Any:
        return {"models": {}} | data if info.context is None and isinstance(data, dict) else data

    def model_post_init(self, context: Any, /) -> None:
        for key in ("results", "pinned"):
            self.__dict__[key] = {name: result.frozen() for name, result in self.__dict__[key].items()}
        super().model_post_init(context)

    def _repr_html_(self) -> str:
        rows = [
            [name, KINDS[model.kind].title, "yes" if name in self.results else "no"]
            for name, model in self.models.items()
        ]
        factors = [[name, ", ".join(factor.scale.sets), factor.unit] for name, factor in self.factors.items()]
        tables = [html_table(f"{self.title}, in {UNIT_NAMES[self.time_unit]}s", ["Model", "Kind", "Saved run"], rows)]
        if factors:
            tables.append(html_table("", ["Factor", "Words", "Unit"], factors))
        return "".join(tables)

    def get(self, path: Path) -> Any:
        """Read a value. A last name that is not there gives None; ``project[path]`` raises instead.

        Parameters
        ----------
        path
            A place in the project, such as ``models.breaker.states.Worn``.

        Returns
        -------
        Any
            The value.

        Examples
        --------
        >>> effage.example("poles").get("models.pole.policy.costs.inspection")
        40.0
        """
        return value_at(self, resolve(self, path))

    def __getitem__(self, path: Path) -> Any:
        """As `get`, but a name that is not there is always an error, which suggests the nearest."""
        try:
            return value_at(self, resolve(self, path, may_be_new=False))
        except InputError as error:
            raise UnknownKey(error.problems) from None

    def with_factors(self, **factors: Factor) -> "Project":
        """Add factors, or replace those of the same names.

        Parameters
        ----------
        **factors
            By name.

        Returns
        -------
        Project
            The changed project.

        Examples
        --------
        >>> list(effage.Project().with_factors(site=effage.Factor.categorical(["Inland", "Coast"])).factors)
        ['site']
        """
        return self.set("factors", self.factors | factors)

    def with_models(self, **models: AnyModel) -> "Project":
        """Add models, or replace those of the same names.

        Parameters
        ----------
        **models
            By name. A component's rules may answer with times such as ``35 years``, and the scales that it leaves blank
            get the usual words.

        Returns
        -------
        Project
            The changed project.

        Examples
        --------
        >>> seal = effage.System(study=effage.SystemStudy(mission_time=8760))
        >>> list(effage.Project().with_models(seal=seal).models)
        ['seal']
        """
        for name, model in models.items():
            if isinstance(model, Component):
                models[name] = with_starting_values(with_spoken_words(model, self.time_unit), self.time_unit)
        return self.set("models", self.models | models)

    def set(self, path: Path, value: Any) -> "Project":
        """Change a value. A new last key, or the next index, adds an entry.

        Parameters
        ----------
        path
            A place in the project, such as ``models.breaker.states.Worn``.
        value
            A model class, or plain data as it is spelt in the file. A time may name its unit, as in ``2 days``.

        Returns
        -------
        Project
            The changed project.

        Examples
        --------
        >>> effage.example("poles").set("title", "Our poles").title
        'Our poles'
        """
        plain = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        place = resolve(self, path)
        plain = as_said(value_at(self, place[:-1]), place, plain, self.time_unit) if isinstance(plain, str) else plain
        return with_automatic_sweeps(validate(Project, with_mark_cleared(data_with(self, place, plain), place)))

    def model_name(self, name: str | None = None) -> str:
        """`name` if there is such a model. It may be left out if there is only one."""
        if name is None and len(self.models) != 1:
            choice = (
                f"choose one of the models with the argument `model`: {', '.join(self.models)}"
                if self.models
                else "there is no model"
            )
            raise refuse(("models",), choice)
        if name is not None and name not in self.models:
            raise refuse(("models",), unknown("model", name, self.models))
        return name or next(iter(self.models))

    @property
    def nesting(self) -> Models:
        return Models(self.factors, self.models)

    def of_kind(self, kind: type[M], name: str) -> M:
        """A model that must be of one kind."""
        if not isinstance(model := self.models[name], kind):
            raise refuse(("models", name), f"this needs a {kind.__name__.lower()}, and '{name}' is a {model.kind}")
        return model

    def fingerprint(self, model: str | None = None) -> str:
        """A hash of all that a model's numbers depend on. Notes, reasons and the like are left out."""
        name = self.model_name(model)
        inputs: list[Any] = [self.time_unit, self.parameters, self.factors, self.models[name]]
        inputs += (
            [[inner, self.models[inner]] for inner in self.nesting.closure(name)[1:]] if len(self.models) > 1 else []
        )
        inputs += [[expert.name, expert.weight, expert.factors, expert.models.get(name)] for expert in self.experts]
        in_use = (self.learnt_in_use(inner) for inner in (self.nesting.closure(name) if self.learnt else ()))
        return _digest([*inputs, *(learnt.fits for learnt in in_use if learnt)])

    def learning_fingerprint(self, name: str) -> str:
        """A hash of the answers and records that learning depends on. Costs and schedules are left out."""
        model = self.of_kind(Component, name)
        records = self.records.get(name)
        states = [changed(state, action="none", next_inspection=None) for state in model.states]
        own = [[expert.factors, expert.models.get(name)] for expert in self.experts]
        answers = [model.scales, states, model.policy.failures, dict(model.error_factors), own]
        return _digest([self.time_unit, self.parameters, self.factors, answers, records and records.digest])

    def planned_records(self, name: str) -> Records | None:
        records = self.plan_records.get(name) or self.records.get(name)
        return None if records is None or records.form == "lives" else records

    def plan_fingerprint(self, name: str) -> str:
        return _digest([self.fingerprint(name), (records := self.planned_records(name)) and records.digest])

    def learnt_in_use(self, name: str) -> Learnt | None:
        """What studies of a model take, if anything: it is switched on, and up to date."""
        learnt = self.learnt.get(name)
        return learnt if learnt and learnt.in_use and self.is_current(changed(learnt.result, model=name)) else None

    def is_current(self, result: Result) -> bool:
        """Whether the inputs are still those that gave `result`."""
        if result.study == "plan":
            return result.model in self.models and result.fingerprint == self.plan_fingerprint(result.model)
        if result.study == "learn":
            is_component = isinstance(self.models.get(result.model), Component)
            return is_component and result.fingerprint == self.learning_fingerprint(result.model)
        return result.model in self.models and result.fingerprint == self.fingerprint(result.model)

    def with_result(self, result: Result) -> "Project":
        """Keep a run with the project, so that it is saved too.

        Parameters
        ----------
        result
            That of `run`.

        Returns
        -------
        Project
            The changed project.

        Examples
        --------
        >>> poles = effage.example("poles")
        >>> list(poles.with_result(effage.run(poles, trials=10)).results)
        ['pole']
        """
        return changed(self, results={**self.results, self.model_name(result.model): _a_run(result)})

    def with_pinned(self, name: str, result: Result) -> "Project":
        """Keep a run under a name, to overlay it on later ones.

        Parameters
        ----------
        name
            What to call it.
        result
            That of `run`.

        Returns
        -------
        Project
            The changed project.

        Examples
        --------
        >>> poles = effage.example("poles")
        >>> list(poles.with_pinned("Before", effage.run(poles, trials=10)).pinned)
        ['Before']
        """
        return self.set(("pinned", name), _a_run(result))


def with_automatic_sweeps(project: Project) -> Project:
    """After an edit: each sweep that follows its model does so."""
    moved = {
        name: with_automatic_sweep(model, project.parameters, project.time_unit)
        for name, model in project.models.items()
        if isinstance(model, Component) and has_automatic_sweep(model)
    }
    return changed(project, models=project.models | moved) if moved else project


def _a_run(result: Result) -> Result:
    if result.study != "run":
        raise InputError(f"a project keeps the results of 'run', not those of '{result.study}'")
    return result


def _digest(inputs: list[Any]) -> str:
    return hashlib.sha256(json.dumps(inputs, default=_inputs_of, sort_keys=True).encode("ascii")).hexdigest()[:32]


def _inputs_of(spec: Spec) -> dict[str, Any]:
    # Without defaults, so that a key added in a later release leaves old fingerprints as they were.
    fields = type(spec).model_fields
    return {name: value for name, value in spec if name not in _WORDS_ONLY and value != fields[name].default}


def editable(project: Project) -> dict[str, Any]:
    """A private copy as dictionaries and lists. Results, records and the register are large, so they are shared."""
    data = project.model_dump(mode="json", exclude={*BY_MODEL, "pinned", "asset_register"})
    return {
        **data,
        **{key: dict(getattr(project, key)) for key in (*BY_MODEL, "pinned")},
        "asset_register": project.asset_register,
    }
