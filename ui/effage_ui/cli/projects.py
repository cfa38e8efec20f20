"""The verbs that make, check and change project files."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from effage_ui.cli.options import File, Json, Model, app


@app.command("check")
def check(file: File, model: Model = None, as_json: Json = False) -> None:
    """List every problem and warning, without running."""
    import effage
    from effage.base.problems import errors_among, format_place, warning
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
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
        for line in [*(f"warning: {problem}" for problem in problems), "ready to run"]:
            terminal.write(f"{file}: {line}")


@app.command("examples")
def examples(
    name: Annotated[str | None, typer.Argument(help="The example to write into the current folder.")] = None,
    as_json: Json = False,
) -> None:
    """List the examples, or write one into the current folder. `register` is a fleet of the breakers."""
    import effage
    from effage.base.files import write_atomically
    from effage.project.examples import example_file
    from effage.reporting.tables import Table
    from effage_ui.cli import terminal

    if name is None and as_json:
        terminal.print_json(
            {"tables": {"examples": [{"name": key, "about": line} for key, line in effage.examples().items()]}}
        )
    elif name is None:
        terminal.print_table(Table("", ["Example", "About"], list(effage.examples().items())))
        terminal.write("`effage examples register` writes a sample fleet for the breaker.")
    else:
        with terminal.reporting_errors():
            stem = name.removesuffix(".effage")
            content, target = example_file(stem)
            if target.is_file() and target.read_bytes() != content:
                raise effage.InputError("this file exists and differs from the example; move it first", str(target))
            write_atomically(target, content)
            terminal.report_written(target, as_json=as_json)


@app.command("new")
def new(
    file: File, kind: Annotated[str, typer.Option(help="The kind of model.")] = "component", as_json: Json = False
) -> None:
    """Write the project that a new interview starts from."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        if file.exists():
            raise effage.InputError("this file exists; choose another name")
        effage.save(effage.new_project(kind), file)
        terminal.report_written(file, as_json=as_json)


@app.command("edit")
def edit(
    file: File,
    settings: Annotated[list[str] | None, typer.Option("--set", metavar="PLACE=VALUE", help="Set a value.")] = None,
    rename: Annotated[list[str] | None, typer.Option(metavar="PLACE=NAME", help="Rename, through every rule.")] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="PLACE", help="Delete, with what needs it.")] = None,
    add_expert: Annotated[str | None, typer.Option(metavar="NAME", help="Add an expert, with blank tables.")] = None,
    copy_of: Annotated[str | None, typer.Option(metavar="NAME", help="Start the new expert from this one.")] = None,
    time_unit: Annotated[str | None, typer.Option(metavar="UNIT", help="Convert every time and rate.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write here instead of to FILE.")] = None,
    as_json: Json = False,
) -> None:
    """Change a project.

    The order is --add-expert, --set, --rename, --remove, --time-unit.
    A PLACE reads like models.breaker.states.Worn.failure_rate.
    """
    import effage
    from effage.base.problems import format_place
    from effage_ui.cli import terminal

    def pair(text: str) -> tuple[str, str]:
        if "=" not in text:
            raise effage.InputError(f"expected PLACE=VALUE, got '{text}'")
        place, _, value = text.partition("=")
        return place, value

    with terminal.reporting_errors(file):
        project = effage.load(file)
        if add_expert:
            project = effage.add_expert(project, add_expert, copy_of=copy_of)
        for place, text in map(pair, settings or ()):
            try:
                project = project.set(place, _value(text))
            except effage.InputError:
                if not isinstance(project.get(place), str):
                    raise
                project = project.set(place, text)  # such as a title that looks like a number
        for place, name in map(pair, rename or ()):
            project = effage.rename(project, place, name)
        for place in remove or ():
            for dependant in effage.dependants(project, place):
                terminal.say(f"{format_place(dependant)} depended on {place}")
            project = effage.remove(project, place)
        if time_unit:
            project = effage.convert_time_unit(project, project.set("time_unit", time_unit).time_unit)
        effage.save(project, out or file)
        terminal.report_written(out or file, as_json=as_json)


def _value(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


@app.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A .fis or .pnml file.", readable=False)],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The project to write.")],
    output: Annotated[str | None, typer.Option(metavar="NAME", help="Which output of a .fis file.")] = None,
    as_json: Json = False,
) -> None:
    """Make a project from another program's file."""
    import effage
    from effage.reporting.export import check_target
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        check_target(out, (".effage",))
        project, notes = effage.import_model(file, output=output)
        effage.save(project, out)
        terminal.report_written(out, notes, as_json=as_json)


@app.command("export")
def export(
    file: File,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A .fis or .pnml file, or a .svg, .png or .pdf diagram.")],
    model: Model = None,
    table: Annotated[str | None, typer.Option(metavar="NAME", help="For .fis: STATE, or STATE:TO.")] = None,
    as_json: Json = False,
) -> None:
    """Write a model or a table of rules for another program, or its diagram."""
    import effage
    from effage_ui.cli import terminal

    with terminal.reporting_errors(file):
        terminal.report_written(out, effage.export_model(effage.load(file), out, model, table=table), as_json=as_json)


@app.command("schema")
def schema() -> None:
    """Print the JSON Schema of a project file."""
    import effage

    typer.echo(json.dumps(effage.json_schema(), indent=1))
