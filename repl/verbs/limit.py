"""Take the continuum limit of a lattice: u[n+k] is u(x + k*h), expanded in the spacing h.

Time is rescaled if the limit needs it. The values of the parameters at which the leading order
vanishes are listed, each with its own limit. --format plain prints the equations alone.

examples:
  conslaw limit "u' = u*(u[n+1] - u[n-1])" --spacing h --order 2
  conslaw limit "u' = a*(u[n+1] - u[n-1]) + b*(u[n+2] - u[n-2])" --spacing h
"""

from argparse import ArgumentParser, Namespace

from ...answers.layout import FORMATS
from .. import terminal
from ..context import ANSWERED, Context, add_timeout, timed


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    parser.add_argument("--spacing", metavar="h", help="the name of the spacing; default: h")
    parser.add_argument(
        "--order", type=int, default=0, metavar="K", help="keep corrections up to h^K; default: 0"
    )
    add_timeout(parser)
    context.add_output(parser, (*FORMATS, "plain"))


def run(arguments: Namespace, context: Context) -> int:
    lattice = context.equations(arguments)
    with timed(arguments):
        limit = lattice.limit(
            arguments.spacing or "h", order=arguments.order, limits=arguments.limits
        )
    context.show(limit, arguments)
    if lattice.parameters and not arguments.spacing and "h" not in lattice.parameters:
        terminal.remark(
            f"The lattice does not hold {limit.spacing}. If one of its parameters is the spacing, "
            "name it with --spacing."
        )
    return ANSWERED
