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


class MembershipFunction(NamedTuple):
    shape: Shape
    order: tuple[int, ...]
    """Where each of the shape's parameters stands among MATLAB's. It is its own inverse."""


FUNCTIONS = {
    "trimf": MembershipFunction("triangle", (0, 1, 2)),
    "trapmf": MembershipFunction("trapezoid", (0, 1, 2, 3)),
    "gaussmf": MembershipFunction("gaussian", (1, 0)),
    "gauss2mf": MembershipFunction("two_gaussians", (1, 0, 3, 2)),
    "gbellmf": MembershipFunction("bell", (0, 1, 2)),
    "sigmf": MembershipFunction("sigmoid", (0, 1)),
    "dsigmf": MembershipFunction("sigmoid_difference", (0, 1, 2, 3)),
    "psigmf": MembershipFunction("sigmoid_product", (0, 1, 2, 3)),
    "smf": MembershipFunction("s_curve", (0, 1)),
    "zmf": MembershipFunction("z_curve", (0, 1)),
    "pimf": MembershipFunction("pi_curve", (0, 1, 2, 3)),
}
METHODS = {
    "AndMethod": "conjunction",
    "OrMethod": "disjunction",
    "ImpMethod": "implication",
    "AggMethod": "aggregation",
    "DefuzzMethod": "defuzzifier",
}
