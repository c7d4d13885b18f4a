"""The options and the ending that the searching verbs share."""

from __future__ import annotations

import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from ... import Answer, IncompleteWarning
from ...options import Options
from .. import terminal
from ..context import ANSWERED, INTERRUPTED, LIMITED, Context, assignments

PLAIN_OPTIONS = (
    "rank", "max_rank", "max_shift", "max_degree", "max_order", "explicit",
    "generic", "allow_zero", "max_cases", "timeout", "max_memory", "jobs", "limits",
)  # fmt: skip


def add_weights(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--weight",
        action="append",
        default=[],
        metavar="u=1/2",
        help="fix the weight of a field, of a parameter, or of D_t, D_y or D_z",
    )


def add_search_options(
    parser: ArgumentParser,
    jobs: str = "use N processes; the output is the same",
    timeout: str = "stop after this time, with what is found",
) -> None:
    add = parser.add_argument_group("bounds (with none, the first few are found)").add_argument
    add("--rank", metavar="R", help="polynomial, of rank R")
    add("--max-rank", metavar="R", help="polynomial, of rank at most R")
    add("--max-shift", type=int, metavar="Q", help="on a lattice: spanning at most Q shifts")
    add("--max-degree", type=int, metavar="D", help="polynomial, of degree at most D")
    add("--max-order", type=int, metavar="K", help="with derivatives of order at most K")
    add("--explicit", type=int, metavar="N", help="also with the coordinates, to degree N")
    add_weights(parser)
    add = parser.add_argument_group("parameters (by default, all nonzero values)").add_argument
    add("--generic", action="store_true", help="do not look for special values")
    add("--allow-zero", action="store_true", help="also look at parameters that vanish")
    add = parser.add_argument_group("resources").add_argument
    add("--jobs", type=int, metavar="N", help=jobs)
    add("--timeout", metavar="SECONDS", help=timeout)
    add("--max-memory", type=int, metavar="MB", help="default: half of the machine's")
    add("--max-cases", type=int, metavar="N", help="cases for each rank or span; default: 500")


def search_options(arguments: Namespace) -> Options:
    options: Any = {name: getattr(arguments, name) for name in PLAIN_OPTIONS}
    return Options(**options, weights=assignments(arguments.weight, "--weight"))  # type: ignore[typeddict-item]


def searched(search: Callable[..., Answer[Any]], arguments: Namespace) -> Answer[Any]:
    """Run a search with the given options, showing its progress."""
    with terminal.progress() as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", IncompleteWarning)
        return search(**search_options(arguments), progress=progress)


def conclude(answer: Answer[Any], arguments: Namespace, context: Context) -> int:
    """Show an answer and its remarks, and give the exit status."""
    context.show(answer, arguments)
    for remark in answer.remarks:
        terminal.remark(remark)
    if not answer.stopped:
        return ANSWERED
    terminal.remark(f"conslaw: the answer is incomplete: {answer.stopped}")
    return INTERRUPTED if answer.stopped == "interrupted" else LIMITED
