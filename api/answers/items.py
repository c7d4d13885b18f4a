"""The parts of an answer: a law, a case of parameter values, and a statement of coverage."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Self

from ..grammar import format_term
from ..rewriter import System, Term
from ..rewriter.coefficients import Locus
from ..strategies.framework import Found
from ..strategies.framework import Law as FoundLaw
from ..strategies.framework.characteristic import multiplier_of, require_pde
from .layout import Exported, Page, Section


@dataclass(frozen=True)
class Case:
    """The values of the parameters at which all `conditions` vanish, and no `nonzero` does.

    `solved` gives the conditions that could be solved for a parameter, and `relations` the rest.
    """

    conditions: tuple[Term, ...] = ()
    nonzero: tuple[Term, ...] = ()
    solved: Mapping[str, Term] = field(default_factory=dict, compare=False)
    relations: tuple[Term, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        parts = [f"{name} = {value}" for name, value in self.solved.items()]
        parts += [f"{relation} = 0" for relation in self.relations]
        return ", ".join([*parts, *(f"{factor} != 0" for factor in self.nonzero)]) or "all values"

    def _json(self) -> dict[str, Any]:
        return {
            "conditions": list(map(str, self.conditions)),
            "nonzero": list(map(str, self.nonzero)),
        }


@dataclass(frozen=True)
class Coverage:
    """What a search concluded about one `scope`, such as "rank 7", in one case.

    `status` is "complete" (proved to hold nothing else), "class" (nothing else in the class that
    `detail` states), "partial" (`detail` says what is missing) or "open" (not finished).
    """

    scope: str
    case: Case
    status: str
    count: int
    detail: str = ""
    data: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def _json(self) -> dict[str, Any]:
        own = {"scope": self.scope, "status": self.status, "count": self.count}
        return {**own, **self.case._json(), "detail": self.detail, **self.data}


@dataclass(frozen=True, kw_only=True, repr=False)
class Item(Exported):
    """A proved result, which holds in its `case`. `scope` is where the search found it."""

    rank: Fraction | None = None
    case: Case = Case()
    scope: str = field(default="", compare=False)
    _system: System = field(compare=False)

    _singular: ClassVar[str]
    _plural: ClassVar[str]

    @property
    def conditions(self) -> tuple[Term, ...]:
        return self.case.conditions

    @property
    def nonzero(self) -> tuple[Term, ...]:
        return self.case.nonzero

    @classmethod
    def _of(cls, found: Found, case: Case, system: System) -> Self:
        raise NotImplementedError

    def _formulas(self) -> list[tuple[str, Term]]:
        """Each formula with the label under which it is shown."""
        raise NotImplementedError

    def _json(self) -> dict[str, Any]:
        rank = None if self.rank is None else str(self.rank)
        return {"rank": rank, **self._formulas_json(), **self.case._json(), "scope": self.scope}

    def _formulas_json(self) -> dict[str, Any]:
        raise NotImplementedError

    def _page(self) -> Page:
        return Page(self._system, [Section("", self._formulas(), self.case)], show_system=False)

    def _text(self, term: Term) -> str:
        return format_term(term, system=self._system)

    def __repr__(self) -> str:
        parts = [f"{label} {self._text(term)}" for label, term in self._formulas()]
        return "; ".join(parts + ([f"if {self.case}"] if self.case != Case() else []))


@dataclass(frozen=True, kw_only=True, repr=False)
class Law(Item):
    """A conservation law: D_t density + Div flux = 0 on the solutions of the equations.

    `flux` has a term for each direction x, y, z. On a lattice its key is n, and the law is
    D_t density + flux[n+1] - flux[n] = 0.
    """

    density: Term
    flux: Mapping[str, Term] = field(hash=False)
    _locus: Locus | None = field(default=None, compare=False)

    _singular, _plural = "law", "laws"

    @cached_property
    def multiplier(self) -> Mapping[str, Term]:
        """The multiplier of each field's equation, for a PDE.

        With the equations as they are printed, D_t density + Div flux is the sum of multiplier *
        (left side - right side), up to a trivial law. The multipliers are written on solutions.

        >>> import conslaw
        >>> conslaw.parse("u_t + 6*u*u_x + u_xxx = 0").verify("2*u^3 - u_x^2").law.multiplier
        {'u': 6*u^2 + 2*u_2x}
        """
        multiplier, locus = multiplier_of(self._system, self.density, self.flux), self._locus
        if locus is None or not locus.codimension:
            return multiplier
        return {
            name: part.substitute({}, locus.specialise).substitute({}, locus.lift)
            for name, part in multiplier.items()
        }

    @classmethod
    def _of(cls, found: Found, case: Case, system: System) -> Self:
        law = found.result
        assert isinstance(law, FoundLaw)
        return cls(
            density=law.density, flux=dict(law.flux), rank=law.rank,
            case=case, scope=found.scope, _system=system, _locus=found.locus,
        )  # fmt: skip

    def _formulas(self) -> list[tuple[str, Term]]:
        several = len(self.flux) > 1
        fluxes = [(f"flux {axis}" if several else "flux", part) for axis, part in self.flux.items()]
        return [("density", self.density), *fluxes]

    def _formulas_json(self) -> dict[str, Any]:
        flux = {axis: self._text(part) for axis, part in self.flux.items()}
        return {"density": self._text(self.density), "flux": flux}


class LawWithMultiplier(Law):
    """A law that is shown with its multiplier."""

    @classmethod
    def _of(cls, found: Found, case: Case, system: System) -> Self:
        require_pde(system)
        return super()._of(found, case, system)

    def _formulas(self) -> list[tuple[str, Term]]:
        several = len(self.multiplier) > 1
        labelled = [
            (f"multiplier {name}" if several else "multiplier", part)
            for name, part in self.multiplier.items()
        ]
        return [*super()._formulas(), *labelled]

    def _formulas_json(self) -> dict[str, Any]:
        multiplier = {name: self._text(part) for name, part in self.multiplier.items()}
        return {**super()._formulas_json(), "multiplier": multiplier}
