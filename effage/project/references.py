"""Everything that a project names."""

from collections.abc import Iterator

from effage.base.references import Reference
from effage.factors.references import quantity_references
from effage.project.kinds import KINDS
from effage.project.model import Project


def references(project: Project) -> Iterator[Reference]:
    for name, factor in project.factors.items():
        for key in ("value", "changes"):
            yield from quantity_references(getattr(factor, key), project.factors, ("factors", name, key))
    for name, model in project.models.items():
        yield from KINDS[model.kind].references(model, project.factors, ("models", name))
        for key, contributor in getattr(model.study, "contributors", {}).items():
            where = ("models", name, "study", "contributors", key)
            yield Reference(("models", contributor.model or ""), (*where, "model"), owner=where)
