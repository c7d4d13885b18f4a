"""Terms as vectors, so that linear relations among terms are relations among the vectors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from math import ceil
from typing import TypeVar

from ..terms import (
    ZERO,
    Call,
    Data,
    Exponent,
    Generator,
    Layout,
    Term,
    by_power,
    over_common_denominator,
)
from .assumptions import assume_not_all_zero, is_recording

Label = TypeVar("Label", bound=Hashable)


def coordinates(rows: Sequence[Mapping[Label, Term]]) -> list[Data]:
    """One vector for each row of labelled terms. Labels must sort the same way on every run.

    It records the assumption that exponentials with parameters in them stay distinct.
    """
    labels = sorted({label for row in rows for label in row}, key=repr)
    vectors: list[Data] = [{} for _ in rows]
    for index, label in enumerate(labels):
        terms, _ = over_common_denominator([row.get(label, ZERO) for row in rows])
        layout = Layout.union(term.layout for term in terms)
        packed = [term.packed(layout) for term in terms]
        for vector, data in zip(vectors, packed, strict=True):
            vector.update({m * len(labels) + index: c for m, c in data.items()})
        if is_recording() and layout.mask(_is_parametric_exponential):
            monomials = {m for data in packed for m in data}
            _assume_distinct(layout, monomials)
            _assume_no_whole_powers(Term(layout, dict.fromkeys(monomials, 1), reduced=True))
    return vectors


def _is_exponential(generator: Generator) -> bool:
    return isinstance(generator, Call) and generator.function == "exp"


def _is_parametric_exponential(generator: Generator) -> bool:
    return _is_exponential(generator) and bool(Term.of(generator).parameters())


def _assume_distinct(layout: Layout, monomials: set[int]) -> None:
    """Monomials that differ in exponentials alone meet where their exponents do.

    A power u^p is exp(p*log(u)), so the plain powers of such a base count as exponents too.
    """
    arguments = [
        g.argument for g in layout.generators if isinstance(g, Call) and _is_exponential(g)
    ]
    logarithms = {
        inner.argument.generators()[0]: Term.of(inner)
        for argument in arguments
        for inner in argument.calls()
        if inner.function == "log" and len(inner.argument) == 1 and inner.argument.generators()
    }
    classes: defaultdict[object, dict[Term, None]] = defaultdict(dict)
    for monomial in sorted(monomials):
        exponent, others = ZERO, []
        for generator, power in layout.powers(monomial):
            if isinstance(generator, Call) and _is_exponential(generator):
                exponent += generator.argument * power
            elif generator in logarithms:
                exponent += logarithms[generator] * power
            else:
                others.append((generator, power))
        classes[tuple(others)][exponent] = None
    pairs = (pair for exponents in classes.values() for pair in combinations(exponents, 2))
    for difference in dict.fromkeys(first - second for first, second in pairs):
        if difference:
            assume_not_all_zero(difference.data.values())


def _assume_no_whole_powers(total: Term) -> None:
    """A symbolic power of a sum is a polynomial where its exponent is a small whole number."""
    logarithms = [c for c in total.calls() if c.function == "log" and len(c.argument) > 1]
    for logarithm in dict.fromkeys(logarithms):
        inner = logarithm.argument.generators()
        exponents: dict[Term, None] = {}
        degrees: list[Exponent] = []
        for powers, _ in total.items():
            exponent = ZERO
            for generator, power in powers:
                if generator == Call("root", logarithm.argument):
                    exponent += power
                elif isinstance(generator, Call) and generator.function == "exp":
                    exponent += by_power(generator.argument, logarithm).get(1, ZERO) * power
            exponents[exponent] = None
            degrees.append(sum(max(e, -e) for generator, e in powers if generator in inner))
        reach = ceil(max(degrees))
        for first, second in combinations(exponents, 2):
            for whole in range(-reach, reach + 1):
                if (first - second).parameters():
                    assume_not_all_zero((first - second - whole).data.values())
