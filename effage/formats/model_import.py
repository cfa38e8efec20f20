"""Making a project from another program's file."""

from pathlib import Path

from effage.base.files import StrPath
from effage.base.problems import InputError, errors_among
from effage.base.validation import validate
from effage.formats.files import check_suffix, opened
from effage.formats.fis.placement import as_project, into_table
from effage.formats.fis.reader import read_fis
from effage.formats.pnml.reader import PnmlReader
from effage.fuzzy.sets import DoubtfulSet
from effage.project.checks import check
from effage.project.json_text import LARGEST_FILE
from effage.project.model import FORMAT_VERSION, Project

IMPORT_FORMATS = (".fis", ".pnml", ".xml", ".tapn")


def import_model(path: StrPath, *, output: str | None = None, encoding: str | None = None) -> tuple[Project, list[str]]:
    """Make a project from another program's file.

    Parameters
    ----------
    path
        A .fis or PNML file.
    output
        Which output of a .fis file that has several.
    encoding
        For a file in a code page, such as cp1251.

    Returns
    -------
    tuple
        The project, and notes on what could not be carried or must be mended.

    Examples
    --------
    >>> _ = effage.export_model(effage.example("breaker"), "worn.fis", table="Worn")
    >>> list(effage.import_model("worn.fis")[0].factors)
    ['current']
    """
    check_suffix(path, IMPORT_FORMATS)
    with opened(path, LARGEST_FILE) as content:
        if Path(path).suffix.lower() == ".fis":
            system, notes = read_fis(content, output, encoding)
            project, placed = as_project(system)
            return project, [*_to_mend(project), *notes, *placed]
        if output is not None:
            raise InputError("only a .fis file has outputs to choose from")
        reader = PnmlReader(content, encoding)
        project = validate(Project, {"format_version": FORMAT_VERSION, **reader.project})
    return project, [*dict.fromkeys(reader.losses), *_to_mend(project)]


def import_rules(
    project: Project,
    path: StrPath,
    model: str | None = None,
    *,
    table: str | None = None,
    output: str | None = None,
    encoding: str | None = None,
) -> tuple[Project, list[str]]:
    """Replace one table of rules by those of a .fis file.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        The .fis file.
    model
        The model's name. It may be left out if there is only one.
    table
        Which table of rules, if there are several.
    output
        Which output of a .fis file that has several.
    encoding
        For a file in a code page, such as cp1251.

    Returns
    -------
    tuple
        The changed project, and notes on what was assumed or left out.

    Examples
    --------
    >>> breaker = effage.example("breaker")
    >>> _ = effage.export_model(breaker, "worn.fis", table="Worn")
    >>> project, notes = effage.import_rules(breaker, "worn.fis", table="As new")
    """
    name = project.model_name(model)
    check_suffix(path, (".fis",))
    with opened(path, LARGEST_FILE) as content:
        system, notes = read_fis(content, output, encoding)
    project, placed = into_table(project, system, name, table)
    return project, [*_to_mend(project, name), *notes, *placed]


def _to_mend(project: Project, model: str | None = None) -> list[str]:
    problems = check(project, model)
    doubts = [str(problem) for problem in problems if isinstance(problem, DoubtfulSet)]
    return [*(f"to mend: {problem}" for problem in errors_among(problems)), *doubts]
