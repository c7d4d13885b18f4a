"""Take the continuum limit of a lattice: u[n+k] is u(x + k*h), expanded in the spacing h.

Time is rescaled if the limit needs it. The values of the parameters at which the leading order
vanishes are listed, each with its own limit. --format plain prints the equations alone.

examples:
  conslaw limit "u' = u*(u[n+1] - u[n-1])" --spacing h --order 2
  conslaw limit "u' = a*(u[n+1] - u[n-1]) + b*(u[n+2] - u[n-2])" --spacing h
"""

from argparse import ArgumentParser, Namespace
from contextlib import AbstractContextManager
from time import monotonic_ns

from ...answers.layout import FORMATS
from ...options import settings_of
from ...rewriter.limits import limited
from .. import terminal
from ..context import ANSWERED, Context


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument("--timeout", metavar="SECONDS", help="stop after this time")


def within_limits(arguments: Namespace) -> AbstractContextManager[None]:
    """The limits on time and memory, for work that is no search."""
    settings = settings_of({"timeout": arguments.timeout, "limits": arguments.limits})
    deadline = settings.nanoseconds and monotonic_ns() + settings.nanoseconds
    return limited(deadline, settings.megabytes)


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    parser.add_argument("--spacing", metavar="h", help="its name; default: h")
    parser.add_argument(
        "--order", type=int, default=0, metavar="K", help="keep corrections up to h^K; default: 0"
    )
    add_timeout(parser)
    context.add_output(parser, (*FORMATS, "plain"))


def run(arguments: Namespace, context: Context) -> int:
    lattice = context.equations(arguments)
    with within_limits(arguments):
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
