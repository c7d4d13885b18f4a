"""Find the conservation laws of a PDE or a lattice, each with its flux, and prove them.

examples:
  conslaw laws "u_t + 6*u*u_x + u_xxx = 0" --max-rank 12
  conslaw laws "u' = u*(u[n+1] - u[n-1])" --max-shift 3
  conslaw laws "u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0" --max-rank 10
"""

import os
from argparse import ArgumentParser, Namespace
from functools import partial

from ... import Equations, InputError
from ...answers.formats import FORMATS
from .. import terminal
from ..context import Context
from .searching import add_search_options, conclude, searched

DERIVING = "leading-order"
GRAPH_SUFFIXES = {".svg": "svg", ".dot": "dot", ".gv": "dot", "": "dot"}


def configure(parser: ArgumentParser, context: Context) -> None:
    context.add_system(parser)
    context.add_output(parser, FORMATS)
    parser.add_argument("--strategy", metavar="NAME", help="default: chosen to suit the problem")
    parser.add_argument("--multipliers", action="store_true", help="show each PDE law's multiplier")
    add_search_options(parser)
    add = parser.add_argument_group("derivation (lattices, by leading order)").add_argument
    add("--explain", action="store_true", help="tell the derivation step by step")
    add("--graph", metavar="FILE", help="draw the corrections' dependency graph: .svg or .dot")


def run(arguments: Namespace, context: Context) -> int:
    equations, strategy = context.equations(arguments), arguments.strategy
    if arguments.explain or arguments.graph is not None:
        _check_derivation(arguments, equations)
        strategy = DERIVING
    search = partial(equations.laws, strategy=strategy, multipliers=arguments.multipliers)
    answer = searched(search, arguments)
    status = conclude(answer, arguments, context)
    if arguments.explain:
        text = answer.explain(terminal.width())
        if arguments.output or arguments.format == "text":
            print(text if arguments.output else f"\n{text}", flush=True)
        else:  # standard output holds the chosen format, and nothing else
            terminal.remark(text)
    if arguments.graph is not None:
        terminal.write_file(arguments.graph, answer.graph(_graph_syntax(arguments.graph)) + "\n")
    return status


def _graph_syntax(path: str) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if not path or suffix not in GRAPH_SUFFIXES:
        raise InputError(f"--graph writes SVG or DOT, not {path!r}; end the name in .svg or .dot")
    return GRAPH_SUFFIXES[suffix]


def _check_derivation(arguments: Namespace, equations: Equations) -> None:
    """Refuse before the search what could not be done after it."""
    polynomial = (arguments.rank, arguments.max_rank, arguments.max_degree) != (None, None, None)
    if polynomial or not equations.system.lattice or arguments.strategy not in (None, DERIVING):
        raise InputError(
            f"--explain and --graph show the work of the strategy {DERIVING}; use them on a "
            "lattice, with --max-shift or no bound"
        )
    if arguments.graph is not None:
        _graph_syntax(arguments.graph)
        terminal.check_writable(arguments.graph)
        target = os.path.realpath(arguments.graph)
        others = (arguments.output, getattr(arguments, "system", None))
        if any(other and os.path.realpath(other) == target for other in others):
            raise InputError(f"{arguments.graph} is the input or the output; give --graph another")
