"""The formulas of a rule: the equation language, with variables in subscripts and sites.

`f_(k-1)x` is respelled as `Dx(f, k-1)`, and `f[n+k]` as `shift(f, k)`. The reader of equations
then parses the formula once, and evaluates it for each match.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from ...rewriter import InputError, Term
from ...rewriter.rules.patterns import Binding
from ..limits import DEFAULT_LIMITS
from ..meaning.evaluator import Evaluator
from ..meaning.scope import Context
from ..meaning.statements import understand
from ..syntax import Source

WORD = re.compile(r"[^\W\d_][^\W_]*")
_SYMBOL = re.compile(
    rf"({WORD.pattern})(?:_((?:[^\W_]|\([^()]*\)|\{{[^{{}}]*\}})+))?(?:\[([^\[\]]*)\])?"
)


class Symbol(NamedTuple):
    """A name in a formula. `counts` has the text of each order and of the shift, by axis.

    They are given only if a variable occurs in one of them.
    """

    name: str
    decorated: bool
    counts: list[tuple[str, str]]


class Setting(NamedTuple):
    """What the names in a rule mean where it is applied."""

    fields: tuple[str, ...]
    names: Mapping[str, Term]
    functions: Mapping[str, Callable[..., Term]]


def symbols(text: str, variables: Collection[str]) -> Iterator[Symbol]:
    return (_symbol(match, variables) for match in _SYMBOL.finditer(text))


def _symbol(match: re.Match[str], variables: Collection[str]) -> Symbol:
    name, subscript, site = match[1], match[2] or "", match[3]
    if re.fullmatch(r"\{[^{}]*\}", subscript):
        subscript = subscript[1:-1].strip()
        if site is None and re.match(r"n\b", subscript):
            subscript, site = "", subscript
    counts = _orders(subscript, variables)
    if counts is not None and site is not None:
        offset = re.fullmatch(r"\s*n\s*(?:\+|(?=-)|$)(.*)", site)
        if offset is None:
            raise InputError(f"cannot read the site of {match[0]}; write it as in {name}[n+k]")
        counts.append(("n", offset[1].strip() or "0"))
    varies = any(word in variables for _, count in counts or () for word in WORD.findall(count))
    return Symbol(name, bool(counts), counts if counts and varies else [])


def _orders(subscript: str, variables: Collection[str]) -> list[tuple[str, str]] | None:
    """The orders in a subscript such as `2x`, `kx` or `(k-1)xt`; None if it is not of that form."""
    names = "".join(f"|{re.escape(v)}" for v in sorted(variables, key=len, reverse=True))
    part = rf"(\d+|\([^()]*\)|\{{[^{{}}]*\}}{names})?([txyz])"
    if not re.fullmatch(f"(?:{part})*", subscript):
        return None
    return [(axis, count.strip("(){} ") or "1") for count, axis in re.findall(part, subscript)]


def respelled(text: str, variables: Collection[str]) -> str:
    """The formula in the equation language."""

    def call(match: re.Match[str]) -> str:
        name, _, counts = _symbol(match, variables)
        for axis, count in counts:
            # D_t must not substitute the equations here, so it has a name of its own.
            function = {"n": "shift", "t": "partialt"}.get(axis, f"D{axis}")
            name = f"{function}({name}, {count})"
        return name if counts else match[0]

    return _SYMBOL.sub(call, text)


def compiled(text: str, variables: Collection[str], setting: Setting) -> Callable[[Binding], Term]:
    """A formula as a function of the values of its variables."""
    names = {**setting.names, **dict.fromkeys(variables, Term.constant(0))}
    source = Source(respelled(text, variables), DEFAULT_LIMITS)
    scope, (tree,) = understand(source, Context(None, setting.fields, names, setting.functions))

    def value(binding: Binding) -> Term:
        names.update(binding)
        return Evaluator(scope).value(tree)

    return value
