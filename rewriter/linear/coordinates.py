"""Terms as vectors, so that linear relations among terms are relations among the vectors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations, combinations_with_replacement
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
    as_fraction,
    by_power,
    divide_in,
    over_common_denominator,
)
from .assumptions import assume_not_all_zero, is_recording

Label = TypeVar("Label", bound=Hashable)


def coordinates(rows: Sequence[Mapping[Label, Term]]) -> list[Data]:
    """One vector for each row of labelled terms. Labels must sort the same way on every run.

    It records the assumption that functions with parameters in them stay independent.
    """
    labels = sorted({label for row in rows for label in row}, key=repr)
    vectors: list[Data] = [{} for _ in rows]
    for index, label in enumerate(labels):
        terms, _ = over_common_denominator([row.get(label, ZERO) for row in rows])
        layout = Layout.union(term.layout for term in terms)
        packed = [term.packed(layout) for term in terms]
        for vector, data in zip(vectors, packed, strict=True):
            vector.update({m * len(labels) + index: c for m, c in data.items()})
        if is_recording() and layout.mask(_is_parametric_function):
            _assume_independent(layout, {m for data in packed for m in data})
    return vectors


def _is_exponential(generator: Generator) -> bool:
    return isinstance(generator, Call) and generator.function == "exp"


def _is_parametric_function(generator: Generator) -> bool:
    if not isinstance(generator, Call) or generator.function == "inverse":
        return False
    return bool(generator.argument.parameters())


def _assume_independent(layout: Layout, monomials: set[int]) -> None:
    if len(monomials) > 1:
        total = Term(layout, dict.fromkeys(monomials, 1), reduced=True)
        if any(_is_exponential(g) and _is_parametric_function(g) for g in layout.generators):
            _assume_distinct(layout, monomials)
            _assume_no_whole_powers(total)
        _assume_separate_branches(total)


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


def _assume_separate_branches(total: Term) -> None:
    """Roots, logarithms and inverse tangents become related only where branch points meet."""
    branches = [part for call in total.calls() for part in _branch_polynomials(call)]
    for first, second in combinations_with_replacement(dict.fromkeys(branches), 2):
        if first.parameters() or second.parameters():
            _assume_coprime(first, second)


def _branch_polynomials(call: Call) -> list[Term]:
    if call.function in ("atan", "atanh"):
        sign = 1 if call.function == "atan" else -1
        return [as_fraction(1 + call.argument**2 * sign)[0]]
    return [call.argument] if call.function in ("log", "root") else []


def _assume_coprime(first: Term, second: Term) -> None:
    """Two polynomials keep their degrees and have no common zero; one has no multiple zero."""
    for main in first.generators()[-1:]:
        other = second
        if first == second:
            other = Term.sum(
                c * e * Term.of(main, e - 1) for e, c in by_power(first, main).items() if e
            )
        if not other or min(*by_power(first, main), *by_power(other, main)) < 0:
            return
        remainders = [first, other]
        for remainder in remainders:
            powers = by_power(remainder, main)
            assume_not_all_zero(powers[max(powers)].data.values())
            if remainder is remainders[-1] and (
                rest := divide_in(remainders[-2], remainder, main)[1]
            ):
                remainders.append(rest)
