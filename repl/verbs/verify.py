"""Check a conservation law. Without a flux, find it or show the obstruction.

examples:
  conslaw verify "u_t + 6*u*u_x + u_xxx = 0" "u^3 - u_x^2/2"
  conslaw verify "u_t + u*u_x = 0" "u^2" "2*u^3/3"
"""

from argparse import ArgumentParser, Namespace

from ... import InputError
from ..context import ANSWERED, REFUTED, Context


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    parser.add_argument("density", metavar="DENSITY")
    parser.add_argument("flux", metavar="FLUX", nargs="*", help="one for each direction: x, y, z")
    context.add_output(parser, ("text", "json"))


def run(arguments: Namespace, context: Context) -> int:
    equations = context.equations(arguments)
    axes = equations.system.axes
    if arguments.flux and len(arguments.flux) != len(axes):
        raise InputError(
            f"give one flux for each direction ({', '.join(axes)}), or none; put a formula with "
            "spaces in quotes"
        )
    flux = {a: context.term(equations, text) for a, text in zip(axes, arguments.flux, strict=False)}
    verdict = equations.verify(context.term(equations, arguments.density), flux or None)
    context.show(verdict, arguments)
    return ANSWERED if verdict else REFUTED
