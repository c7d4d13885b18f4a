"""The verdict on a proposed conservation law."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..grammar import format_term
from ..rewriter import System, Term
from ..strategies.framework import Law as FoundLaw
from ..strategies.framework import find_flux, modulo_exact
from .items import Law
from .layout import Exported, Page, Section, formulas, heading, prose, system_json, to_json


@dataclass(frozen=True, repr=False)
class Verdict(Exported):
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

    @property
    def decided(self) -> bool:
        """Whether the verdict is proved.

        It is not if no flux was found for an equation that is not an evolution equation, as the
        search for that flux covers a class only.
        """
        return self.law is not None or self._system.evolution or self._system.lattice

    def _summary(self) -> str:
        names = sorted({*self.density.parameters()} - {*self._system.parameters})
        unknown = f" Read as constant, and not in the equations: {', '.join(names)}."
        return self._conclusion() + (unknown if names else "")

    def _conclusion(self) -> str:
        if self:
            return "Yes: this is a conservation law (proved)." + self._triviality()
        if self.law:
            return (
                "No: the given flux leaves the remainder below. But the density is conserved, "
                "with the flux shown."
            )
        values = " at generic values of the parameters" if self._system.parameters else ""
        if not self.decided:
            return (
                f"No flux was found{values}, and this part of the density's time derivative is "
                "left. The search covered polynomial multipliers of about the density's degree and "
                "order. If you know a flux, give it, and the answer is exact."
            )
        return (
            f"No: the density is not conserved{values}. No flux cancels this part of its time "
            "derivative."
        )

    def _triviality(self) -> str:
        system = self._system
        if self.trivial:
            where = "itself" if system.evolution else "on solutions"
            return f" It is trivial, as the density is {where} a total derivative or difference."
        if any(modulo_exact([system.reduce(self.density)], system.axes)[0].values()):
            return ""
        return (
            " Its multiplier is not zero, but its density is a total derivative: it is a "
            "constraint on the solutions, and gives no conserved integral."
        )

    def _entries(self) -> list[tuple[str, Term]]:
        entries = self.law._formulas() if self.law else [("density", self.density)]
        if self.obstruction:
            entries.append(("remainder" if self.law else "obstruction", self.obstruction))
        return entries

    def _page(self) -> Page:
        sections = [Section("", self._entries())]
        return Page(self._system, sections, name="verdict", preface=[self._summary()])

    def _json(self) -> dict[str, Any]:
        return {
            **system_json(self._system),
            "verified": bool(self),
            "conserved": self.law is not None,
            "decided": self.decided,
            "trivial": self.trivial,
            "density": format_term(self.density, system=self._system),
            "obstruction": format_term(self.obstruction, system=self._system),
            "laws": [self.law._json()] if self.law else [],
        }

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The verdict as "text", "json", "latex", "mathematica" or "maple"."""
        if syntax == "json":
            return to_json(self._json())
        if syntax != "text":
            return self._export(syntax, width)
        lines = [*heading(self._system, width), "", prose(self._summary(), width)]
        return "\n".join(lines + formulas(self._entries(), self._system, width))

    def __repr__(self) -> str:
        return self.format()


def verdict_on(system: System, density: Term, flux: Mapping[str, Term] | None) -> Verdict:
    system.require_ranked()
    obstruction = None if flux is None else system.defect(density, flux)
    if flux is None or obstruction:
        flux, rest = find_flux(system, density)
        if rest:
            return Verdict(density, None, rest, False, system)
    proved = FoundLaw(density, flux).proved(system)
    trivial = not any(FoundLaw.identities(system, [proved])[0].values())
    law = Law(density=density, flux=dict(proved.flux), _system=system)
    return Verdict(density, law, obstruction or Term.constant(0), trivial, system)
