"""The verbs that make, check and change project files."""

import json
from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.answers import AnswerOptions, pairs
from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, errors, terminal
from effage_ui.cli.options import Encoding, File, Json, Model


@subcommand("check")
def check(file: File, model: Model = None, as_json: Json = False) -> None:
    """List every problem and warning, without running."""
    from effage.base.problems import errors_among, format_place, warning

    try:
        project = effage.load(file)
        problems = effage.check(project, model)
        stale = [name for name, result in project.results.items() if not project.is_current(result)]
        problems += [warning(("results", name), "the saved result is out of date") for name in stale]
    except effage.InputError as error:
        problems = error.problems
    if as_json:
        rows = [
            {"severity": one.severity, "place": format_place(one.place), "message": one.message} for one in problems
        ]
        terminal.print_json({"tables": {"problems": rows}})
    if errors_among(problems):
        raise effage.InputError(problems)
    if not as_json:
        for problem in problems:
            terminal.write(f"{file}: warning: {problem}")
        terminal.write(f"{file}: ready to run")


@subcommand("examples")
def examples(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The example to write.")] = None,
    as_json: Json = False,
) -> None:
    """List the examples, or write one into the current folder."""
    from effage.base.files import write_atomically
    from effage.project.examples import example_file
    from effage.reporting.tables.table import Table

    if name is not None:
        content, target = example_file(name.removesuffix(".effage"))
        if target.is_file() and target.read_bytes() != content:
            raise effage.InputError("this file exists and differs from the example; move it first", str(target))
        write_atomically(target, content)
        terminal.report_written(target, as_json=as_json)
    elif as_json:
        rows = [{"name": key, "about": line} for key, line in effage.examples().items()]
        terminal.print_json({"tables": {"examples": rows}})
    else:
        rest = [("register", "Not a project: a sample fleet for the breaker.")]
        terminal.print_table(Table("", ["Example", "About"], [*effage.examples().items(), *rest]))
        terminal.write("`effage examples NAME` writes one into the current folder.")


@subcommand("new")
def new(
    file: File,
    kind: Annotated[str, typer.Option(metavar="NAME", help="component, net, multistate or system.")] = "component",
    as_json: Json = False,
) -> None:
    """Write the project that a new model starts from."""
    if file.exists():
        raise effage.InputError("this file exists; choose another name")
    effage.save(effage.new_project(kind), file)
    terminal.report_written(file, as_json=as_json)


@subcommand("edit")
def edit(
    file: File,
    add_expert: Annotated[str | None, typer.Option(metavar="NAME", help="Add an expert, with blank tables.")] = None,
    copy_of: Annotated[str | None, typer.Option(metavar="NAME", help="Start the new expert from this one.")] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="PLACE=VALUE", help="Set a number, text or JSON. Repeatable.")
    ] = None,
    rename: Annotated[list[str] | None, typer.Option(metavar="PLACE=NAME", help="Rename, through every rule.")] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="PLACE", help="Delete, with what needs it.")] = None,
    time_unit: Annotated[str | None, typer.Option(metavar="UNIT", help="Convert to h, d, week, month or year.")] = None,
    *,
    answers: AnswerOptions,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write here, and leave FILE alone.")] = None,
    as_json: Json = False,
) -> None:
    """Change a project.

    A PLACE reads like models.breaker.states.Worn.failure_rate. The changes are made in the order below.
    """
    from effage.base.problems import format_place

    project = effage.load(file)
    if add_expert:
        project = effage.add_expert(project, add_expert, copy_of=copy_of)
    elif copy_of:
        errors.say("warning: --copy-of does nothing without --add-expert, which names the new expert")
    for place, text in pairs("--set", settings, "PLACE=VALUE"):
        project = _with_typed(project, place, text)
    for place, name in pairs("--rename", rename, "PLACE=NAME"):
        project = effage.rename(project, place, name)
    for place in remove or ():
        for dependant in effage.dependants(project, place):
            errors.say(f"{format_place(dependant)} depended on {place}")
        project = effage.remove(project, place)
    if time_unit:
        unit = project.set("time_unit", time_unit).time_unit  # refuses an unknown one by name
        project = effage.convert_time_unit(project, unit)
    effage.save(answers.given_to(project), out or file)
    terminal.report_written(out or file, as_json=as_json)


def _with_typed(project: "effage.Project", place: str, text: str) -> "effage.Project":
    """What was typed is JSON if it can be, and else text."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        value = text
    try:
        return project.set(place, value)
    except effage.InputError:
        if not isinstance(project.get(place), str):
            raise
        return project.set(place, text)  # such as a title that looks like a number


@subcommand("import")
def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A .fis, .pnml or .tapn file.", readable=False)],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The project to write.")],
    into: Annotated[
        Path | None, typer.Option(metavar="PROJECT", help="Start from this project, and replace one table of rules.")
    ] = None,
    model: Annotated[str | None, typer.Option(metavar="NAME", help="With --into: the model.")] = None,
    table: Annotated[str | None, typer.Option(metavar="NAME", help="With --into: STATE, or STATE:TO.")] = None,
    output: Annotated[str | None, typer.Option(metavar="NAME", help="Which output of a .fis file.")] = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Make a project from a MATLAB .fis file or a PNML net."""
    from effage.formats.files import check_target

    check_target(out, [".effage"])
    if into:
        with errors.reporting_errors(into):
            project, notes = effage.import_rules(
                effage.load(into), file, model, table=table, output=output, encoding=encoding
            )
    elif model or table:
        raise effage.InputError("--model and --table need --into, to name the project that holds them")
    else:
        project, notes = effage.import_model(file, output=output, encoding=encoding)
    effage.save(project, out)
    terminal.report_written(out, notes, as_json=as_json)


@subcommand("export")
def export(
    file: File,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .fis or .pnml file, or a .svg, .png or .pdf diagram.")],
    model: Model = None,
    table: Annotated[str | None, typer.Option(metavar="NAME", help="For .fis: STATE, or STATE:TO.")] = None,
    as_json: Json = False,
    dialect: Annotated[
        str | None, typer.Option(metavar="NAME", help="For .pnml: standard (the default), pipe, storm or pm4py.")
    ] = None,
) -> None:
    """Write rules as .fis, a net as PNML, or a model's diagram."""
    notes = effage.export_model(effage.load(file), out, model, table=table, dialect=dialect)
    terminal.report_written(out, notes, as_json=as_json)


@subcommand("schema")
def schema() -> None:
    """Print the JSON Schema of a project file."""
    typer.echo(json.dumps(effage.json_schema(), indent=1))
