"""Everything that a project names."""

from collections.abc import Iterator

from effage.base.references import Reference
from effage.factors.references import factor_references
from effage.project.kinds import KINDS
from effage.project.model import Project


def references(project: Project) -> Iterator[Reference]:
    for name in project.factors:
        yield from factor_references(name, project.factors)
    for name, model in project.models.items():
        yield from KINDS[model.kind].references(model, project.factors, ("models", name))
        for key, contributor in getattr(model.study, "contributors", {}).items():
            where = ("models", name, "study", "contributors", key)
            yield Reference(("models", contributor.model or ""), (*where, "model"), owner=where)
