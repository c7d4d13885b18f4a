"""Check a conservation law. Without a flux, find it or show the obstruction.

With --symmetry, check a symmetry: the formulas are then its characteristic, one for each field.

examples:
  conslaw verify "u_t + 6*u*u_x + u_xxx = 0" "u^3 - u_x^2/2"
  conslaw verify "u_t + u*u_x = 0" "u^2" "2*u^3/3"
  conslaw verify "u_t + 6*u*u_x + u_xxx = 0" --symmetry "1 - 6*t*u_x"
"""

from argparse import ArgumentParser, Namespace

from ... import Equations, InputError
from ...answers.layout import FORMATS
from ..context import ANSWERED, REFUTED, Context


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    parser.add_argument("density", metavar="DENSITY")
    parser.add_argument("flux", metavar="FLUX", nargs="*", help="one for each direction: x, y, z")
    parser.add_argument(
        "--symmetry", action="store_true", help="the formulas are a symmetry's characteristic"
    )
    context.add_output(parser, FORMATS)


def run(arguments: Namespace, context: Context) -> int:
    equations = context.equations(arguments)
    if arguments.symmetry:
        return _check_symmetry(equations, arguments, context)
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


def _check_symmetry(equations: Equations, arguments: Namespace, context: Context) -> int:
    texts, fields = [arguments.density, *arguments.flux], list(equations.fields)
    if len(texts) != len(fields):
        fields = [field for field in fields if not field.startswith("conj(")]
    if len(texts) != len(fields):
        raise InputError(
            f"give one formula for each field ({', '.join(fields)}), in that order; put a formula "
            "with spaces in quotes"
        )
    parts = {f: context.term(equations, text) for f, text in zip(fields, texts, strict=True)}
    verdict = equations.verify_symmetry(parts)
    context.show(verdict, arguments)
    return ANSWERED if verdict else REFUTED
