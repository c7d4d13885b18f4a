"""Find the generalised symmetries of a PDE or a lattice, and prove them.

The rank is that of the first field's characteristic. On a lattice, --max-shift Q allows the sites
n-Q to n+Q.

examples:
  conslaw symmetries "u_t + 6*u*u_x + u_xxx = 0" --max-rank 9
  conslaw symmetries "u_t + 6*u*u_x + u_xxx = 0" --max-rank 3 --explicit 1
  conslaw symmetries "u' = u*(u[n+1] - u[n-1])" --rank 3
"""

from argparse import ArgumentParser, Namespace

from ...answers.layout import FORMATS
from ..context import Context
from .searching import add_search_options, conclude, searched


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    context.add_output(parser, FORMATS)
    add_search_options(parser)


def run(arguments: Namespace, context: Context) -> int:
    answer = searched(context.equations(arguments).symmetries, arguments)
    return conclude(answer, arguments, context)
