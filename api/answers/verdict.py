"""The verdict on a proposed conservation law."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..grammar import format_term
from ..rewriter import System, Term
from ..strategies.framework import Law as FoundLaw
from ..strategies.framework import find_flux
from .items import Law
from .layout import formulas, heading, prose, system_json, to_json


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether a density, with its flux if one was given, is a law. It is true if it is.

    `law` is the proved law whenever the density is conserved, even if the given flux is wrong.
    `obstruction` is zero for a law. Otherwise it is what remains of D_t density + Div flux.
    """

    density: Term
    law: Law | None
    obstruction: Term
    trivial: bool
    _system: System = field(compare=False)

    def __bool__(self) -> bool:
        return not self.obstruction

    def _summary(self) -> str:
        if self:
            return "Yes: this is a conservation law (proved)." + self.trivial * (
                " It is trivial, as the density is itself a total derivative or difference."
            )
        if self.law:
            return (
                "No: the given flux leaves the remainder below. But the density is conserved, "
                "with the flux shown."
            )
        return (
            "No: the density is not conserved"
            + (" at generic values of the parameters" if self._system.parameters else "")
            + ". No flux cancels this part of its time derivative."
        )

    def _json(self) -> dict[str, Any]:
        return {
            **system_json(self._system),
            "verified": bool(self),
            "conserved": self.law is not None,
            "trivial": self.trivial,
            "density": format_term(self.density, system=self._system),
            "obstruction": format_term(self.obstruction, system=self._system),
            "laws": [self.law._json()] if self.law else [],
        }

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The verdict as "text" or "json"."""
        if syntax == "json":
            return to_json(self._json())
        entries = self.law._formulas() if self.law else [("density", self.density)]
        if self.obstruction:
            entries.append(("remainder" if self.law else "obstruction", self.obstruction))
        lines = [*heading(self._system, width), "", prose(self._summary(), width)]
        return "\n".join(lines + formulas(entries, self._system, width))

    def __repr__(self) -> str:
        return self.format()


def verdict_on(system: System, density: Term, flux: Mapping[str, Term] | None) -> Verdict:
    obstruction = None if flux is None else system.defect(density, flux)
    if flux is None or obstruction:
        flux, rest = find_flux(system, density)
        if rest:
            return Verdict(density, None, rest, False, system)
    proved = FoundLaw(density, flux).proved(system)
    trivial = not any(FoundLaw.identities(system, [proved])[0].values())
    law = Law(density=density, flux=dict(proved.flux), _system=system)
    return Verdict(density, law, obstruction or Term.constant(0), trivial, system)
