"""The lines that compute with formulas: the calculator, and rewriting."""

from __future__ import annotations

import re
from argparse import ArgumentParser
from itertools import count

from ... import InputError, Term
from ...experiments import Event, NotExactError, StepError, rewrite
from ...experiments.formulas import SeveralError
from ...experiments.rewriting import step_text
from ...experiments.rules import rewriter_of
from ...grammar import SYNTAXES
from .. import terminal
from ..context import ANSWERED, REFUTED
from ..verbs import Parser
from ..verbs.compare import add_rewriting_options
from .arguments import separated, split_at_commas, words_of
from .results import Formulas
from .workspace import Workspace

_WITH = re.compile(r"(?:^|\s)with(?:\s|$)")
_HEADINGS = {"euler": "The variational derivatives:", "homotopy": "The components of the flux:"}


def _outer_call(text: str) -> tuple[str, str]:
    """The function and the first argument of a formula that is one call."""
    match = re.fullmatch(r"(\w+)\s*\((.*)\)", text)
    depth = 0
    for character in match[2] if match else ")":
        depth += (character == "(") - (character == ")")
        if depth < 0:
            return "", ""
    assert match
    return match[1], "".join(split_at_commas(match[2])[:1])


def calculate(text: str, workspace: Workspace) -> None:
    """Show the value of a formula. One call may also show components, or an obstruction."""
    text, *options = re.split(r"\s+(?=--[a-z]{3})", text, maxsplit=1)
    parser = Parser(prog="help calculator", add_help=False, allow_abbrev=False)
    parser.add_argument("--format", choices=["text", *SYNTAXES], default="plain")
    syntax = parser.parse_args("".join(options).split()).format.replace("text", "plain")
    lattice = workspace.is_lattice(text)
    try:
        shown = Formulas([("value", workspace.formula(text, workspace.system))], lattice)
    except (NotExactError, SeveralError) as error:
        function, argument = _outer_call(text)
        if not function:
            raise
        workspace.formula(argument, workspace.system)  # raises again if an inner call did
        if isinstance(error, SeveralError):
            shown = Formulas(list(error.components.items()), lattice, _HEADINGS[error.function])
        else:
            shown = _obstruction(error)
    shown.syntax = syntax
    workspace.keep(shown, shown.lattice)


def _obstruction(error: NotExactError) -> Formulas:
    several = len(error.flux) > 1
    fluxes: dict[str, Term] = {f"flux {a}" if several else "flux": f for a, f in error.flux.items()}
    operators = ["delta" if axis == "n" else f"D{axis}" for axis in error.flux]
    exact = " + ".join(map("{}({})".format, operators, fluxes))
    rows = [("obstruction", error.obstruction), *fluxes.items()]
    return Formulas(rows, "n" in error.flux, f"Not exact. It is obstruction + {exact}, with")


def rewriting_parser(command: str) -> ArgumentParser:
    parser = Parser(prog="help strategies", add_help=False, allow_abbrev=False)
    parser.add_argument("--trace", action="store_true", default=command == "trace")
    parser.add_argument("--check", action="store_true", default=command == "check")
    add_rewriting_options(parser.add_argument)
    return parser


def with_strategies(line: str, parser: ArgumentParser) -> tuple[str, str | None, list[str]]:
    """The two sides of `FORMULA with STRATEGY`, and the options."""
    words, options = separated(words_of(line), parser)
    formula, *strategies = _WITH.split(" ".join(word.text for word in words), maxsplit=1)
    return formula.strip(), strategies[0].strip() if strategies else None, options


def run_rewriting(command: str, line: str, workspace: Workspace) -> int:
    """`rewrite`, `trace` or `check`. Steps are shown as they are taken, even before a loop."""
    parser = rewriting_parser(command)
    formula, strategy, options = with_strategies(line, parser)
    arguments = parser.parse_args(options)
    if not formula or strategy == "":
        raise InputError(f"write {command} FORMULA with STRATEGY, as in u*u_3x with by_parts")
    rewriter = rewriter_of(strategy or "normal_form", workspace.rules)
    start, system = workspace.formula(formula, workspace.system), workspace.system
    workspace.remark_on(start, system.parameters if system else ())
    axis = arguments.along or ("n" if workspace.is_lattice(formula) else None)
    numbers = count(1)

    def show(event: Event) -> None:
        workspace.say(step_text(next(numbers), event, axis == "n", terminal.width()))

    try:
        result = rewrite(
            start, rewriter, equations=system, axis=axis, check=arguments.check,
            max_steps=arguments.max_steps, observer=show if arguments.trace else None,
        )  # fmt: skip
    except StepError as error:
        rule, *terms = error.event
        labels = "monomial", "replacement", "flux", "defect"
        rows = list(zip(labels, [*terms, error.defect], strict=True))
        heading = f"Step {error.number}, by {rule}, is false: monomial != replacement + D(flux)."
        workspace.keep(Formulas(rows, axis == "n", heading), axis == "n")
        return REFUTED
    workspace.keep(result, result.axis == "n")
    return ANSWERED if result.proved else REFUTED


def comparing_line(line: str, parser: ArgumentParser) -> tuple[str, list[str]]:
    """`compare FORMULA with A, B` as the verb's line, and the further options that it means."""
    formula, strategies, options = with_strategies(line, parser)
    for strategy in split_at_commas(strategies or ""):
        options += ["--strategy", strategy]
    return formula, options
