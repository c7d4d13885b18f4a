"""The candidate density, a sum of monomials times unknown functions, and its equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from ...rewriter import Coordinate, Jet, System, Term, apply_function
from ...rewriter.linear import coordinates, independent, recording
from ...rewriter.terms import Generator, Powers
from ..framework import Bounds, modulo_exact, obstructions
from ..polynomial.ansatz import Ansatz
from ..polynomial.monomials import Monomials
from ..scaling import Scaling
from .forms import Form, Unknown, separated


class Candidates:
    """The monomials in the jets of positive weight and the coordinates, rank by rank.

    `variables` are the states of weight zero, on which the monomials' coefficients depend.
    """

    def __init__(self, system: System, bounds: Bounds, scaling: Scaling) -> None:
        self.ansatz, self.scaling = Ansatz(system, bounds, scaling), scaling
        self.variables = tuple(state for state in system.states if not scaling.of(state))
        self._offsets = {powers: scaling.of_powers(powers) for powers in self.ansatz.prefactors}
        self._bases: dict[Fraction, list[Term]] = {}

    def ranks(self, top: Fraction) -> list[Fraction]:
        """The ranks up to `top` that some candidate has."""
        bare = [offset for offset in self._offsets.values() if offset <= top and self.variables]
        return sorted({*self.ansatz.ranks(top), *bare})

    def monomials(self, rank: Fraction) -> list[Term]:
        """Monomials whose multiples by functions span a rank, modulo total derivatives."""
        return [
            monomial * Term(layout, {layout.pack(powers): 1})
            for powers, offset in self._offsets.items()
            for layout in [self.ansatz.layout(())]
            for monomial in self._basis(rank - offset)
        ]

    def _basis(self, weight: Fraction) -> list[Term]:
        """A relation among the monomials times exp(u) gives one for every function of u.

        By homogeneity its coefficients are derivatives of that function, which take any values.
        Monomials of high degree are kept, so that the others go without an integration.
        """
        if weight not in self._bases:
            jets = [jet for jet in self.ansatz.jets(weight) if jet not in self.variables]
            layout, top = self.ansatz.layout(jets), self.ansatz.bounds.max_degree
            listed = Monomials(layout, {jet: self.scaling.of(jet) for jet in jets}).all(weight)
            degrees = {m: sum(e for _, e in layout.powers(m)) for m in listed}
            kept = sorted((-d, m) for m, d in degrees.items() if top is None or d <= top)
            terms = [Term(layout, {monomial: 1}).trimmed() for _, monomial in kept]
            wave = apply_function("exp", Term.sum(map(Term.of, self.variables)))
            images = modulo_exact([wave * term for term in terms], self.ansatz.axes)
            with recording(None):
                self._bases[weight] = [terms[k] for k in independent(coordinates(images))]
        return self._bases[weight]


class Candidate:
    """The density h_1 m_1 + h_2 m_2 + ..., with unknown functions h_i of some variables.

    A linear operator acts on h(u) m as on exp(k u) m, with k^n standing for the nth derivative.
    """

    def __init__(self, monomials: Sequence[Term], variables: Sequence[Jet]) -> None:
        self.monomials = {Unknown(k, frozenset(variables)): m for k, m in enumerate(monomials)}
        self._symbols: dict[Generator, Jet] = {
            Coordinate(f"κ{k}"): variable for k, variable in enumerate(sorted(variables))
        }
        phase = Term.sum(Term.of(k) * Term.of(u) for k, u in self._symbols.items())
        self._wave = apply_function("exp", phase)

    def conserved(self, system: System) -> list[Form]:
        """The equations that say that the density is conserved."""
        waves = [self._wave * monomial for monomial in self.monomials.values()]
        return self._forms(list(self.monomials), obstructions(system, waves))

    def trivial(self, unknowns: Sequence[Unknown], axes: str) -> list[Form]:
        """The equations that say that the part with these unknowns is a total derivative."""
        waves = [self._wave * self.monomials[unknown] for unknown in unknowns]
        return self._forms(unknowns, modulo_exact(waves, axes))

    def _forms(
        self, unknowns: Sequence[Unknown], images: Sequence[Mapping[Jet | None, Term]]
    ) -> list[Form]:
        forms: defaultdict[Jet | None, Form] = defaultdict(dict)
        for unknown, image in zip(unknowns, images, strict=True):
            for label, term in image.items():
                for powers, part in (term / self._wave).collect(self._symbols.__contains__).items():
                    forms[label][unknown._replace(order=self._order(powers))] = part
        return [piece for label in sorted(forms, key=repr) for piece in separated(forms[label])]

    def _order(self, powers: Powers) -> tuple[Jet, ...]:
        order = (self._symbols[symbol] for symbol, times in powers for _ in range(int(times)))
        return tuple(sorted(order, reverse=True))
