"""Show the weights by which ranks are measured, and the scaling symmetries.

examples:
  conslaw weights "u_t + u*u_x + u_3x - u_5x = 0"
  conslaw weights "u_t = u^3*u_3x" --weight u=0
"""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass

from ... import Equations, Weights
from ...answers.layout import FORMATS
from ..context import ANSWERED, Context, assignments
from .searching import add_weights


@dataclass
class _WithSystem:
    equations: Equations
    weights: Weights

    def format(self, syntax: str, width: int) -> str:
        lead = self.equations.format(syntax, width) + "\n" if syntax == "text" else ""
        return lead + self.weights.format(syntax, width)


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    context.add_output(parser, FORMATS)
    add_weights(parser)


def run(arguments: Namespace, context: Context) -> int:
    equations = context.equations(arguments)
    weights = equations.weights(assignments(arguments.weight, "--weight"))
    context.show(_WithSystem(equations, weights), arguments)
    return ANSWERED
