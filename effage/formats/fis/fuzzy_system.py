"""A Mamdani system with one output, as MATLAB's .fis files hold it, and MATLAB's names for its parts."""

from typing import NamedTuple

from effage.fuzzy.rules import Inference, Rule
from effage.fuzzy.sets import Scale, Shape

SUFFIX = ".fis"


class FuzzySystem(NamedTuple):
    name: str
    inputs: dict[str, Scale]
    output_name: str
    output: Scale
    rules: tuple[Rule, ...]
    inference: Inference


class Function(NamedTuple):
    shape: Shape
    order: tuple[int, ...]
    """Where each of the shape's parameters stands among MATLAB's. It is its own inverse."""


FUNCTIONS = {
    "trimf": Function("triangle", (0, 1, 2)),
    "trapmf": Function("trapezoid", (0, 1, 2, 3)),
    "gaussmf": Function("gaussian", (1, 0)),
    "gauss2mf": Function("two_gaussians", (1, 0, 3, 2)),
    "gbellmf": Function("bell", (0, 1, 2)),
    "sigmf": Function("sigmoid", (0, 1)),
    "dsigmf": Function("sigmoid_difference", (0, 1, 2, 3)),
    "psigmf": Function("sigmoid_product", (0, 1, 2, 3)),
    "smf": Function("s_curve", (0, 1)),
    "zmf": Function("z_curve", (0, 1)),
    "pimf": Function("pi_curve", (0, 1, 2, 3)),
}
METHODS = {
    "AndMethod": "conjunction",
    "OrMethod": "disjunction",
    "ImpMethod": "implication",
    "AggMethod": "aggregation",
    "DefuzzMethod": "defuzzifier",
}
