"""Hickman's leading-term equation, solved among all smooth functions.

For a density of level q, let H(p) be its matrix of second derivatives with respect to a jet at the
left edge p and one at the right edge p + q. With the edge matrices L and R, and the step s, the
widest terms of the time derivative cancel other terms, whose second derivatives are G, only if

    H(p) R(p + q) + L(p + s)^T H(p + s) + G(p) = 0.

This gives H(p + s) from H(p). Set every jet left of some far position to a constant: then H(p) is
a constant matrix, and H at that position follows from it. So the solutions lie in a known space of
finite dimension, in which linear algebra finds them. If only R is invertible, the sides swap.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from ...rewriter import Coefficient, Jet, Term, UnsupportedError
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, independent, nullspace
from ...rewriter.terms import ONE, ZERO, Data
from .edges import LEFT, RIGHT, Edges, Matrix, inverse, multiply, transpose
from .freezing import SINGULAR, Point, regular_points

# A solution: H(p) for the edges p of one period.
Hessian: TypeAlias = dict[Fraction, Matrix]
# G: the second derivative, with respect to two jets, of the terms to be cancelled.
Source: TypeAlias = Callable[[Jet, Jet], Term]


class NoRegularPointError(UnsupportedError):
    """The leading-term equation could not be frozen."""


def leading_hessians(edges: Edges, level: Fraction) -> list[Hessian]:
    """A basis of the solutions at a level above `narrow`, when both edges are regular."""
    starts = sorted({p % Fraction(1, edges.step.denominator) for p in edges.classes(LEFT)})
    return [hessian for start in starts for _, hessian in Orbit(edges, level, start).solve()]


def widened(edges: Edges, level: Fraction, hessian: Hessian) -> Hessian:
    """The solution one step wider. Every solution of that level arises so."""
    return {p: multiply(matrix, edges.matrix(p + level, RIGHT)) for p, matrix in hessian.items()}


def entries(edges: Edges, level: Fraction, hessian: Hessian) -> dict[tuple[Jet, Jet], Term]:
    """A solution's second derivatives by their pair of jets, the left one moved to site 0."""
    return {
        (left.base, right.along("n", -left.shift)): entry.shift(-left.shift)
        for position, matrix in hessian.items()
        for left, row in zip(edges.jets_at(position, LEFT), matrix, strict=True)
        for right, entry in zip(edges.jets_at(position + level, RIGHT), row, strict=True)
        if entry
    }


