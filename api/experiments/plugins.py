"""The linear algebra that most search strategies need."""

from __future__ import annotations

from collections.abc import Iterable

from ..rewriter import System, Term, UnsupportedError
from ..rewriter.linear import coordinates, independent, reduced_basis
from ..strategies import framework
from ..strategies.framework import Law, modulo_exact
from ..strategies.polynomial.basis import normalised


def conserved(system: System, candidates: Iterable[Term]) -> list[Law]:
    """A basis of the conserved combinations of some terms, modulo trivial ones, as claims.

    Of candidates that are equivalent, the earliest is used. Within a search, the values of the
    parameters at which the answer changes are recorded, and the task is run again for each.

    >>> from conslaw import parse
    >>> burgers = parse("u_t = u*u_x + u_2x")
    >>> [claim.density for claim in conserved(burgers.system, map(burgers.term, ["u", "u^2"]))]
    [u]
    """
    if not (system.evolution or system.light_cone):
        raise UnsupportedError(
            "a search among given densities needs equations solved for time derivatives; use "
            "--strategy multipliers"
        )
    terms = [system.reduce(candidate) for candidate in candidates]
    terms = [terms[index] for index in independent(coordinates(modulo_exact(terms, system.axes)))]
    relations = sorted(reduced_basis(framework.conserved(system, terms)), key=max)
    sums = (Term.sum(terms[index] * c for index, c in relation.items()) for relation in relations)
    return [Law(normalised(density.layout, density.data)) for density in sums]
