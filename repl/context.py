"""What a verb works with. The command line uses this context as it is, and the REPL extends it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Protocol

from .. import Equations, InputError, Term, load, parse
from ..catalogue import is_file_or_name, locate
from ..options import within_limits
from . import terminal

ANSWERED, REFUTED, BAD_INPUT, LIMITED, FAULT, INTERRUPTED = 0, 1, 2, 3, 70, 130


class Printable(Protocol):
    def format(self, syntax: str, width: int) -> str: ...


def assignments(texts: Sequence[str], flag: str) -> dict[str, str]:
    """Arguments `name=value`, of which several may be joined by commas."""
    found: dict[str, str] = {}
    for text in (part for joined in texts for part in joined.split(",")):
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{flag} takes name=value, such as {flag} u=2, not {text.strip()!r}")
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} two values; keep one")
    return found


def read_equations(source: str, limits: bool = True) -> Equations:
    """SYSTEM: the equations themselves, a file, - for standard input, or a catalogue name."""
    source = source.strip()
    if source == "-":
        return parse(terminal.read_input(limits), limits=limits)
    if is_file_or_name(source):
        return load(locate(source), limits=limits)
    return parse(source, limits=limits)


def add_timeout(parser: ArgumentParser) -> None:
    """The time limit of a verb that has no partial result. `timed` applies it."""
    parser.add_argument("--timeout", metavar="SECONDS", help="give up after this time")


def timed(arguments: Namespace) -> AbstractContextManager[None]:
    return within_limits({"timeout": arguments.timeout, "limits": arguments.limits})


class Context:
    def add_system(self, parser: ArgumentParser) -> None:
        """Add the arguments that say which equations a verb is about."""
        parser.add_argument(
            "system",
            metavar="SYSTEM",
            help="the equations, a file, - for standard input, or a name in the catalogue",
        )
        self.add_values(parser)

    @staticmethod
    def add_values(parser: ArgumentParser) -> None:
        parser.add_argument(
            "--set", action="append", default=[], metavar="a=2", help="fix a parameter"
        )
        Context.add_limits(parser)

    @staticmethod
    def add_limits(parser: ArgumentParser) -> None:
        parser.add_argument(
            "--no-limits",
            dest="limits",
            action="store_false",
            help="lift the limits on the size of the input and of the search",
        )

    @staticmethod
    def add_output(parser: ArgumentParser, formats: Sequence[str]) -> None:
        parser.add_argument("--format", choices=formats, default="text", help="default: text")
        parser.add_argument("-o", "--output", metavar="FILE", help="write the result to a file")

    def equations(self, arguments: Namespace) -> Equations:
        equations = read_equations(arguments.system, arguments.limits)
        for remark in equations.remarks:
            terminal.remark(remark)
        return equations.at(**assignments(arguments.set, "--set"))

    def term(self, equations: Equations, text: str) -> Term:
        return equations.term(text.strip())

    def show(self, result: Printable, arguments: Namespace) -> None:
        if not arguments.output:
            print(result.format(arguments.format, terminal.width()), flush=True)
            return
        text = result.format(arguments.format, terminal.DEFAULT_WIDTH)
        try:
            terminal.write_file(arguments.output, text + "\n")
        except InputError:
            print(text, flush=True)  # the work is not lost with the file
            raise
