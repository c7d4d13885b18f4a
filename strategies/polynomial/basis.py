"""From a space of solutions to the short basis that is shown."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ...rewriter import Term
from ...rewriter.coefficients import is_negative
from ...rewriter.linear import independent, reduced_basis, without_content
from ...rewriter.terms import Data, Layout
from ..framework import Law
from ..scaling import Scaling


def normalised(layout: Layout, data: Data) -> Term:
    """The multiple of a sum with coprime coefficients, and a positive lowest term."""
    term = Term(layout, without_content(data))
    return -term if is_negative(term.data[min(term.data)]) else term


def short_laws(
    layout: Layout, densities: Sequence[Data], scaling: Scaling | None, rank: Fraction | None = None
) -> list[Law]:
    """Laws in reduced echelon form, heaviest terms leading, so that each has its lowest rank.

    With `rank`, only the laws of that rank are returned. The densities have no higher one.
    """
    if scaling is None:
        return [Law(normalised(layout, data)) for data in reduced_basis(densities)]
    if scaling.uniform and rank is not None:
        basis = reduced_basis(densities) if len(densities) > 1 else densities
        return [Law(normalised(layout, data), rank=rank) for data in basis]
    weigh, parts = scaling.packed(layout)
    basis = reduced_basis(densities, lambda monomial: (weigh(monomial), monomial))
    if rank is not None:
        tops = [{m: c for m, c in data.items() if weigh(m) == rank * parts} for data in basis]
        basis = [basis[index] for index in independent(tops)]
    terms = [normalised(layout, data) for data in basis]
    return [Law(term, rank=scaling.rank(term)) for term in terms]
