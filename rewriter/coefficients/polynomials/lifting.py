"""Sparse Hensel lifting: from a factor of an image in one variable to a factor in all of them.

The variables return one at a time, modulo a large prime. The monomials found so far are taken to
be all that occur (Zippel's assumption), so a step needs only as many lifts in two variables as one
coefficient has terms. An unlucky point gives a wrong result or none: callers check by division.
"""

from collections.abc import Iterator
from operator import mul

from . import modular, packed
from .modular import Dense
from .packed import MASK, Terms


def lift_factor(
    product: Terms,
    leading: Terms,
    factor: Dense,
    main: int,
    point: dict[int, int],
    prime: int,
    choices: Iterator[int],
) -> Terms | None:
    """The multiple of a factor of `product` whose initial in `main` is `leading`.

    `factor` is its image at `point` modulo `prime`, up to a constant, and must be coprime to its
    cofactor there. The true factor's initial must divide `leading`, which divides the product's.
    """
    others = [offset for offset in point if offset != main]
    stages = [(product, leading)]
    for offset in reversed(others):
        above, initial = stages[-1]
        stages.append(
            (
                packed.evaluate(above, offset, point[offset], prime),
                packed.evaluate(initial, offset, point[offset], prime),
            )
        )
    scale = stages.pop()[1].get(0, 0)
    known = {
        exponent << main: residue
        for exponent, value in enumerate(modular.monic(factor, prime))
        if (residue := value * scale % prime)
    }
    for index, offset in enumerate(others):
        base = {earlier: next(choices) for earlier in others[:index]}
        lifted = _restore(*stages.pop(), known, main, offset, point[offset], base, prime)
        if not lifted:
            return None
        known = lifted
    return {key: modular.balanced(value, prime) for key, value in known.items()} or None


def _restore(
    product: Terms,
    leading: Terms,
    known: Terms,
    main: int,
    offset: int,
    centre: int,
    base: dict[int, int],
    prime: int,
) -> Terms | None:
    """The factor with one more variable, from its value `known` where that equals `centre`."""
    if not known:
        return None
    skeleton = packed.split(known, main)
    count = max(map(len, skeleton.values()))
    length = packed.degree(product, offset) + 1
    streams = [
        _images(terms, main, offset, length, base, prime) for terms in (product, leading, known)
    ]
    samples = []
    for _ in range(count):
        whole, (initial,), start = map(next, streams)
        sample = _lift_plane(whole, initial, [row[0] for row in start], centre, prime)
        if sample is None:
            return None
        samples.append(sample)
    result: Terms = {}
    for exponent, part in skeleton.items():
        weights = _interpolation_weights([_value(key, base, prime) for key in part], prime)
        if weights is None:
            return None
        for order in range(length):
            column = [sample[exponent][order] for sample in samples]
            if any(column):
                for key, row in zip(part, weights, strict=True):
                    if value := sum(map(mul, row, column)) % prime:
                        result[key + (exponent << main) + (order << offset)] = value
    return result


def _value(monomial: int, base: dict[int, int], prime: int) -> int:
    value = 1
    for offset, number in base.items():
        value = value * pow(number, monomial >> offset & MASK, prime) % prime
    return value


def _images(
    terms: Terms, main: int, offset: int, length: int, base: dict[int, int], prime: int
) -> Iterator[list[list[int]]]:
    """Tables of coefficients in two variables, with the others at base, base^2, base^3, ..."""
    places = [(key >> main & MASK, key >> offset & MASK) for key in terms]
    ratios = [_value(key, base, prime) for key in terms]
    values = list(terms.values())
    rows = max(packed.degree(terms, main), 0) + 1
    while True:
        values = [value * ratio % prime for value, ratio in zip(values, ratios, strict=True)]
        table = [[0] * length for _ in range(rows)]
        for (row, column), value in zip(places, values, strict=True):
            table[row][column] += value
        yield table


def _interpolation_weights(nodes: list[int], prime: int) -> list[Dense] | None:
    """The inverse of the matrix whose entry (k, j) is nodes[j] ** (k + 1), if it has one."""
    master = [1]
    for node in nodes:
        master = modular.multiply([-node, 1], master, prime)
    rows = []
    for node in nodes:
        row = modular.divide(master, [-node, 1], prime)[0]
        total = 0
        for value in reversed(row):
            total = (total + value) * node % prime
        if not total:
            return None
        reciprocal = pow(total, -1, prime)
        rows.append([value * reciprocal % prime for value in row])
    return rows


def _lift_plane(
    table: list[list[int]], initial: list[int], start: list[int], centre: int, prime: int
) -> list[list[int]] | None:
    """The factor of a polynomial in (x, y) with this initial, that is `start` at y = centre.

    Both factors are power series in y - centre. At each order the error e is shared out as
    e = g_k * h_0 + g_0 * h_k, where the leading coefficient of g_k is prescribed.
    """
    shifted = [modular.translate(row, centre, prime) for row in table]
    series = [modular.reduced(column, prime) for column in zip(*shifted, strict=True)]
    initials = modular.translate(initial, centre, prime)
    first = [value % prime for value in start]
    if not first[-1]:
        return None
    cofactor, remainder = modular.divide(series[0], first, prime)
    reciprocal = modular.inverse(cofactor, first, prime)
    if remainder or reciprocal is None:
        return None
    unit = modular.monic(first, prime)
    factors, cofactors = [first], [cofactor]
    for order in range(1, len(series)):
        error = series[order]
        for lower in range(1, order):
            if factors[lower] and cofactors[order - lower]:
                cross = modular.multiply(factors[lower], cofactors[order - lower], prime)
                error = modular.add(error, cross, prime, -1)
        step = modular.divide(modular.multiply(error, reciprocal, prime), first, prime)[1]
        step = modular.add(step, unit, prime, initials[order])
        error = modular.add(error, modular.multiply(step, cofactor, prime), prime, -1)
        factors.append(step)
        cofactors.append(modular.divide(error, first, prime)[0])
    return [
        modular.translate([step[row] if row < len(step) else 0 for step in factors], -centre, prime)
        for row in range(len(first))
    ]
