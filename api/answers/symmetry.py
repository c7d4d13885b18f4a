"""A generalised symmetry, and the verdict on a proposed one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from ..grammar import format_term
from ..rewriter import InputError, System, Term
from ..rewriter.coefficients import Locus
from ..rewriter.limits import checkpoint
from ..rewriter.terms import as_fraction, conjugate_field
from ..strategies.framework import Found
from .answer import case_of
from .items import Case, Item
from .layout import Exported, Page, Section, formulas, heading, prose, system_json, to_json


@dataclass(frozen=True, kw_only=True, repr=False)
class Symmetry(Item):
    """The flow u_s = characteristic[u], for each field u, which commutes with the equations."""

    characteristic: Mapping[str, Term] = field(hash=False)

    _singular, _plural = "symmetry", "symmetries"

    @classmethod
    def _of(cls, found: Found, case: Case, system: System) -> Self:
        parts = dict(zip(system.fields, found.result.terms(), strict=True))
        return cls(
            characteristic=parts, rank=found.result.rank,
            case=case, scope=found.scope, _system=system,
        )  # fmt: skip

    def _formulas(self) -> list[tuple[str, Term]]:
        return _labelled("characteristic", self.characteristic)

    def _formulas_json(self) -> dict[str, Any]:
        return {"characteristic": {f: self._text(p) for f, p in self.characteristic.items()}}


def _labelled(word: str, parts: Mapping[str, Term]) -> list[tuple[str, Term]]:
    return [(f"{word} {name}" if len(parts) > 1 else word, part) for name, part in parts.items()]


@dataclass(frozen=True, repr=False)
class SymmetryVerdict(Exported):
    """Whether a characteristic is that of a symmetry. It is true if it is.

    `remainder` has each field's linearised equation, expanded on solutions. If that is not zero,
    `cases` are nonzero values of the parameters at which all its coefficients vanish.
    """

    characteristic: Mapping[str, Term] = field(hash=False)
    remainder: Mapping[str, Term] = field(hash=False)
    cases: tuple[Case, ...]
    _system: System = field(compare=False)

    def __bool__(self) -> bool:
        return not any(self.remainder.values())

    def _summary(self) -> str:
        if self:
            trivial = not any(map(self._system.reduce, self.characteristic.values()))
            return "Yes: this is a symmetry (proved)." + trivial * " It is zero on solutions."
        generic = any(part.parameters() for part in self.remainder.values())
        return (
            f"No: this is not a symmetry{generic * ' at generic values of the parameters'}. The "
            "linearised equations leave the remainder below."
            + "".join(f" It is a symmetry if {case}." for case in self.cases)
        )

    def _entries(self) -> list[tuple[str, Term]]:
        remainder = [] if self else _labelled("remainder", self.remainder)
        return _labelled("characteristic", self.characteristic) + remainder

    def _page(self) -> Page:
        section = Section("", self._entries())
        return Page(self._system, [section], name="verdict", preface=[self._summary()])

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The verdict as "text", "json", "latex", "mathematica" or "maple"."""
        system = self._system
        if syntax == "json":
            characteristic, remainder = (
                {name: format_term(part, system=system) for name, part in parts.items()}
                for parts in (self.characteristic, self.remainder)
            )
            own = {"characteristic": characteristic, "remainder": remainder}
            cases = [case._json() for case in self.cases]
            return to_json({**system_json(system), "verified": bool(self), **own, "cases": cases})
        if syntax != "text":
            return self._export(syntax, width)
        lines = [*heading(system, width), "", prose(self._summary(), width)]
        return "\n".join(lines + formulas(self._entries(), system, width))

    def __repr__(self) -> str:
        return self.format()


def verdict_on_symmetry(system: System, given: Mapping[str, Term]) -> SymmetryVerdict:
    from ..strategies.symmetries import completed, linearised

    covered = {*given, *map(conjugate_field, given)}
    if not given.keys() <= set(system.fields) <= covered:
        raise InputError(f"give a characteristic for each field: {', '.join(system.fields)}")
    characteristic = completed(system, given)
    try:
        remainder = linearised(system, characteristic)
    except ZeroDivisionError:
        raise InputError("a denominator of the characteristic is zero on solutions") from None
    terms = [*system.equations.values(), *characteristic.values()]
    names = sorted({name for term in terms for name in term.parameters()})
    values = [c for part in remainder.values() for c in as_fraction(part)[0].data.values()]
    loci = Locus.generic(names, names).restrict(values, checkpoint) if values else []
    cases = tuple(case_of(locus) for locus in loci if _defined(terms, locus))
    return SymmetryVerdict(characteristic, remainder, cases, system)


def _defined(terms: list[Term], locus: Locus) -> bool:
    try:
        for term in terms:
            term.substitute({}, locus.specialise)
    except (ZeroDivisionError, InputError):
        return False
    return True
