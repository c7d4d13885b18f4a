"""How far a lattice reaches: the positions of its fields, and the matrices at its two edges.

Each field gets a left and a right position within its site, so that one time derivative moves an
edge of a monomial by at most a fixed step. In the Toda lattice, v sits halfway between two u.
The *level* of a monomial is the distance from its left edge to its right edge.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from itertools import product
from math import floor
from typing import TypeAlias

from ...rewriter import Jet, System, Term, partial_derivative
from ...rewriter.linear import assume_not_all_zero
from ...rewriter.terms import ONE, ZERO, as_fraction

Matrix: TypeAlias = list[list[Term]]
LEFT, RIGHT = -1, 1


class Edges:
    """`reach[side]` is the step to one side, and `offsets[side]` are the positions in a site.

    Above the level `narrow`, no single term of the equations touches both edges of a monomial.
    """

    def __init__(self, system: System) -> None:
        self.states = system.states
        self.flows = {state: system.value(state.along("t")) for state in self.states}
        arcs = {side: self._arcs(side) for side in (LEFT, RIGHT)}
        self.reach = {side: _greatest_cycle_mean(arcs[side], self.states) for side in arcs}
        self.offsets = {
            side: {s: side * p for s, p in _potentials(arcs[side], self.states, step).items()}
            for side, step in self.reach.items()
        }
        widths = [self.offsets[RIGHT][s] - self.offsets[LEFT][s] for s in self.states]
        self.offsets[RIGHT] = {s: p - min(widths) for s, p in self.offsets[RIGHT].items()}
        self.step = max(self.reach.values())
        self.narrow = self.step + max(widths) - min(widths)
        self.slope = cache(self._slope)

    def _arcs(self, side: int) -> dict[tuple[Jet, Jet], int]:
        arcs: dict[tuple[Jet, Jet], int] = {}
        for state, flow in self.flows.items():
            for jet in flow.jets():
                length = side * jet.shift
                arcs[state, jet.base] = max(length, arcs.get((state, jet.base), length))
        return arcs

    def position(self, jet: Jet, side: int) -> Fraction:
        return jet.shift + self.offsets[side][jet.base]

    def jets_at(self, position: Fraction, side: int) -> list[Jet]:
        """The jets whose edge on one side lies at a position."""
        sites = ((state, position - offset) for state, offset in self.offsets[side].items())
        return [state.along("n", int(site)) for state, site in sites if site.denominator == 1]

    def classes(self, side: int) -> list[Fraction]:
        """The positions from 0 to 1 at which some edge lies."""
        return sorted({offset % 1 for offset in self.offsets[side].values()})

    def levels(self, low: Fraction, high: Fraction) -> list[Fraction]:
        """The levels above `low`, up to `high`, that a monomial can have."""
        parts = {(r - left) % 1 for r, left in product(self.classes(RIGHT), self.classes(LEFT))}
        whole = range(floor(low), floor(high) + 1)
        return sorted(k + part for k in whole for part in parts if low < k + part <= high)

    def _slope(self, jet: Jet, other: Jet) -> Term:
        """The derivative of one jet's flow with respect to another jet."""
        flow = self.flows[jet.base]
        return partial_derivative(flow, other.along("n", -jet.shift)).trimmed().shift(jet.shift)

    def matrix(self, position: Fraction, side: int) -> Matrix:
        """The slopes of the jets at a position, with respect to those one step further out."""
        outer = self.jets_at(position + side * self.step, side)
        return [[self.slope(a, b) for b in outer] for a in self.jets_at(position, side)]

    def regular(self, side: int) -> bool:
        """Whether the matrices of one side are invertible. It records that they stay so."""
        return self.step > 0 and all(
            inverse(self.matrix(position, side)) is not None for position in self.classes(side)
        )


def _greatest_cycle_mean(arcs: Mapping[tuple[Jet, Jet], int], nodes: tuple[Jet, ...]) -> Fraction:
    """The greatest mean length of a cycle, or 0 if that is more."""
    best, walks = Fraction(0), dict(arcs)
    for steps in range(1, len(nodes) + 1):
        best = max([best, *(Fraction(n, steps) for (a, b), n in walks.items() if a == b)])
        longer: dict[tuple[Jet, Jet], int] = {}
        for ((a, b), first), ((c, d), second) in product(walks.items(), arcs.items()):
            if b == c:
                longer[a, d] = max(first + second, longer.get((a, d), first + second))
        walks = longer
    return best


def _potentials(
    arcs: Mapping[tuple[Jet, Jet], int], nodes: tuple[Jet, ...], step: Fraction
) -> dict[Jet, Fraction]:
    """Positions p with length + p[b] <= p[a] + step on every arc from a to b."""
    found = dict.fromkeys(nodes, Fraction(0))
    for _ in nodes:
        for (a, b), length in arcs.items():
            found[a] = max(found[a], length + found[b] - step)
    return found


def multiply(first: Matrix, second: Matrix) -> Matrix:
    return [
        [Term.sum(a * b for a, b in zip(row, column, strict=True) if a and b)
         for column in zip(*second, strict=True)]
        for row in first
    ]  # fmt: skip


def transpose(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def inverse(matrix: Matrix) -> Matrix | None:
    """The inverse of a matrix, or None. It records that the determinant does not vanish."""
    size = len(matrix)
    if not size or any(len(row) != size for row in matrix):
        return None
    rows = [[*row, *(ONE if k == i else ZERO for k in range(size))] for i, row in enumerate(matrix)]
    determinant = ONE
    for column in range(size):
        choices = [index for index in range(column, size) if rows[index][column]]
        if not choices:
            return None
        index = min(choices, key=lambda k: len(rows[k][column]))
        rows[column], rows[index] = rows[index], rows[column]
        pivot = rows[column][column]
        determinant *= pivot
        own = rows[column] = [entry / pivot for entry in rows[column]]
        rows = [
            row if row is own else [a - row[column] * b for a, b in zip(row, own, strict=True)]
            for row in rows
        ]
    assume_not_all_zero(as_fraction(determinant)[0].data.values())
    return [row[size:] for row in rows]
