"""From the densities of some levels to the short laws that span exactly some shifts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...rewriter import I, Jet, System, Term, partial_derivative
from ...rewriter.linear import coordinates, independent, nullspace
from ...rewriter.terms import Layout, as_fraction, jets_of
from ..framework import Law
from ..polynomial.basis import normalised, short_laws
from ..scaling import Scaling
from .partials import canonical, reduction


@dataclass(frozen=True)
class SpanLaw(Law):
    """A law of one span. Within the task of that span, narrower laws count as trivial."""

    span: int = 0

    @classmethod
    def identities(cls, system: System, results: Sequence[Law]) -> list[dict[Jet | None, Term]]:
        spans = [law.span for law in results if isinstance(law, SpanLaw)]
        return [_slopes(canonical(law.density), min(spans)) for law in results]


def _slopes(density: Term, site: int) -> dict[Jet | None, Term]:
    """The derivatives with respect to the jets from some site on."""
    return {jet: partial_derivative(density, jet) for jet in density.jets() if jet.shift >= site}


def of_span(densities: Sequence[Term], span: int) -> tuple[list[Term], list[Term]]:
    """A basis of the combinations that span some shifts, modulo narrower ones; and narrower ones.

    The densities are in canonical position.
    """
    relations = nullspace(coordinates([_slopes(term, span + 1) for term in densities]))
    within = [Term.sum(densities[k] * c for k, c in relation.items()) for relation in relations]
    within.sort(key=len)
    outer = [_slopes(term, span) for term in within]
    narrower = [term for term, own in zip(within, outer, strict=True) if term and not own]
    return [within[index] for index in independent(coordinates(outer))], narrower


def short(
    system: System, densities: list[Term], narrower: list[Term], span: int, scaling: Scaling | None
) -> list[SpanLaw]:
    """Laws that span the same modulo the narrower densities; real ones, for a real system."""
    densities = [_without_constant(_reduced(term, narrower)) for term in densities]
    sums = [term for term in densities if not as_fraction(term)[1]]
    layout = Layout.union(term.layout for term in sums)
    found = [law.density for law in short_laws(layout, [t.packed(layout) for t in sums], None)]
    found = _real(system, found + [term for term in densities if as_fraction(term)[1]], span)
    ranks = [scaling.rank(t) if scaling and t.is_polynomial() else None for t in found]
    return [SpanLaw(term, rank=rank, span=span) for term, rank in zip(found, ranks, strict=True)]


def _without_constant(term: Term) -> Term:
    if not as_fraction(term)[1]:
        layout = term.layout
        jets, bias = layout.mask(lambda g: bool(jets_of(g))), layout.bias
        term = Term(layout, {m: c for m, c in term.data.items() if ((m + bias) ^ bias) & jets})
    return normalised(term.layout, term.data)


def _reduced(density: Term, narrower: Sequence[Term]) -> Term:
    """The density without the leading monomials of the narrower ones, unless that is longer."""
    terms = [density, *(t for t in narrower if as_fraction(density)[1] or not as_fraction(t)[1])]
    recipe = reduction([{None: term} for term in terms])
    return min(Term.combination((c, terms[k]) for k, c in recipe.items()), density, key=len)


def _real(system: System, densities: list[Term], span: int) -> list[Term]:
    """For real equations, a basis of real and imaginary parts: sines, not exponentials."""

    def mirror(term: Term) -> Term:
        return term.conjugate(system.fields)

    flows = system.equations.values()
    if not any(flow.calls() for flow in flows) or any(mirror(flow) != flow for flow in flows):
        return densities
    if all(mirror(term) == term for term in densities):
        return densities
    parts = [p / 2 for t in densities for p in (t + mirror(t), (t - mirror(t)) * I) if p]
    # Conjugation moves a fraction out of canonical position.
    outer = [_slopes(canonical(part), span) for part in parts]
    return [parts[k] for k in independent(coordinates(outer))]
