"""From the densities of some levels to the short laws that span exactly some shifts."""

from __future__ import annotations

from collections.abc import Sequence

from ...rewriter import I, System, Term, partial_derivative
from ...rewriter.linear import Echelon, coordinates, independent, nullspace
from ...rewriter.terms import Layout, as_fraction, jets_of
from ..framework import Law, modulo_exact
from ..polynomial.basis import normalised, short_laws
from ..scaling import Scaling


def of_span(densities: Sequence[Term], span: int) -> tuple[list[Term], list[Term]]:
    """A basis of the combinations that span some shifts, modulo narrower ones; and narrower ones.

    The densities are in canonical position.
    """

    def slopes(term: Term, low: int) -> dict[object, Term]:
        return {jet: partial_derivative(term, jet) for jet in term.jets() if jet.shift >= low}

    relations = nullspace(coordinates([slopes(term, span + 1) for term in densities]))
    within = [Term.sum(densities[k] * c for k, c in relation.items()) for relation in relations]
    within.sort(key=len)
    outer = [slopes(term, span) for term in within]
    narrower = [term for term, own in zip(within, outer, strict=True) if term and not own]
    return [within[index] for index in independent(coordinates(outer))], narrower


def short(
    system: System, densities: Sequence[Term], narrower: Sequence[Term], scaling: Scaling | None
) -> list[Law]:
    """Laws with the same span modulo the narrower densities; real ones, for a real system."""
    densities = [_without_constant(_reduced(term, narrower)) for term in densities]
    sums = [term for term in densities if not as_fraction(term)[1]]
    layout = Layout.union(term.layout for term in sums)
    found = [law.density for law in short_laws(layout, [t.packed(layout) for t in sums], None)]
    found += [term for term in densities if as_fraction(term)[1]]
    laws = []
    for term in _real(system, found, narrower):
        ranked = scaling is not None and term.is_polynomial()
        laws.append(Law(term, rank=scaling.rank(term) if scaling and ranked else None))
    return laws


def _without_constant(term: Term) -> Term:
    if not as_fraction(term)[1]:
        layout = term.layout
        jets, bias = layout.mask(lambda g: bool(jets_of(g))), layout.bias
        term = Term(layout, {m: c for m, c in term.data.items() if ((m + bias) ^ bias) & jets})
    return normalised(term.layout, term.data)


def _reduced(density: Term, narrower: Sequence[Term]) -> Term:
    """The density without the leading monomials of the narrower ones, unless that is longer."""
    terms = [density, *(t for t in narrower if as_fraction(density)[1] or not as_fraction(t)[1])]
    own, *others = coordinates([{None: term} for term in terms])
    echelon = Echelon()
    for index, vector in enumerate(others, 1):
        echelon.insert(vector, {index: 1})
    _, recipe = echelon.reduce(own, {0: 1}, fully=True)
    return min(Term.sum(terms[k] * c for k, c in recipe.items()), density, key=len)


def _real(system: System, densities: list[Term], narrower: Sequence[Term]) -> list[Term]:
    def mirror(term: Term) -> Term:
        return term.conjugate(system.fields)

    flows = system.equations.values()
    if not any(term.calls() for term in flows) or any(mirror(flow) != flow for flow in flows):
        return densities
    parts = [part for t in densities for part in (t + mirror(t), (t - mirror(t)) * I) if part]
    if all(mirror(term) == term for term in densities):
        return densities
    chosen = independent(coordinates(modulo_exact([*narrower, *parts], "n")))
    real = [parts[index - len(narrower)] for index in chosen if index >= len(narrower)]
    return [term / 2 for term in real]
