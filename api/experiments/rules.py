"""Rules from text or from functions, and the rules and strategies that have names."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial
from inspect import signature
from types import MappingProxyType
from typing import Any

from ..grammar import ReadError
from ..grammar.rules import RuleReader, statements
from ..rewriter import InputError, Term, rules
from ..rewriter.rules import FunctionRule, Rewriter, Rule
from .formulas import vocabulary

ENTRY_POINTS = "conslaw.rules"
BUILT_IN: dict[str, tuple[Rewriter, str]] = {
    "substitute": (rules.substitute, "replace time derivatives by the equations"),
    "by_parts": (rules.by_parts, "integrate a product of powers by parts"),
    "quadrature": (rules.quadrature, "integrate by parts where functions or denominators occur"),
    "split_identity": (rules.split_identity, "move one site toward n, by Hickman's splitting"),
    "canonical_shift": (rules.canonical_shift, "move the lowest site to n"),
    "lexicographic_shift": (rules.lexicographic_shift, "move the first field's lowest site to n"),
    "sum_index": (rules.sum_index, "sum a polynomial in n"),
    "normal_form": (rules.normal_form, "the strategy of integration or summation by parts"),
}
_NONE: Mapping[str, Any] = MappingProxyType({})


def plug_in_names() -> list[str]:
    """The rules and strategies that installed packages add."""
    from importlib.metadata import entry_points

    return sorted({point.name for point in entry_points(group=ENTRY_POINTS)} - BUILT_IN.keys())


def named(name: str, defined: Mapping[str, Rewriter] = _NONE) -> Rewriter:
    """The user's own rule or strategy of a name, or else the built-in one, or a plug-in's."""
    if name in defined:
        return defined[name]
    if name in BUILT_IN:
        return BUILT_IN[name][0]
    from importlib.metadata import entry_points

    for point in entry_points(group=ENTRY_POINTS, name=name):
        try:
            found = point.load()
            rewriter: Rewriter = found() if isinstance(found, type) else found
        except Exception as error:
            raise InputError(
                f"the rule {name} does not load ({error}); repair or reinstall its package"
            ) from error
        return rewriter
    known = ", ".join([*defined, *BUILT_IN, *plug_in_names()])
    raise InputError(f"there is no rule or strategy {name}; define it, or choose from {known}")


def reader(
    text: str, defined: Mapping[str, Rewriter] = _NONE, names: Mapping[str, Term] = _NONE
) -> RuleReader:
    return RuleReader(text, partial(named, defined=defined), names, vocabulary)


def rewriter_of(strategy: Rewriter | str, defined: Mapping[str, Rewriter] = _NONE) -> Rewriter:
    if isinstance(strategy, str):
        return reader(strategy, defined).strategy()
    if not callable(strategy) or isinstance(strategy, type):
        raise InputError(f"{strategy!r:.60} is no strategy; give a rule, a combination or its text")
    return strategy


def rule(source: str | Callable[..., Any]) -> Rule:
    """A rule from its text, or from a function of a monomial and, if it wants, of the run.

    The function declines with None, or returns `Step(replacement, flux)`.

    >>> rule("power(f, p): f^p * f_x -> D(f^(p+1)/(p+1)) if p != -1")
    power
    """
    if isinstance(source, str):
        text = " ".join(text for _, text in statements(source.splitlines()) if text[0] != "#")
        found = reader(text if re.match(r"rule\s", text) else f"rule {text}").definition()[1]
        assert isinstance(found, Rule)
        return found
    if len(signature(source).parameters) > 1:
        return FunctionRule(source)
    made = FunctionRule(lambda monomial, run: source(monomial), source.__name__)
    made.__doc__ = source.__doc__
    return made


def read_rules(text: str) -> dict[str, Rewriter]:
    """The rules and strategies that the text of a rule file defines, by name.

    >>> read_rules("rule drop: u_x -> D(u)\\nstrategy both = sequence(drop, by_parts)")
    {'drop': drop, 'both': both}
    """
    defined: dict[str, Rewriter] = {}
    for number, statement in statements(text.splitlines()):
        try:
            if not statement.startswith("#"):
                defined.update([reader(statement, defined).definition()])
        except InputError as error:
            raise InputError(f"line {number}: {unplaced(error)}") from None
    return defined


def unplaced(error: Exception) -> str:
    """An error in a text of one line, without the number of that line."""
    if isinstance(error, ReadError) and error.line == 1:
        return f"{error.reason}\n{error.excerpt}"
    return str(error)
