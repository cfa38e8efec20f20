"""effage: from an expert's words about wear to the best inspection interval.

What is listed here is the whole public API.

    project = effage.example("breaker").set("models.breaker.policy.costs.failure", 50_000)
    result = effage.run(project)
    effage.figure(result, "cost")
    effage.save(project.with_result(result), "breaker.effage")
"""

from effage.base.problems import Cancelled, EffageError, InputError, Problem
from effage.base.results import Result
from effage.base.version import VERSION
from effage.entry_points.studies import (
    apply_policy,
    compare,
    explain,
    history,
    methods,
    optimize,
    preview_factors,
    rank,
    run,
    sensitivity,
    with_scatter,
)
from effage.formats.tables.duty_log import with_duty
from effage.formats.tables.model_sheets import export_sheet, import_sheet, paste_sheet, sheet_rows
from effage.formats.tables.register import fleet
from effage.project.answers import with_rough_life, with_transition_time
from effage.project.checks import check
from effage.project.edits import dependants, remove, rename
from effage.project.examples import example, examples
from effage.project.experts import add_expert
from effage.project.file import json_schema, load, save
from effage.project.model import Project
from effage.project.starting import new_project
from effage.project.time_unit import convert_time_unit
from effage.reporting.documents.report import report_html
from effage.reporting.export import export
from effage.reporting.model_export import export_model, import_model, import_rules
from effage.reporting.plots.catalogue import figure, plots
from effage.reporting.tables.table import table
from effage.sampling.cluster import Cluster
from effage.sampling.control import Control, Progress

__version__ = VERSION
__all__ = [
    "Cancelled",
    "Cluster",
    "Control",
    "EffageError",
    "InputError",
    "Problem",
    "Progress",
    "Project",
    "Result",
    "add_expert",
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
    "load",
    "methods",
    "new_project",
    "optimize",
    "paste_sheet",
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
    "with_rough_life",
    "with_scatter",
    "with_transition_time",
]
