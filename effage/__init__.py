"""effage: from an expert's words about wear to the best inspection interval.

What is listed here is the whole public API.

    project = effage.example("breaker").set("models.breaker.policy.costs.failure", 50_000)
    result = effage.run(project)
    effage.figure(result, "cost")
    effage.save(project.with_result(result), "breaker.effage")

To start from nothing, take `new_project` and answer with `with_rough_life`, `with_transition_time`, `with_scatter` and
`Project.set`; or build a `Project` from `Factor`, `State`, `Rule` and `Component`. Then `with_records`, `learn`,
`apply_learning` and `plan` lead to next year's visits.
"""

from effage.base.problems import Cancelled, EffageError, InputError, Problem
from effage.base.results import Recommendation, Result, ResultTable
from effage.base.version import VERSION
from effage.component.model import (
    Component,
    Costs,
    Durations,
    ErrorFactors,
    Outcome,
    Policy,
    Scales,
    State,
    Steps,
    Study,
)
from effage.entry_points.answers import with_missed_share, with_scatter
from effage.entry_points.decisions import apply_policy, compare, fleet, optimize, rank, sensitivity
from effage.entry_points.learning import apply_learning, learn, with_records
from effage.entry_points.planning import plan, with_finding
from effage.entry_points.reports import report_html
from effage.entry_points.runs import explain, history, methods, preview_factors, run
from effage.expressions.lookup import Lookup
from effage.factors.model import Factor
from effage.formats.model_import import import_model, import_rules
from effage.formats.tables.duty_log import with_duty
from effage.formats.tables.model_sheets import export_sheet, import_sheet, paste_sheet, sheet_rows
from effage.formats.tables.register import with_register
from effage.fuzzy.rules import Inference, Rule
from effage.fuzzy.sets import FuzzySet, Scale
from effage.laws.model import (
    Beta,
    Case,
    Conditional,
    Discrete,
    Erlang,
    Exponential,
    Frechet,
    Gamma,
    Gumbel,
    Inner,
    Lognormal,
    Normal,
    Pareto,
    Triangular,
    Uniform,
    Weibull,
)
from effage.laws.scatter import Scatter
from effage.multistate.model import Contributor, DegradationState, MultiState, MultiStateStudy, StateTransition
from effage.net.model import Cycle, Net, NetStudy, Transition, Variable
from effage.project.checks import check
from effage.project.editing.answers import with_rough_life, with_transition_time
from effage.project.editing.new_project import new_project
from effage.project.editing.rename_and_remove import dependants, remove, rename
from effage.project.editing.time_unit import convert_time_unit
from effage.project.examples import example, examples
from effage.project.experts import add_expert
from effage.project.file import json_schema, load, save
from effage.project.model import Project
from effage.reporting.export import export
from effage.reporting.model_export import export_model
from effage.reporting.plots.catalogue import figure, plots
from effage.reporting.tables.table import table
from effage.sampling.cluster import Cluster
from effage.sampling.control import Control, Progress
from effage.system.model import Block, Limits, Overhaul, Part, System, SystemPolicy, SystemStudy

__version__ = VERSION
__all__ = [
    "Beta",
    "Block",
    "Cancelled",
    "Case",
    "Cluster",
    "Component",
    "Conditional",
    "Contributor",
    "Control",
    "Costs",
    "Cycle",
    "DegradationState",
    "Discrete",
    "Durations",
    "EffageError",
    "Erlang",
    "ErrorFactors",
    "Exponential",
    "Factor",
    "Frechet",
    "FuzzySet",
    "Gamma",
    "Gumbel",
    "Inference",
    "Inner",
    "InputError",
    "Limits",
    "Lognormal",
    "Lookup",
    "MultiState",
    "MultiStateStudy",
    "Net",
    "NetStudy",
    "Normal",
    "Outcome",
    "Overhaul",
    "Pareto",
    "Part",
    "Policy",
    "Problem",
    "Progress",
    "Project",
    "Recommendation",
    "Result",
    "ResultTable",
    "Rule",
    "Scale",
    "Scales",
    "Scatter",
    "State",
    "StateTransition",
    "Steps",
    "Study",
    "System",
    "SystemPolicy",
    "SystemStudy",
    "Transition",
    "Triangular",
    "Uniform",
    "Variable",
    "Weibull",
    "add_expert",
    "apply_learning",
    "apply_policy",
    "check",
    "compare",
    "convert_time_unit",
    "dependants",
    "example",
    "examples",
    "explain",
    "export",
    "export_model",
    "export_sheet",
    "figure",
    "fleet",
    "history",
    "import_model",
    "import_rules",
    "import_sheet",
    "json_schema",
    "learn",
    "load",
    "methods",
    "new_project",
    "optimize",
    "paste_sheet",
    "plan",
    "plots",
    "preview_factors",
    "rank",
    "remove",
    "rename",
    "report_html",
    "run",
    "save",
    "sensitivity",
    "sheet_rows",
    "table",
    "with_duty",
    "with_finding",
    "with_missed_share",
    "with_records",
    "with_register",
    "with_rough_life",
    "with_scatter",
    "with_transition_time",
]
