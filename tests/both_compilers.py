"""Run every study on every engine with both compilers, and fail unless all numbers are equal to the last bit.

`python -m tests.both_compilers` takes about two minutes on two cores, most of it the stock compiler's.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import as_file, files
from pathlib import Path
from tempfile import TemporaryDirectory

import effage
from tests.base.renaming import rename

TRIALS = 8
GROUPS = {"components": "_nrt", "nets": "JITCodeLibrary"}
"""Each has a process of its own, in which this name of numba's is lost: one while compiling, and one on import."""


def small(name):
    project = effage.example(name)
    for model in project.models:
        project = project.set(("models", model, "study", "trials"), TRIALS)
    return project


def runs_of_examples(kinds):
    for file in sorted(files("effage_resources").joinpath("examples").iterdir(), key=str):
        if file.name.endswith(".effage"):
            project = small(file.name.removesuffix(".effage"))
            for name, model in project.models.items():
                if model.kind in kinds:
                    yield f"{file.name}, {name}", effage.run(project, name)


def components():
    yield from runs_of_examples({"component"})
    breaker = small("breaker")
    yield "bisector", effage.run(breaker.set("models.breaker.states.1.ageing_inference.defuzzifier", "bisector"))
    yield "alpha cuts", effage.run(small("two-experts").set("models.bearing.study.alpha", 0.5))
    yield "factors", effage.preview_factors(breaker)
    yield "explain", effage.explain(breaker)
    yield "history", effage.history(breaker)
    with as_file(files("effage_resources") / "examples" / "pole-records.csv") as records:
        recorded, _ = effage.with_records(small("poles"), records)
    yield "learn", effage.learn(recorded, prior="none")
    yield "plan", effage.plan(recorded.with_result(effage.run(recorded)))
    train = small("air-conditioner")
    for name in train.models:
        yield f"air-conditioner.effage, {name}", effage.run(train, name)
    yield "finite volumes", effage.run(train, "corrective", method="finite-volume")


def nets():
    yield from runs_of_examples({"net", "multistate"})
    yield "simulated weld", effage.run(small("weld"), "weld", method="simulate")
    yield "solved weld", effage.run(small("weld"), "weld", method="solve")
    yield "history of a net", effage.history(small("heated-room"))


def print_tables(group, compiler):
    if compiler == "stock":
        rename(GROUPS[group])
    studies = {"components": components, "nets": nets}[group]
    tables = {name: result.tables for name, result in studies()}
    from effage.base.jit import selection

    if selection.uses_tuned() != (compiler == "tuned"):
        sys.exit(f"The {group} were not compiled by the {compiler} compiler")
    print(json.dumps(tables))


def tables_of(group, compiler, **variables):
    """Floats stay as text, which tells apart any two that differ, and makes NaN equal to NaN."""
    command = [sys.executable, "-W", "error", "-m", "tests.both_compilers", group, compiler]
    environment = {**os.environ, **variables}
    output = subprocess.check_output(command, cwd=Path(__file__).parents[1], env=environment)
    return json.loads(output, parse_float=str, parse_constant=str)


def differences(group):
    tuned = tables_of(group, "tuned")
    # An empty cache, or the tuned compiler would have nothing to compile, and would never meet its loss.
    with TemporaryDirectory() as cache:
        stock = tables_of(group, "stock", NUMBA_CACHE_DIR=cache)
    print(f"Compared {len(tuned)} results of {group}", flush=True)
    return [name for name in tuned if tuned[name] != stock[name]]


def main():
    with ThreadPoolExecutor() as pool:
        differing = [name for names in pool.map(differences, GROUPS) for name in names]
    if differing:
        sys.exit(f"The two compilers differ in: {'; '.join(differing)}")
    print("The two compilers give the same numbers")


if __name__ == "__main__":
    if sys.argv[1:]:
        print_tables(*sys.argv[1:])
    else:
        main()
