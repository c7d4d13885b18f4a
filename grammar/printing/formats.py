"""The ways out: terms, coefficients and equations as text, and long formulas on several lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...rewriter import Coefficient, Coordinate, System, Term
from ...rewriter.errors import InputError
from .dialects import DIALECTS
from .printer import Printer

_BREAK = re.compile(r"(?= [-+] )")


def _axes(term: Term) -> str:
    """The directions that a term shows: "n" for a lattice, or x with any of y and z."""
    variables = term.variables()
    used = [
        axis
        for axis in "xyzn"
        if Coordinate(axis) in variables or any(jet.times(axis) for jet in term.jets())
    ]
    return "n" if "n" in used else "".join(sorted({"x", *used}))


def format_term(term: Term, syntax: str = "plain", system: System | None = None) -> str:
    """A term in the syntax "plain", "latex", "mathematica" or "maple".

    The system says whether fields lie on a lattice, and on which coordinates they depend.

    >>> from conslaw.grammar import read_term
    >>> format_term(read_term("u^3 - 0.5 u_x^2"), "latex")
    'u^{3} - \\\\frac{u_{x}^{2}}{2}'
    """
    if syntax not in DIALECTS:
        raise InputError(f"there is no syntax {syntax!r}; choose one of {', '.join(DIALECTS)}")
    return Printer(DIALECTS[syntax](system.axes if system else _axes(term))).text(term)


def format_coefficient(coefficient: Coefficient, syntax: str = "plain") -> str:
    """A coefficient, or a condition on parameters, in a syntax."""
    return format_term(Term.constant(coefficient), syntax)


def format_equations(system: System, syntax: str = "plain") -> list[str]:
    """Each equation of a system, solved for its leading derivative."""
    return [
        format_term(Term.of(leader), syntax, system)
        + DIALECTS[syntax].equals
        + format_term(right, syntax, system)
        for leader, right in system.equations.items()
    ]


def wrap(text: str, width: int, indent: int | str = 4) -> str:
    """A formula on lines of at most `width` characters, if no single term is longer.

    Lines break in front of a sign, and inside brackets only if those fit no line. Each line but
    the first starts with `indent`, or that many spaces.

    >>> print(wrap("u^3 + (alpha - 1)*u^2 - u_x^2/2", 20, 2))
    u^3
      + (alpha - 1)*u^2
      - u_x^2/2
    """
    if len(text) <= width:
        return text
    margin = " " * indent if isinstance(indent, int) else indent
    parts: list[str] = []
    used = 0
    for piece in _pieces(text, width - len(margin) + 1):
        if used and used + len(piece) > width:
            parts.append(f"\n{margin}{piece[1:]}")
            used = len(margin) + len(piece) - 1
        else:
            parts.append(piece)
            used += len(piece)
    return "".join(parts)


def _pieces(text: str, longest: int) -> Iterator[str]:
    """The terms of a sum, and the inner terms of those that are too long."""
    pending: list[str] = []
    brackets = [pair for pair in (("(", ")"), ("[", "]"), ("{", "}")) if pair[0] in text]
    depth = 0
    for piece in _BREAK.split(text):
        pending.append(piece)
        for opening, closing in brackets:
            depth += piece.count(opening) - piece.count(closing)
        if depth <= 0:
            term = "".join(pending)
            yield from [term] if len(term) <= longest else pending
            pending = []
    yield from pending
