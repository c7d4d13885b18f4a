"""Long sums in the plain syntax, read in linear time without a tree.

A printed result repeats a few hundred different factors. Each is read once by the full reader,
and a monomial is then a sum of packed integers.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ...rewriter import Coefficient, Term
from ...rewriter.coefficients import divide
from ...rewriter.terms import Data, Layout, add_into

ReadAll = Callable[[Sequence[str]], list[Term]]
"""Reads several formulas that share their fields."""

SHORTEST = 4_000
_NOT_PLAIN = re.compile(
    r"[^A-Za-z0-9_+\-*/^()\[\] ]|\*\*|[^-+] [^-+]|[-+*/^]\s*[-+] |[*/^] |[*/^]-"
)
_BRACKET_OR_SIGN = re.compile(r"[()]| [-+] ")
_BRACKET_OR_OPERATOR = re.compile(r"[()*/]")


def is_flat(text: str) -> bool:
    """Whether a text is long, and is spaced as conslaw prints: around signs and nowhere else."""
    return len(text) >= SHORTEST and not _NOT_PLAIN.search(text) and _is_balanced(text)


def _is_balanced(text: str) -> bool:
    return text.count("(") == text.count(")") and not re.search(
        r"\[[^\]]*[ (*/]|[^ (\[n][-+]", text
    )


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
    terms = []
    for sign, term in _split(text, _BRACKET_OR_SIGN):
        negative = (sign == "-") != term.startswith("-")
        term = term.removeprefix("-")
        if "(" in term:
            parts = _split(term, _BRACKET_OR_OPERATOR)
            factors = [f"1/{part}" if operator == "/" else part for operator, part in parts]
        else:
            factors = term.replace("/", "*1/").split("*")
        if negative:
            factors.append("-1")
        terms.append(factors)
    return terms


def _inner_sum(factor: str) -> str | None:
    """The long sum inside a factor that is one bracket."""
    if len(factor) < SHORTEST or factor[0] != "(" or factor[-1] != ")":
        return None
    depth = 0
    for bracket in re.findall("[()]", factor[1:-1]):
        depth += 1 if bracket == "(" else -1
        if depth < 0:
            return None
    return factor[1:-1]


def read_flat(text: str, read_all: ReadAll, multiply: Callable[[Term, Term], Term]) -> Term:
    """The term that a flat text stands for."""
    sums = {text: _terms(text)}
    factors: dict[str, None] = {}
    inner: dict[str, str] = {}
    pending = [text]
    while pending:
        for factor in dict.fromkeys(f for term in sums[pending.pop()] for f in term):
            if (inside := _inner_sum(factor)) is None:
                factors[factor] = None
            elif factor not in inner:
                inner[factor], sums[inside] = inside, _terms(inside)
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
