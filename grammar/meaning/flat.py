"""Long sums in the plain syntax, read in linear time without a tree.

A printed result repeats a few hundred different factors. Each is read once by the full reader,
and a monomial is then a sum of packed integers.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from sys import intern

from ...rewriter import Coefficient, Term
from ...rewriter.coefficients import divide
from ...rewriter.terms import Data, Layout, add_into

ReadAll = Callable[[Sequence[str]], list[Term]]
"""Reads several formulas that share their fields."""

_LONG_BRACKET = 4_000
_PLAIN = re.compile(r"[A-Za-z0-9_+\-*/^()\[\] ]*")
_FACTOR = re.compile(r"(?:1/)?(?:[\w^]|\(\)|\[n(?:[-+][0-9]+)?\])+")
_BRACKET_OR_SIGN = re.compile(r"[()]| [-+] ")
_BRACKET_OR_OPERATOR = re.compile(r"[()*/]")


def _split(text: str, pattern: re.Pattern[str]) -> Iterator[tuple[str, str]]:
    """The parts between the separators outside brackets, each with the separator before it."""
    depth, start, separator = 0, 0, ""
    for found in pattern.finditer(text):
        sign = found[0]
        if sign in "()":
            depth += 1 if sign == "(" else -1
        elif not depth:
            yield separator, text[start : found.start()]
            start, separator = found.end(), sign.strip()
    yield separator, text[start:]


def _terms(text: str) -> list[list[str]]:
    """Each term as its factors. A divisor starts with `1/`, and a sign is the factor `-1`."""
    text = "-1*" + text[1:] if text.startswith("-") else text
    if "(" not in text:
        marked = text.replace("/", "*1/").replace(" - ", " + -1*")
        return [list(map(intern, term.split("*"))) for term in marked.split(" + ")]
    return [
        ["-1"] * (sign == "-")
        + [
            intern("1/" + factor if operator == "/" else factor)
            for operator, factor in _split(term, _BRACKET_OR_OPERATOR)
        ]
        for sign, term in _split(text, _BRACKET_OR_SIGN)
    ]


def _outline(factor: str) -> str:
    """A factor with nothing inside its brackets; empty if they do not match."""
    depth, outline = 0, []
    for part in re.split("([()])", factor):
        depth -= part == ")"
        if depth < 0:
            return ""
        if not depth:
            outline.append(part)
        depth += part == "("
    return "" if depth else "".join(outline)


def read_flat(text: str, read_all: ReadAll, multiply: Callable[[Term, Term], Term]) -> Term | None:
    """The term that a text stands for, if it is spaced as conslaw prints: around signs alone."""
    if not _PLAIN.fullmatch(text):
        return None
    sums = {text: _terms(text)}
    factors: dict[str, None] = {}
    inner: dict[str, str] = {}
    pending = [text]
    while pending:
        for factor in dict.fromkeys(chain.from_iterable(sums[pending.pop()])):
            outline = _outline(factor)
            if factor != "-1" and not _FACTOR.fullmatch(outline):
                return None
            if outline != "()" or len(factor) < _LONG_BRACKET:
                factors[factor] = None
            elif factor not in inner:
                inner[factor] = inside = factor[1:-1]
                sums[inside] = _terms(inside)
                pending.append(inside)
    numbers = {f: _number(f) for f in factors if len(f) < 600 and f.removeprefix("1/").isdigit()}
    others = [factor for factor in factors if not numbers.get(factor)]
    values = dict(zip(others, read_all(others), strict=True))
    for factor in sorted(inner, key=len):
        values[factor] = _sum(sums[inner[factor]], numbers, values, multiply)
    return _sum(sums[text], numbers, values, multiply)


def _number(factor: str) -> Coefficient:
    value = int(factor.removeprefix("1/"))
    return Fraction(1, value) if value and factor.startswith("1/") else value


def _sum(
    terms: list[list[str]],
    numbers: dict[str, Coefficient],
    values: dict[str, Term],
    multiply: Callable[[Term, Term], Term],
) -> Term:
    simple = {factor: value for factor, value in values.items() if len(value) == 1}
    layout = Layout.union(value.layout for value in simple.values())
    monomials: dict[str, int] = dict.fromkeys((f for f in numbers if numbers[f]), 0)
    coefficients = {factor: numbers[factor] for factor in monomials}
    for factor, value in simple.items():
        ((monomials[factor], coefficient),) = value.packed(layout).items()
        if coefficient != 1:
            coefficients[factor] = coefficient
    # Slots cannot run into each other while a term's digits, added up, fit a slot.
    largest = max((abs(d) for m in set(monomials.values()) for d in layout.digits(m)), default=0)
    longest = 2**15 // (largest + 1)
    data: Data = {}
    rest = []
    for factors in terms:
        if len(factors) < longest and all(map(monomials.__contains__, factors)):
            product: Coefficient = 1
            for factor in filter(coefficients.__contains__, factors):
                product = product * coefficients[factor]
            if type(product) is Fraction:
                product = divide(product.numerator, product.denominator)
            add_into(data, [(sum(map(monomials.__getitem__, factors)), product)])
        else:
            term = Term.constant(1)
            for factor in factors:
                term = multiply(term, values.get(factor) or Term.constant(numbers.get(factor, 0)))
            rest.append(term)
    return Term.sum([Term(layout, data), *rest])
