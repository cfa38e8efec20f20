"""Loading and saving a project."""

from typing import Any

from effage.base.files import StrPath, naming_file, read_limited, write_atomically
from effage.base.problems import InputError, Problem, is_within, raise_errors, refuse
from effage.base.spec import REMOVE, data_with, value_at
from effage.base.validation import SchemaError, validate
from effage.base.version import VERSION
from effage.project.checks import check
from effage.project.json_text import LARGEST_FILE, format_json, parse_json
from effage.project.model import FORMAT_VERSION, Project
from effage.project.saved_results import check_results

SUFFIX = ".effage"
_MOST_PROBLEMS = 200
_STAND_INS = {"extra_forbidden": REMOVE, "literal_error": REMOVE, "finite_number": 1, "float_type": 1, "int_type": 2}


def load(path: StrPath) -> Project:
    """Open a project. One with wrong values opens too, so that it can be mended: `check` lists them.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    Project
        The project.

    Examples
    --------
    >>> effage.save(effage.example("poles"), "poles.effage")
    >>> list(effage.load("poles.effage").models)
    ['pole']
    """
    with naming_file(path):
        return from_bytes(read_bytes(path))


def save(project: Project, path: StrPath) -> None:
    """Write a project. Whatever goes wrong, the old file stays whole.

    Parameters
    ----------
    project
        The project. It is not changed.
    path
        The file.

    Examples
    --------
    >>> effage.save(effage.example("poles"), "poles.effage")
    """
    with naming_file(path):
        content = to_bytes(project)
    write_atomically(path, content)


def read_bytes(path: StrPath) -> bytes:
    return read_limited(path, LARGEST_FILE, "project file")


def from_bytes(content: bytes) -> Project:
    data = parse_json(content)
    if not isinstance(data, dict):
        raise InputError("this is not an effage project: expected a JSON object")
    version = data.get("format_version")
    if isinstance(version, int | float) and version > FORMAT_VERSION:
        cause = f"the file has format version {version}, and effage {VERSION} reads up to version {FORMAT_VERSION}"
        raise refuse(("format_version",), f"{cause}; install a newer effage")
    try:
        project = validate(Project, data)
    except InputError as error:
        mismatches = error.problems[:_MOST_PROBLEMS]
        raise InputError([*mismatches, *_problems_behind(mismatches, data)]) from None
    raise_errors(check_results(project))
    return project


def to_bytes(project: Project) -> bytes:
    data = project.model_dump(exclude_defaults=True)
    data["time_unit"] = project.time_unit
    content = format_json({key: data[key] for key in Project.model_fields if key in data}).encode("utf-8", "replace")
    if len(content) > LARGEST_FILE:
        raise InputError(
            f"the project is past the limit of {LARGEST_FILE // 1_000_000} MB; remove pinned runs or the register"
        )
    return content


def json_schema() -> dict[str, Any]:
    """Describe the project file.

    Returns
    -------
    dict
        Its JSON Schema.

    Examples
    --------
    >>> effage.json_schema()["required"]
    ['format_version', 'models']
    """
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Project.model_json_schema()}


def _problems_behind(mismatches: list[Problem], data: Any) -> list[Problem]:
    """Patch a copy of the data until it fits, so that wrong values are reported along with wrong keys."""
    patched = []
    for mismatch in reversed(mismatches):
        if not isinstance(mismatch, SchemaError) or mismatch.reason not in _STAND_INS:
            return []  # a whole part is unusable, and all that names it would be blamed
        if mismatch.meant:
            data = data_with(data, (*mismatch.place[:-1], mismatch.meant), value_at(data, mismatch.place))
        data = data_with(data, mismatch.place, _STAND_INS[mismatch.reason])
        patched.append(mismatch.place[:-1] if isinstance(mismatch.place[-1], int) else mismatch.place)
    try:
        problems = check(validate(Project, data))
    except InputError:
        return []
    return [one for one in problems if not any(is_within(one.place, place) for place in patched)]
