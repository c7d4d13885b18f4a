"""Linear relations among sparse vectors, at generic parameters, with the assumptions recorded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from ..coefficients import Coefficient, content, denominator, divide, size
from ..limits import checkpoint
from ..terms import Data, add_into, integral, scaled
from .assumptions import assume_not_all_zero, is_recording, is_safe, recording
from .echelon import Echelon, Pivot, Row


def nullspace(
    vectors: Iterable[Data], supply: Callable[[int], Pivot | None] | None = None
) -> list[Data]:
    """A basis of the relations among vectors, each a dict from a vector's index to its factor.

    `supply` gives pivots for vectors that count as zero. Wherever the recorded assumptions hold,
    the space of relations has the same dimension.
    """
    echelon = Echelon(supply)
    for index, vector in enumerate(vectors):
        checkpoint()
        whole, scale = integral(vector)
        echelon.insert(dict(whole), {index: scale})
    return relations(echelon.leftovers())


def relations(rows: Sequence[Row]) -> list[Data]:
    """The recipes of a basis of those combinations of a few rows whose vectors vanish."""
    rows = _without_safe_pivots(list(rows))
    found = [recipe for vector, recipe in rows if not vector]
    for group in _connected([row for row in rows if row[0]]):
        matrix = [_cleared(vector, {index: 1}) for index, (vector, _) in enumerate(group)]
        null, minors, used = _bareiss(matrix, set())
        if len(used) > 1 and is_recording():
            # Minors that share all keys but one also vanish where those keys are a poor choice.
            minors += _bareiss([(vector, {}) for vector, _ in matrix], used)[1]
        assume_not_all_zero(minors)
        for combination in null:
            total: Data = {}
            for index, factor in without_content(combination).items():
                add_into(total, group[index][1].items(), factor)
            found.append(total)
    return found


def _without_safe_pivots(rows: list[Row]) -> list[Row]:
    while True:
        choices = [
            (len(vector), index, key)
            for index, (vector, _) in enumerate(rows)
            if (key := next((k for k, c in vector.items() if is_safe(c)), None)) is not None
        ]
        if not choices:
            return rows
        checkpoint()
        _, index, key = min(choices)
        pivot = rows.pop(index)
        for position, row in enumerate(rows):
            if key in row[0]:
                rows[position] = _eliminated(row, pivot, key)


def _eliminated(row: Row, pivot: Row, key: int) -> Row:
    ratio = divide(row[0][key], pivot[0][key])
    scale = ratio.denominator if isinstance(ratio, Fraction) else 1
    vector, recipe = dict(scaled(row[0], scale)), dict(scaled(row[1], scale))
    ratio = divide(ratio * scale, 1)
    add_into(vector, pivot[0].items(), -ratio)
    add_into(recipe, pivot[1].items(), -ratio)
    return vector, recipe


def _connected(rows: list[Row]) -> list[list[Row]]:
    """The rows in groups that share no key."""
    groups: list[tuple[set[int], list[Row]]] = []
    for row in rows:
        keys, members = set(row[0]), [row]
        for group in [g for g in groups if not g[0].isdisjoint(keys)]:
            groups.remove(group)
            keys, members = keys | group[0], group[1] + members
        groups.append((keys, members))
    return [members for _, members in groups]


def _cleared(vector: Data, recipe: Data) -> Row:
    """The row with polynomial entries. No common factor goes, as the row vanishes with it."""
    scale = denominator(content(list(vector.values())))
    return scaled(vector, scale), scaled(recipe, scale)


def _bareiss(rows: list[Row], avoided: set[int]) -> tuple[list[Data], list[Coefficient], set[int]]:
    """Fraction-free elimination: the relations, some minors of full size, and the pivots' keys."""
    null: list[Data] = []
    minors: list[Coefficient] = []
    used: set[int] = set()
    previous: Coefficient = 1
    while rows:
        minors = [c for vector, _ in rows for c in vector.values()]
        _, _, index, key = min(
            (k in avoided, size(c), i, k) for i, (v, _) in enumerate(rows) for k, c in v.items()
        )
        pivot, lead = rows[index], rows[index][0][key]
        used.add(key)
        following = []
        for row in rows[:index] + rows[index + 1 :]:
            checkpoint()
            vector, recipe = (
                _cross(own, lead, other, row[0].get(key, 0), previous)
                for own, other in zip(row, pivot, strict=True)
            )
            if vector:
                following.append((vector, recipe))
            else:
                null.append(recipe)
        rows, previous = following, lead
    return null, minors, used


def _cross(own: Data, lead: Coefficient, other: Data, entry: Coefficient, by: Coefficient) -> Data:
    total = dict(scaled(own, lead))
    if entry:
        add_into(total, other.items(), -entry)
    return {key: divide(c, by) for key, c in total.items()}


def without_content(vector: Data) -> Data:
    """The multiple of a nonzero vector whose entries are coprime polynomials."""
    common = content(list(vector.values()))
    return vector if common == 1 else {key: divide(c, common) for key, c in vector.items()}


def reduced_basis(vectors: Iterable[Data], order: Callable[[int], Any] | None = None) -> list[Data]:
    """The reduced echelon basis of a span, lowest leading key first, without denominators.

    It assumes nothing: each vector stays in the span at all values, though it may degenerate.
    """
    basis: dict[int, Data] = {}
    for vector in vectors:
        row = dict(vector)
        for key, other in basis.items():
            if key in row:
                add_into(row, other.items(), -divide(row[key], other[key]))
        if not row:
            continue
        lead = max(row, key=order or int)
        for other in basis.values():
            if lead in other:
                add_into(other, row.items(), -divide(other[lead], row[lead]))
        basis[lead] = row
    return [without_content(basis[key]) for key in sorted(basis, key=order or int)]


def independent(vectors: Sequence[Data]) -> list[int]:
    """The indices of the vectors that do not depend on those before them.

    It records the assumption that these stay independent.
    """
    with recording(None):
        dependent = {max(relation) for relation in reduced_basis(nullspace(vectors))}
    chosen = [index for index in range(len(vectors)) if index not in dependent]
    if is_recording():
        nullspace(vectors[index] for index in chosen)
    return chosen
