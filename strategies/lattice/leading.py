"""Hickman's leading-term equation, solved among all smooth functions.

For a density of level q, let H(p) be its matrix of second derivatives with respect to a jet at the
left edge p and one at the right edge p + q. With the edge matrices L and R, and the step s, the
widest terms of the time derivative cancel only if

    H(p) R(p + q) + L(p + s)^T H(p + s) = 0.

This gives H(p + s) from H(p). Set every jet left of some far position to a constant: then H(p) is
a constant matrix, and H at that position follows from it. So the solutions lie in a known space of
finite dimension, in which linear algebra finds them.
"""

from __future__ import annotations


from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from ...rewriter import Coefficient, InputError, Jet, Term, UnsupportedError
from ...rewriter.linear import Assumptions, coordinates, independent, nullspace, recording
from ...rewriter.linear.assumptions import current_nonzero
from ...rewriter.terms import ONE, ZERO, Variable
from .edges import LEFT, RIGHT, Edges, Matrix, inverse, multiply, transpose

# A solution: H(p) for the left edges p of one period.
Hessian: TypeAlias = dict[Fraction, Matrix]
TRIAL_POINTS = 6


def leading_hessians(edges: Edges, level: Fraction) -> list[Hessian]:
    """A basis of the solutions at a level above `narrow`, when both edges are regular."""
    period = edges.step.denominator
    solutions, done = [], set[Fraction]()
    for start in edges.classes(LEFT):
        if start not in done and edges.jets_at(start + level, RIGHT):
            done.update((start + k * edges.step) % 1 for k in range(period))
            solutions += _on_orbit(edges, level, start)
    return solutions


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


def _on_orbit(edges: Edges, level: Fraction, start: Fraction) -> list[Hessian]:
    step, period = edges.step, edges.step.denominator
    steps = period * (int((level + edges.narrow) / step.numerator) + 1)
    left, right = _frozen_products(edges, level, start, steps)
    trials = [
        [[(row[i] * entry).shift(-int(steps * step)) for entry in right[j]] for row in left]
        for i, j in product(range(len(left[0])), range(len(right)))
    ]
    orbit = [start + k * step for k in range(period + 1)]
    paths = [[trial] for trial in trials]
    for position in orbit[:-1]:
        back = inverse(transpose(edges.matrix(position + step, LEFT)))
        assert back is not None
        forth = [[-entry for entry in row] for row in edges.matrix(position + level, RIGHT)]
        for path in paths:
            path.append(multiply(back, multiply(path[-1], forth)))
    defects = [
        {
            key: entry - _cells(path[0])[key].shift(step.numerator)
            for key, entry in _cells(path[-1]).items()
        }
        for path in paths
    ]
    solutions = []
    for relation in nullspace(coordinates(defects)):
        stages = (_combined([(c, paths[i][k]) for i, c in relation.items()]) for k in range(period))
        solutions.append(dict(zip(orbit, stages, strict=False)))
    chosen = independent(coordinates([_cells(solution[start]) for solution in solutions]))
    return [solutions[index] for index in chosen]


def _cells(matrix: Matrix) -> dict[tuple[int, int], Term]:
    return {(i, j): entry for i, row in enumerate(matrix) for j, entry in enumerate(row)}


def _combined(parts: list[tuple[Coefficient, Matrix]]) -> Matrix:
    shape = parts[0][1]
    return [
        [Term.sum(matrix[i][j] * c for c, matrix in parts) for j in range(len(row))]
        for i, row in enumerate(shape)
    ]


def _frozen_products(
    edges: Edges, level: Fraction, start: Fraction, steps: int
) -> tuple[Matrix, Matrix]:
    """The factors to the left and right of the constant matrix, at the best of some points.

    The best point needs the fewest assumptions about parameters.
    """
    best: tuple[int, int] | None = None
    for point in range(TRIAL_POINTS):
        record = Assumptions(current_nonzero())
        with recording(record):
            products = _frozen_at(edges, level, start, steps, point)
        if products and not record.sets:
            return products
        if products and (best is None or len(record.sets) < best[0]):
            best = len(record.sets), point
    products = best and _frozen_at(edges, level, start, steps, best[1])
    if not products:
        raise UnsupportedError("the equations' edge terms are singular at every point tried")
    return products


def _frozen_at(
    edges: Edges, level: Fraction, start: Fraction, steps: int, point: int
) -> tuple[Matrix, Matrix] | None:
    cut = start + steps * edges.step

    def value(jet: Jet) -> int:
        index = edges.states.index(jet.base)
        return (
            point if point < 2 else 2 + (point * (jet.shift + 3 * index + 1) ** 2 + jet.shift) % 23
        )

    def frozen(matrix: Matrix) -> Matrix:
        jets = {jet for row in matrix for entry in row for jet in entry.jets()}
        values: dict[Variable, int] = {j: value(j) for j in jets if edges.position(j, LEFT) < cut}
        return [[entry.substitute(values) for entry in row] for row in matrix]

    left = _identity(len(edges.jets_at(start, LEFT)))
    right = _identity(len(edges.jets_at(start + level, RIGHT)))
    with suppress(ZeroDivisionError, InputError):
        for position in (start + k * edges.step for k in range(steps)):
            back = inverse(transpose(frozen(edges.matrix(position + edges.step, LEFT))))
            if back is None:
                return None
            left = multiply(back, left)
            right = multiply(right, frozen(edges.matrix(position + level, RIGHT)))
        return left, right
    return None


def _identity(size: int) -> Matrix:
    return [[ONE if i == j else ZERO for j in range(size)] for i in range(size)]
