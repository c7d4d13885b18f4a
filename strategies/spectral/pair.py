"""A pair of matrices, its compatibility condition, and the proof that a lattice satisfies it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ...rewriter import Coordinate, Jet, System, Term, UnsupportedError, total_derivative
from ...rewriter.terms import as_fraction, jets_of, variables_of

Matrix: TypeAlias = tuple[tuple[Term, ...], ...]


@dataclass(frozen=True)
class Pair:
    """V[n+1] = shift*V and V_t = time*V, where `spectral` is the spectral parameter.

    `time` is linear in the jets of the `unknowns`, which are functions yet to be found, and in the
    parameters named in `constants`. `lattice` is the one that the pair is said to have, if any.
    """

    spectral: Coordinate
    fields: tuple[str, ...]
    shift: Matrix
    time: Matrix
    unknowns: tuple[str, ...] = ()
    constants: tuple[str, ...] = ()
    lattice: Mapping[Jet, Term] = field(default_factory=dict)

    def terms(self) -> list[Term]:
        entries = [entry for row in (*self.shift, *self.time) for entry in row]
        return [*entries, *self.lattice.values()]

    @property
    def parameters(self) -> list[str]:
        return sorted({name for term in self.terms() for name in term.parameters()})

    def mapped(self, function: Callable[[Term], Term]) -> Pair:
        """The pair with a function applied to each of its terms."""
        shift, time = (
            tuple(tuple(map(function, row)) for row in matrix) for matrix in (self.shift, self.time)
        )
        lattice = {leader: function(right) for leader, right in self.lattice.items()}
        return replace(self, shift=shift, time=time, lattice=lattice)

    def defect(self) -> Matrix:
        """L_t - M[n+1]*L + L*M, expanded on the lattice. It is zero exactly for a Lax pair."""
        system, shift, time = System(self.lattice, "n"), self.shift, self.time
        places = range(len(shift))

        def entry(i: int, j: int) -> Term:
            products = (shift[i][k] * time[k][j] - time[i][k].shift() * shift[k][j] for k in places)
            return system.reduce(total_derivative(shift[i][j], "t") + Term.sum(products))

        return tuple(tuple(entry(i, j) for j in places) for i in places)

    def conditions(self) -> list[Term]:
        """The coefficients of the powers of the spectral parameter in the defect's numerators."""
        found: list[Term] = []
        for entry in (entry for row in self.defect() for entry in row):
            parts = as_fraction(entry)[0].collect(lambda g: self.spectral in variables_of(g))
            for generator in (g for powers in parts for g, _ in powers if jets_of(g)):
                raise UnsupportedError(
                    f"{Term.of(generator)} mixes the spectral parameter with a field; the matrices "
                    "must be rational in it, so change the parameter or the gauge"
                )
            found += parts.values()
        return found
