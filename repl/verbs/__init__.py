"""The verbs. Each is a module with `configure(parser, context)` and `run(arguments, context)`.

A verb's docstring is its help, and `run` returns the exit status. Only the verb in use is imported.
VERBS lists them. `searching` has the options that the verbs which search have in common.
"""

from __future__ import annotations

from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ... import InputError
from .. import terminal
from ..context import Context

VERBS = {
    "laws": "find conservation laws",
    "verify": "check a density, and find its flux",
    "recheck": "read a stored JSON answer, prove it again, and print it in any format",
    "weights": "show the weights and the scaling symmetries",
    "symmetries": "find generalised symmetries",
    "limit": "take the continuum limit of a lattice",
    "lax": "derive a lattice from a spectral problem, or check a Lax pair",
    "scan": "survey many equations, or a grid of parameter values",
    "compare": "run several strategies on one problem",
    "catalogue": "list the named equations",
}


class Parser(ArgumentParser):
    """A parser that raises InputError, so that a wrong option does not end the REPL."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog}{' --help' * self.add_help}")


def parser_for(verb: str, context: Context) -> ArgumentParser:
    module = import_module(f".{verb}", __package__)
    description, _, examples = (module.__doc__ or "").partition("\n\nexamples:")
    parser = Parser(
        prog=f"conslaw {verb}",
        description=description,
        epilog=examples and "examples:" + examples,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    module.configure(parser, context)
    return parser


def _unexpected(word: str, parser: ArgumentParser) -> str:
    from difflib import get_close_matches

    if not word.startswith("--"):
        return f"{word!r} is one argument too many; put equations and formulas in quotes"
    flag = word.partition("=")[0]
    close = get_close_matches(flag, parser._option_string_actions, 1, 0.75)
    return f"there is no option {flag}" + (f" (did you mean {close[0]}?)" if close else "")


def run_verb(verb: str, words: Sequence[str], context: Context) -> int:
    """Run a verb on its arguments, and return the exit status."""
    # A formula may start with a minus sign; a space in front keeps it from looking like a flag.
    shielded = [
        f" {word}"
        if word[:1] == "-" and word[1:2] != "-" and word not in ("-", "-h", "-o")
        else word
        for word in words
    ]
    parser = parser_for(verb, context)
    arguments, unknown = parser.parse_known_intermixed_args(shielded)
    if unknown:
        parser.error(_unexpected(unknown[0].strip(), parser))
    if getattr(arguments, "output", None) is not None:
        terminal.check_writable(arguments.output)
    status: int = import_module(f".{verb}", __package__).run(arguments, context)
    return status
