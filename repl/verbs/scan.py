"""Survey the laws of many equations, or of one at a grid of parameter values.

Each finished problem adds one JSON line to a file. Run the same command again to resume: a problem
that has its line is not repeated. At the end comes a table of laws by rank.

examples:
  conslaw scan kdv mkdv sawada-kotera --max-rank 12
  conslaw scan kdv5 --set c=10 --grid a=20,30 --grid b=10..25:5 --max-rank 10 -o kdv5.jsonl
  conslaw scan equations/*.eq --timeout 600 --scheduler tcp://127.0.0.1:8786
"""

from __future__ import annotations

import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from fractions import Fraction
from itertools import chain

from ... import IncompleteWarning, InputError
from ...options import rational
from ...survey.running import DEFAULT_SECONDS, scan
from .. import terminal
from ..context import ANSWERED, INTERRUPTED, LIMITED, Context, assignments, read_equations
from .searching import add_search_options, search_options

DEFAULT_FILE = "conslaw-scan.jsonl"
_CONNECT_SECONDS = 10


def configure(parser: ArgumentParser, context: Context) -> None:
    add = parser.add_argument
    add("sources", metavar="SYSTEM", nargs="+", help="files, names in the catalogue, or equations")
    add(
        "--grid",
        action="append",
        default=[],
        metavar="a=1,2,5",
        help="values of a parameter; 1..5 is a range, and 0..1:1/4 one with a step",
    )
    context.add_values(parser)
    add(
        "-o",
        "--output",
        dest="journal",
        default=DEFAULT_FILE,
        metavar="FILE",
        help=f"the JSON lines, to append to and to resume from; default: {DEFAULT_FILE}",
    )
    add("--format", choices=("text", "json"), default="text", help="of the table; default: text")
    add("--strategy", metavar="NAME", help="default: chosen to suit each problem")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, and not here")
    add_search_options(
        parser,
        jobs="problems at a time on this machine; default: one for each core",
        timeout=f"for each problem; default: {DEFAULT_SECONDS}",
    )
    parser.set_defaults(output=None)


def _values(text: str) -> Iterator[str]:
    """One value, or those of a range `first..last:step`."""
    if ".." not in text:
        if not text.strip():
            raise InputError("--grid takes name=values, such as --grid a=1,2,5 or --grid a=1..5")
        return iter([text])
    span, _, stride = text.partition(":")
    first, last = (rational(end, "the end of a range") for end in span.split("..", 1))
    step = rational(stride, "the step of a range") if stride else Fraction(1)
    if not step or (last - first) / step < 0:
        raise InputError(f"the range {text} holds no value; write it as first..last:step")
    return (str(first + k * step) for k in range((last - first) // step + 1))


def _grid(axes: Sequence[str], fixed: Sequence[str]) -> dict[str, Iterator[str]]:
    grid = {name: iter([value]) for name, value in assignments(fixed, "--set").items()}
    for axis in axes:
        name, _, values = (part.strip() for part in axis.partition("="))
        if name in grid or "=" in values:
            raise InputError("give each parameter its own --grid or --set, and only one")
        grid[name] = chain(*map(_values, values.split(",")))
    return grid


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; pip install 'conslaw[dask]'") from None
    try:
        client = Client(address.strip(), timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}); check the address"
        ) from None
    with client:
        if not client.nthreads():
            terminal.remark("The scheduler has no workers yet; waiting for some.")
        yield client.get_executor(pure=False)


def run(arguments: Namespace, context: Context) -> int:
    sources = [read_equations(s, arguments.limits) if s == "-" else s for s in arguments.sources]
    grid = _grid(arguments.grid, arguments.set)
    if arguments.scheduler is not None and arguments.jobs is not None:
        raise InputError("--jobs is for this machine; with --scheduler, start more workers instead")
    with (
        _cluster(arguments.scheduler) as executor,
        terminal.progress() as progress,
        warnings.catch_warnings(action="ignore", category=IncompleteWarning),
    ):
        options = search_options(arguments)
        options["progress"] = progress
        survey = scan(
            sources, grid, output=arguments.journal, executor=executor,
            strategy=arguments.strategy, **options,
        )  # fmt: skip
    context.show(survey, arguments)
    statuses = {row.status for row in survey}
    if not statuses & {"open", "lost"}:
        terminal.remark(f"The answers are in {arguments.journal}.")
        return ANSWERED
    terminal.remark(
        f"conslaw: the scan is unfinished; the same command resumes {arguments.journal}"
    )
    return INTERRUPTED if "open" in statuses else LIMITED
