"""Arithmetic on packed sums: plain dicts from monomials of one layout to nonzero coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import lcm

from ..coefficients import Coefficient, divide
from ..limits import checkpoint
from .layout import WIDTH, Data, Layout


def add_into(total: Data, part: Iterable[tuple[int, Coefficient]], factor: Coefficient = 1) -> None:
    """total += factor * part."""
    pop, plain = total.pop, factor == 1
    for monomial, coefficient in part:
        if not plain:
            coefficient = coefficient * factor
        old = pop(monomial, None)
        if old is None:
            total[monomial] = coefficient
        elif new := old + coefficient:
            total[monomial] = new


def scaled(data: Data, factor: Coefficient) -> Data:
    """factor * data, for a nonzero factor. May return `data`."""
    if factor == 1:
        return data
    if isinstance(factor, Fraction):
        top, bottom = factor.numerator, factor.denominator
        return {
            m: c * top // bottom if type(c) is int and not c % bottom else c * factor
            for m, c in data.items()
        }
    return {monomial: coefficient * factor for monomial, coefficient in data.items()}


def product(first: Data, second: Data) -> Data:
    if len(first) < len(second):
        first, second = second, first
    total: Data = {}
    for shift, factor in second.items():
        if len(first) > 16:
            checkpoint()
        add_into(total, [(m + shift, c) for m, c in first.items()], factor)
    return total


def integral(data: Data) -> tuple[Data, int]:
    """A sum with no Fraction in it, and the denominator by which it gives `data`."""
    if Fraction not in set(map(type, data.values())):
        return data, 1
    common = lcm(*{c.denominator for c in data.values() if isinstance(c, Fraction)})
    return {
        m: c.numerator * (common // c.denominator) if isinstance(c, Fraction) else c * common
        for m, c in data.items()
    }, common


def lowest(monomials: Iterable[int], layout: Layout) -> int:
    """The greatest monomial that divides all, each slot taking its least digit."""
    columns = zip(*map(layout.digits, monomials), strict=True)
    return sum(min(column) << WIDTH * slot for slot, column in enumerate(columns))


def long_division(
    dividend: Data, divisor: Data, layout: Layout, *, exactly: bool = False
) -> tuple[Data, Data]:
    """Quotient and remainder, for sums without negative exponents.

    With `exactly`, it stops at the first term of the remainder.
    """
    lead, guard = max(divisor), layout.bias
    tail = [(m - lead, c) for m, c in divisor.items() if m != lead]
    pending, heap = dict(dividend), [-m for m in dividend]
    quotient: Data = {}
    remainder: Data = {}
    heapify(heap)
    while heap:
        monomial = -heappop(heap)
        coefficient = pending.pop(monomial)
        if not coefficient:
            continue
        if (monomial + guard - lead) & guard != guard:
            remainder[monomial] = coefficient
            if exactly:
                break
            continue
        if not len(quotient) & 255:
            checkpoint()
        quotient[monomial - lead] = ratio = divide(coefficient, divisor[lead])
        for offset, factor in tail:
            key = monomial + offset
            if key not in pending:
                heappush(heap, -key)
            pending[key] = pending.get(key, 0) - ratio * factor
    return quotient, remainder