class Orbit:
    """The equations of one level that link the edge `start` to those whole steps away.

    The matrices of `side` are invertible. Rows belong to that side, and columns to the other.
    """

    def __init__(self, edges: Edges, level: Fraction, start: Fraction, side: int = LEFT) -> None:
        self.edges, self.level, self.side = edges, level, side
        self.inward = -side * edges.step
        self.positions = [start + k * self.inward for k in range(edges.step.denominator)]

    def near(self, position: Fraction) -> list[Jet]:
        return self.edges.jets_at(position, self.side)

    def far(self, position: Fraction) -> list[Jet]:
        return self.edges.jets_at(position - self.side * self.level, -self.side)

    def known(self, source: Source) -> list[Matrix]:
        """G at each position of a period."""
        return [
            [[source(a, b).trimmed() for b in self.far(p + self.inward)] for a in self.near(p)]
            for p in self.positions
        ]

    def solve(self, sources: Sequence[list[Matrix]] = ()) -> list[tuple[Data, Hessian]]:
        """A basis of the pairs of a combination of known terms and an H that cancels it."""
        start, nothing = self.positions[0], self.known(lambda a, b: ZERO)
        rows, columns = range(len(self.near(start))), range(len(self.far(start)))
        units = [
            [[ONE if (i, j) == cell else ZERO for j in columns] for i in rows]
            for cell in product(rows, columns)
        ]
        zero = [[ZERO for _ in columns] for _ in rows]
        knowns = [*(nothing for _ in units), *sources]
        trials = self._trials([*units, *(zero for _ in sources)], knowns)
        # Constants that lead to the same trial are one unknown.
        kept = independent(coordinates([cells(trial) for trial in trials[: len(units)]]))
        kept += range(len(units), len(trials))
        paths, free = [[trials[index]] for index in kept], len(kept) - len(sources)
        for k, position in enumerate(self.positions):
            back, forth = self._factors(position, lambda matrix: matrix)
            for index, path in zip(kept, paths, strict=True):
                path.append(_advanced(back, path[-1], forth, knowns[index][k]))
        defects = [cells(combined([(1, p[-1]), (-1, self._moved(p[0], 1))])) for p in paths]
        return [
            (
                {i - free: c for i, c in relation.items() if i >= free},
                {
                    position: combined([(c, paths[i][k]) for i, c in relation.items()])
                    for k, position in enumerate(self.positions)
                },
            )
            for relation in nullspace(coordinates(defects))
        ]

    def _moved(self, matrix: Matrix, periods: int) -> Matrix:
        return [[entry.shift(periods * self.inward.numerator) for entry in row] for row in matrix]

    def _factors(
        self, position: Fraction, freeze: Callable[[Matrix], Matrix]
    ) -> tuple[Matrix, Matrix]:
        edges, side = self.edges, self.side
        back = inverse(transpose(freeze(edges.matrix(position + self.inward, side))))
        if back is None:
            raise ZeroDivisionError
        forth = freeze(edges.matrix(position - side * self.level, -side))
        return [[-entry for entry in row] for row in back], forth

    def _trials(self, constants: list[Matrix], knowns: list[list[Matrix]]) -> list[Matrix]:
        """What H at the start must be, for each constant matrix far out and each G."""
        for point in regular_points(self.edges, self.side):
            with suppress(*SINGULAR):
                return self._trials_at(point, constants, knowns)
        raise NoRegularPointError("the equations' edge terms are singular at every point tried")

    def _trials_at(
        self, point: Point, matrices: list[Matrix], knowns: list[list[Matrix]]
    ) -> list[Matrix]:
        edges, side, start = self.edges, self.side, self.positions[0]
        periods = int((self.level + edges.narrow) / edges.step.numerator) + 1
        # H is finite on a frozen stretch if the equation is regular on the stretch before it.
        periods *= 1 if point.uniform else 2
        bounds = {s: side * (start - edges.offsets[side][s]) // 1 for s in edges.states}

        def freeze(matrix: Matrix) -> Matrix:
            return point.freeze_matrix(matrix, lambda j: side * j.shift > bounds[j.base])

        for period, (k, position) in product(range(-periods, 0), enumerate(self.positions)):
            checkpoint()
            back, forth = self._factors(position + period * self.inward.numerator, freeze)
            matrices = [
                _advanced(back, matrix, forth, freeze(self._moved(known[k], period)))
                for matrix, known in zip(matrices, knowns, strict=True)
            ]
        return matrices


def _advanced(back: Matrix, matrix: Matrix, forth: Matrix, known: Matrix) -> Matrix:
    """back (matrix forth + known)."""
    inner = [
        [
            Term.sum([entry, *(h * line[j] for h, line in zip(row, forth, strict=True) if h)])
            for j, entry in enumerate(given)
        ]
        for row, given in zip(matrix, known, strict=True)
    ]
    return multiply(back, inner)


def cells(matrix: Matrix) -> dict[tuple[int, int], Term]:
    return {(i, j): entry for i, row in enumerate(matrix) for j, entry in enumerate(row)}


def combined(parts: list[tuple[Coefficient, Matrix]]) -> Matrix:
    shape = parts[0][1]
    return [
        [Term.combination((c, matrix[i][j]) for c, matrix in parts) for j in range(len(row))]
        for i, row in enumerate(shape)
    ]
