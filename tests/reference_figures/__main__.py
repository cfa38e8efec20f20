"""Prints the Reference figures of the manual: `uv run python -m tests.reference_figures [NAME ...]`."""

import argparse
import importlib

from tests.reference_figures import NAMES


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.reference_figures", description="A margin (±) is 95%.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; by default all")
    parser.add_argument("--histories", type=int, metavar="N", help="for each model that is simulated")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        parser.error(f"unknown model {', '.join(sorted(unknown))}; there are: {', '.join(NAMES)}")
    if arguments.histories is not None and arguments.histories < 2:
        parser.error("a margin needs at least 2 histories")
    for name in arguments.names or NAMES:
        module = importlib.import_module(f"tests.reference_figures.{name}")
        if hasattr(module, "HISTORIES"):
            histories = arguments.histories or module.HISTORIES
            print(f"{name}, {histories:,} histories", flush=True)
            figures = module.figures(histories)
        else:
            print(f"{name}, not simulated", flush=True)
            figures = module.figures()
        for label, figure in figures.items():
            print(f"  {', '.join(map(str, label)):48} {figure}", flush=True)


if __name__ == "__main__":
    main()
