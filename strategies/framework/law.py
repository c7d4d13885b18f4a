"""The conservation law: its flux, its proof, and what tells it from a trivial one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...rewriter import Jet, ProofError, System, Term, UnsupportedError
from ...rewriter.calculus import euler, homotopy
from ...rewriter.rules import Run, normal_form
from .obstructions import modulo_exact


@dataclass(frozen=True)
class Law:
    """D_t density + Div flux = 0. A strategy may leave the flux empty, for the search to find."""

    density: Term
    flux: Mapping[str, Term] = field(default_factory=dict)
    rank: Fraction | None = None

    def terms(self) -> list[Term]:
        return [self.density, *self.flux.values()]

    def mapped(self, function: Callable[[Term], Term]) -> Law:
        flux = {axis: function(part) for axis, part in self.flux.items()}
        return replace(self, density=function(self.density), flux=flux)

    def proved(self, system: System) -> Law:
        flux = self.flux or find_flux(system, self.density)[0]
        if system.defect(self.density, flux):
            raise ProofError(
                f"the density {str(self.density)[:200]} failed its proof, and is withheld; this "
                "is a fault in the strategy"
            )
        return replace(self, flux=flux)

    @classmethod
    def identities(cls, system: System, results: Sequence[Law]) -> list[dict[Jet | None, Term]]:
        return modulo_exact([system.reduce(law.density) for law in results], system.axes)


def find_flux(system: System, density: Term) -> tuple[dict[str, Term], Term]:
    """A flux and an obstruction, with D_t density + Div flux = obstruction.

    The obstruction is zero exactly when the density is conserved.
    """
    rate = system.derivative(density)
    flux = {}
    for axis in system.axes:
        run = Run(rate, system, axis).apply(normal_form)
        flux[axis], rate = -run.flux, run.term
    if rate and not euler(rate, system.axes):
        try:
            rest = homotopy(rate, system.axes)
        except UnsupportedError:
            raise UnsupportedError(
                f"the density {density} is conserved, but its flux is an integral that conslaw "
                "cannot write"
            ) from None
        return {axis: flux[axis] - rest[axis] for axis in flux}, rate * 0
    return flux, rate
