"""Sparse elimination by leading entries. A vector is a dict from int keys to coefficients."""

from __future__ import annotations

from collections.abc import Callable, Collection
from heapq import heapify, heappop, heappush
from itertools import compress
from math import gcd
from operator import neg
from typing import TypeAlias

from ..coefficients import Coefficient, divide
from ..limits import checkpoint
from ..terms import Data
from .assumptions import is_safe

Entries: TypeAlias = Collection[tuple[int, Coefficient]]
# (lead, tail, recipe): lead * key = tail, up to the combination `recipe` of the vectors given.
Pivot: TypeAlias = tuple[Coefficient, Entries, Entries]
# A vector, and the combination of tags that it stands for.
Row: TypeAlias = tuple[Data, Data]


class Echelon:
    """Pivots with distinct leading keys, each safe to divide by at all parameter values.

    The systems met here are nearly triangular, so a vector is reduced only until its leading key
    is new, and its tail is left as it is. `supply` may offer a pivot for a key that has none:
    that is how rewrite rules, and vectors that are made only when needed, take part.
    """

    def __init__(self, supply: Callable[[int], Pivot | None] | None = None) -> None:
        self.supply = supply
        self.pivots: dict[int, Pivot] = {}
        # Rows that reduced to zero, or to a leading entry that may vanish.
        self.deferred: list[Row] = []

    def insert(self, vector: Data, recipe: Data, *, supplied: bool = True) -> None:
        """Take over a row. Without `supplied`, only the pivots at hand reduce it."""
        key = max(vector) if vector else None
        if key is not None and (key in self.pivots or (supplied and self.supply)):
            vector, recipe = self.reduce(vector, recipe, fully=False, supplied=supplied)
            key = next(iter(vector), None)
        if key is not None and (type(lead := vector[key]) is int or is_safe(lead)):
            del vector[key]
            self.pivots[key] = -lead, vector.items(), recipe.items()
        else:
            self.deferred.append((vector, recipe))

    def reduce(self, vector: Data, recipe: Data, *, fully: bool, supplied: bool = True) -> Row:
        """Cancel the leading keys of a row, or `fully` all that have pivots, up to a scale.

        It takes over both dicts, and returns the leading key first. Integers stay integers: where
        a pivot does not divide an entry, the row is scaled up.
        """
        pivots, supply = self.pivots, self.supply if supplied else None
        pending, heap = vector, list(map(neg, vector))
        heapify(heap)
        left: Data = {}
        steps, grown = 0, False
        while heap:
            key = -heappop(heap)
            entry = pending.pop(key)
            if not entry:
                continue
            pivot = pivots.get(key) or (supply and supply(key))
            if not pivot:
                left[key] = entry
                if fully:
                    continue
                if pending:
                    left.update(compress(pending.items(), pending.values()))
                break
            lead, tail, made_of = pivot
            if type(entry) is int and type(lead) is int:
                if entry % lead:
                    scale = abs(lead) // gcd(entry, lead)
                    entry, grown = entry * scale, True
                    for data in (pending, left, recipe):
                        for other in data:
                            data[other] *= scale
                ratio: Coefficient = entry // lead
            else:
                ratio = divide(entry, lead)
            for other, factor in tail:
                if other in pending:
                    pending[other] += ratio * factor
                else:
                    pending[other] = ratio * factor
                    heappush(heap, -other)
            for tag, factor in made_of:
                recipe[tag] = recipe.get(tag, 0) + ratio * factor
            steps += 1
            if not steps & 1023:
                checkpoint()
        if not all(recipe.values()):
            recipe = {tag: c for tag, c in recipe.items() if c}
        return _lowest_terms(left, recipe) if grown else (left, recipe)

    def leftovers(self) -> list[Row]:
        """The deferred rows, fully reduced. Every relation among the rows is among these."""
        done: list[Row] = []
        while self.deferred:
            done.append(self.reduce(*self.deferred.pop(0), fully=True))
        return done


def _lowest_terms(vector: Data, recipe: Data) -> Row:
    values = [*recipe.values(), *vector.values()]
    if set(map(type, values)) == {int} and (common := gcd(*values)) > 1:  # type: ignore[arg-type]
        return (
            {key: c // common for key, c in vector.items()},  # type: ignore[operator]
            {tag: c // common for tag, c in recipe.items()},  # type: ignore[operator]
        )
    return vector, recipe
