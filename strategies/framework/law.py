"""The conservation law: its flux, its proof, and what tells it from a trivial one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ...rewriter import ProofError, System, Term, UnsupportedError, total_derivative
from .characteristic import multiplier_of
from .fluxes import integrate_in_space, shortened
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
    def identities(cls, system: System, results: Sequence[Law]) -> Sequence[Mapping[Any, Term]]:
        """The density modulo exact terms where that decides, and otherwise the multiplier."""
        densities = [system.reduce(law.density) for law in results]
        if system.lattice or system.evolution or all(_on_light_cone(system, d) for d in densities):
            return modulo_exact(densities, system.axes)
        return [
            multiplier_of(system, law.density, law.flux or find_flux(system, law.density)[0])
            for law in results
        ]


def _on_light_cone(system: System, density: Term) -> bool:
    """Whether the equations are u_xt = f(u), and the density holds only u_x, u_2x, ..."""
    return system.light_cone and all(j.times("x") and not j.times("t") for j in density.jets())


def find_flux(system: System, density: Term) -> tuple[dict[str, Term], Term]:
    """A flux and an obstruction, with D_t density + Div flux = obstruction.

    For evolution equations and lattices, the obstruction is zero exactly when the density is
    conserved. Otherwise a flux is sought through multipliers, within a class, and an obstruction
    says that none was found.
    """
    system.require_ranked()
    try:
        if system.lattice or system.evolution:
            flux, rest = integrate_in_space(system.derivative(density), system.axes)
        else:
            from ..multipliers.integration import integrate_on_solutions

            flux, rest = integrate_on_solutions(system, total_derivative(density, "t"))
    except UnsupportedError:
        raise UnsupportedError(
            f"the density {density} is conserved, but its flux is an integral that conslaw "
            "cannot write"
        ) from None
    flux = {axis: -part for axis, part in flux.items()}
    return flux if rest else shortened(system, flux), rest
