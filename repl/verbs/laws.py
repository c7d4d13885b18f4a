"""Find the conservation laws of a PDE or a lattice, each with its flux, and prove them.

examples:
  conslaw laws "u_t + 6*u*u_x + u_xxx = 0" --max-rank 12
  conslaw laws "u' = u*(u[n+1] - u[n-1])" --max-shift 3
  conslaw laws "u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0" --max-rank 10
"""

from argparse import ArgumentParser, Namespace
from functools import partial

from ...answers.formats import FORMATS
from ..context import Context
from .searching import add_search_options, conclude, searched


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    context.add_output(parser, FORMATS)
    parser.add_argument("--strategy", metavar="NAME", help="default: chosen to suit the problem")
    parser.add_argument("--multipliers", action="store_true", help="show each PDE law's multiplier")
    add_search_options(parser)


def run(arguments: Namespace, context: Context) -> int:
    laws = context.equations(arguments).laws
    search = partial(laws, strategy=arguments.strategy, multipliers=arguments.multipliers)
    return conclude(searched(search, arguments), arguments, context)
