"""Derive a lattice from a spectral problem V[n+1] = L*V, V_t = M*V, or check a Lax pair.

FILE names the spectral parameter and the fields, and gives L and the powers allowed in M:

  spectral: z
  fields: Q, R
  L = [[z, Q], [R, 1/z]]
  M = [[A, B], [C, D]]
  powers of A, D: -2, 0, 2
  powers of B, C: -1, 1

A pair without unknown entries is checked, on the lattice if its equations follow. --format plain
prints the lattice alone, as the other verbs read it.

examples:
  conslaw lax "spectral: z; fields: u, v; L = [[z - u, -v], [1, 0]]; powers: 0..1"
  conslaw lax examples/ablowitz_ladik.lax --reduce "R = -h^2*(alpha + beta*Q)"
"""

import os
from argparse import ArgumentParser, Namespace

from ...answers.layout import FORMATS
from ...grammar import DEFAULT_LIMITS, NO_LIMITS
from ...grammar.reading import read_text
from ...grammar.spectral import read_spectral_problem
from ...lax import LaxPair
from .. import terminal
from ..context import ANSWERED, REFUTED, Context, add_timeout, assignments, timed


def configure(parser: ArgumentParser, context: Context) -> None:
    parser.add_argument("file", metavar="FILE", help="a file, its text, or - for standard input")
    parser.add_argument(
        "--reduce",
        action="append",
        default=[],
        metavar="R=FORMULA",
        help="put a formula for a field; write a new field with its site, as in Q=u[n]",
    )
    context.add_values(parser)
    add_timeout(parser)
    context.add_output(parser, (*FORMATS, "plain"))


def run(arguments: Namespace, context: Context) -> int:
    limits, source = DEFAULT_LIMITS if arguments.limits else NO_LIMITS, arguments.file.strip()
    if source == "-":
        source = terminal.read_input(arguments.limits)
    elif "=" not in source or os.path.exists(source):
        source = read_text(source, limits)
    problem = read_spectral_problem(source, limits)
    for remark in problem.remarks:
        terminal.remark(remark)
    with timed(arguments):
        pair = LaxPair(problem, arguments.reduce, assignments(arguments.set, "--set"), limits)
    context.show(pair, arguments)
    claimed = problem.lattice or not problem.unknowns
    return REFUTED if claimed and not arguments.reduce and not pair else ANSWERED
