"""Check a conservation law. Without a flux, find it or show the obstruction.

With --symmetry, check a symmetry: the formulas are then its characteristic, one for each field.

examples:
  conslaw verify "u_t + 6*u*u_x + u_xxx = 0" "u^3 - u_x^2/2"
  conslaw verify "u_t + u*u_x = 0" "u^2" "2*u^3/3"
  conslaw verify "u_t + 6*u*u_x + u_xxx = 0" --symmetry "1 - 6*t*u_x"
"""

from argparse import ArgumentParser, Namespace

from ... import Equations, InputError, SymmetryVerdict, Verdict
from ...answers.layout import FORMATS
from ..context import ANSWERED, REFUTED, Context, add_timeout, timed


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    parser.add_argument("density", metavar="DENSITY", help="a formula in the fields")
    parser.add_argument("flux", metavar="FLUX", nargs="*", help="one for each direction: x, y, z")
    parser.add_argument(
        "--symmetry", action="store_true", help="the formulas are a symmetry's characteristic"
    )
    add_timeout(parser)
    context.add_output(parser, FORMATS)


def run(arguments: Namespace, context: Context) -> int:
    equations = context.equations(arguments)
    check = _check_symmetry if arguments.symmetry else _check_law
    with timed(arguments):
        verdict = check(equations, arguments, context)
    context.show(verdict, arguments)
    return ANSWERED if verdict else REFUTED


def _check_law(equations: Equations, arguments: Namespace, context: Context) -> Verdict:
    axes = equations.system.axes
    if arguments.flux and len(arguments.flux) != len(axes):
        raise InputError(
            f"give one flux for each direction ({', '.join(axes)}), or none; put a formula with "
            "spaces in quotes"
        )
    flux = {a: context.term(equations, text) for a, text in zip(axes, arguments.flux, strict=False)}
    return equations.verify(context.term(equations, arguments.density), flux or None)


def _check_symmetry(
    equations: Equations, arguments: Namespace, context: Context
) -> SymmetryVerdict:
    texts, fields = [arguments.density, *arguments.flux], list(equations.fields)
    if len(texts) != len(fields):
        fields = [field for field in fields if not field.startswith("conj(")]
    if len(texts) != len(fields):
        raise InputError(
            f"give one formula for each field ({', '.join(fields)}), in that order; put a formula "
            "with spaces in quotes"
        )
    parts = {f: context.term(equations, text) for f, text in zip(fields, texts, strict=True)}
    return equations.verify_symmetry(parts)
