"""Run several strategies on one problem, and tabulate steps, peak size, time and agreement.

With --rewrite, the strategies are rules or combinations of them, and SYSTEM is optional. Without
it, they are searches for the laws of SYSTEM. With no --strategy, the usual ones are compared.

examples:
  conslaw compare kdv --max-degree 3 --max-order 2 --strategy undetermined --strategy multipliers
  conslaw compare --rewrite "u^2*u_5x" --strategy "repeat(by_parts)" --strategy normal_form
  conslaw compare --rewrite "u[n+3]*v[n+1] - u[n+2]*v[n]"
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from ... import Answer, InputError
from ...experiments import compare, read_rules, term
from ...experiments.formulas import LATTICE_SIGNS
from ...experiments.rules import rewriter_of
from .. import terminal
from ..context import ANSWERED, INTERRUPTED, LIMITED, Context
from .searching import add_search_options, search_options


def configure(parser: ArgumentParser, context: Context) -> None:
    add = parser.add_argument
    add("system", metavar="SYSTEM", nargs="?", help="the equations, a file, or a catalogue name")
    context.add_values(parser)
    context.add_output(parser, ("text", "json"))
    add(
        "--strategy",
        action="append",
        default=[],
        metavar="NAME",
        help="give it once for each strategy",
    )
    add = parser.add_argument_group("rewriting").add_argument
    add("--rewrite", metavar="FORMULA", help="compare rewrite strategies on this formula")
    add("--rules", action="append", default=[], metavar="FILE", help="a file of rules")
    add_rewriting_options(add)
    add_search_options(parser)


def add_rewriting_options(add: Callable[..., object]) -> None:
    add("--along", metavar="AXIS", help="the direction of D: x, y, z, or n on a lattice")
    add("--max-steps", type=int, metavar="N", help="stop a strategy after N steps")


def run(arguments: Namespace, context: Context) -> int:
    equations = context.equations(arguments) if arguments.system else None
    if arguments.set and equations is None:
        raise InputError("--set fixes a parameter of a SYSTEM; give one, or leave --set out")
    options = search_options(arguments)
    if arguments.rewrite is None:
        if equations is None:
            raise InputError("give a SYSTEM to compare searches, or --rewrite FORMULA")
        if arguments.rules or arguments.along or arguments.max_steps:
            raise InputError("--rules, --along and --max-steps need --rewrite FORMULA; add it")
        with terminal.progress() as options["progress"]:
            table = compare(equations, arguments.strategy, **options)
    else:
        # The REPL's context has rules of its own, and formulas that use its names.
        defined = dict(getattr(context, "rules", {}))
        for path in arguments.rules:
            text = terminal.read_file(path)
            try:
                defined |= read_rules(text)
            except InputError as error:
                raise InputError(f"{path}, {error}") from None
        start = getattr(context, "formula", term)(arguments.rewrite.strip(), equations)
        axis = arguments.along or ("n" if LATTICE_SIGNS.search(arguments.rewrite) else None)
        strategies = {text: rewriter_of(text, defined) for text in arguments.strategy}
        table = compare(
            start, strategies, equations=equations, axis=axis, max_steps=arguments.max_steps,
            **options,
        )  # fmt: skip
    context.show(table, arguments)
    if table.rows[-1].note == "interrupted":
        return INTERRUPTED
    cut_short = any(isinstance(row.result, Answer) and row.result.stopped for row in table.rows)
    return LIMITED if cut_short else ANSWERED
