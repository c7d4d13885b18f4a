"""A stored result proved again, at every value of the parameters for which it is claimed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..answers.answer import case_of
from ..answers.items import Case
from ..rewriter import Coefficient, ProofError, System, Term
from ..rewriter.coefficients import Locus, Reducible
from ..rewriter.limits import checkpoint
from ..strategies.framework.cases import on_locus, singular_factors


def _constants(terms: tuple[Term, ...]) -> list[Coefficient]:
    return [term.as_constant() or 0 for term in terms]


class Prover:
    """Proofs on one system. With `allow_zero`, its parameters are not taken as nonzero."""

    def __init__(self, system: System, allow_zero: bool) -> None:
        self.system = system
        self.generic = Locus.generic(system.parameters, () if allow_zero else system.parameters)
        self._loci: dict[Case, list[Locus]] = {}

    def loci(self, case: Case) -> list[Locus]:
        """The irreducible parts of a case."""
        if case not in self._loci:
            self._loci[case] = self._within(case, self.generic, _constants(case.conditions))
        return self._loci[case]

    @staticmethod
    def _within(case: Case, locus: Locus, vanishing: list[Coefficient]) -> list[Locus]:
        parts = locus.restrict(vanishing, checkpoint)
        return [part for part in parts if all(map(part.specialise, _constants(case.nonzero)))]

    def described(self, case: Case) -> Case:
        """The case with its conditions solved, as a search gives them."""
        for solved in map(case_of, self.loci(case)):
            if solved.conditions == case.conditions:
                return replace(solved, nonzero=case.nonzero)
        return replace(case, relations=case.conditions)

    def implies(self, case: Case, other: Case) -> bool:
        """Whether the general values of one case meet the conditions of another."""
        conditions = _constants(other.conditions)
        return not any(locus.specialise(c) for locus in self.loci(case) for c in conditions)

    def equal(self, left: Term, right: Term, case: Case) -> bool:
        """Whether two terms are the same on solutions, in a case."""
        difference = self.system.reduce(left - right)
        try:
            return not any(difference.substitute({}, each.specialise) for each in self.loci(case))
        except ZeroDivisionError:
            return False

    def prove(self, result: Any, case: Case) -> None:
        """Raise ProofError, with the reason, unless a Result is true and not trivial in a case."""
        if not sum(self._proofs(result, case, self.loci(case))):
            raise ProofError("no values of the parameters meet its conditions")

    def _proofs(self, result: Any, case: Case, loci: list[Locus]) -> Iterator[bool]:
        for locus in loci:
            checkpoint()
            try:
                yield self._proof(result, case, locus)
            except Reducible as error:
                parts = [p for piece in error.pieces for p in self._within(case, locus, [piece])]
                yield from self._proofs(result, case, parts)

    def _proof(self, result: Any, case: Case, locus: Locus) -> bool:
        """False if the equations themselves have no meaning on the locus."""
        try:
            system = on_locus(self.system, locus)
        except ZeroDivisionError:
            return False
        self._check_defined(result, case, locus)
        try:
            if locus.codimension:
                result = result.mapped(lambda term: term.substitute({}, locus.specialise))
            result.proved(system)
        except (ProofError, ZeroDivisionError):
            raise ProofError("it is false") from None
        if not any(result.identities(system, [result])[0].values()):
            raise ProofError("it is trivial")
        return True

    def _check_defined(self, result: Any, case: Case, locus: Locus) -> None:
        names = list(locus.nonzero_parameters)
        known = singular_factors(self.system.equations.values(), names) + _constants(case.nonzero)
        for factor in singular_factors(result.terms(), names) if self.system.parameters else ():
            if factor not in known and self._within(case, locus, [factor]):
                raise ProofError(f"it has no value where {Term.constant(factor)} = 0")
