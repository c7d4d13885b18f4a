"""The generalised symmetry, and the linearised equations that prove it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...rewriter import Jet, ProofError, System, Term, partial_derivative
from ...rewriter.terms import AXES, ZERO, conjugate_field, ranking


@dataclass(frozen=True)
class Symmetry:
    """The flow u_s = characteristic[u], for each field u, which commutes with the equations."""

    characteristic: Mapping[str, Term]
    rank: Fraction | None = None

    def terms(self) -> list[Term]:
        return list(self.characteristic.values())

    def mapped(self, function: Callable[[Term], Term]) -> Symmetry:
        parts = {field: function(part) for field, part in self.characteristic.items()}
        return replace(self, characteristic=parts)

    def proved(self, system: System) -> Symmetry:
        if any(linearised(system, self.characteristic).values()):
            raise ProofError(
                f"the symmetry {str(dict(self.characteristic))[:200]} failed its proof, and is "
                "withheld; this is a fault in the strategy"
            )
        return self

    @classmethod
    def identities(cls, system: System, results: Sequence[Symmetry]) -> list[Mapping[str, Term]]:
        return [result.mapped(system.reduce).characteristic for result in results]


def linearised(system: System, characteristic: Mapping[str, Term]) -> dict[str, Term]:
    """Each linearised equation, expanded on solutions. All are zero exactly for a symmetry.

    For u_t = F and the characteristic Q this is D_t Q - F'[Q]. A missing field has Q = 0.
    """
    known = {Jet(field): system.reduce(part) for field, part in characteristic.items()}

    def prolonged(jet: Jet) -> Term:
        if jet.shift:
            return prolonged(jet._replace(shift=0)).shift(jet.shift)
        if jet not in known:
            axis = next(axis for axis in reversed(AXES) if jet.times(axis))
            known[jet] = system.derivation(axis)(prolonged(jet.along(axis, -1)))
        return known[jet]

    defects = {}
    for leader, right in system.equations.items():
        moved = sorted((jet for jet in right.jets() if jet.field in characteristic), key=ranking)
        parts = [-partial_derivative(right, jet) * prolonged(jet) for jet in moved]
        own = prolonged(leader) if leader.field in characteristic else ZERO
        defects[leader.field] = Term.sum([own, *parts])
    return defects


def conjugated(system: System, characteristic: Mapping[str, Term]) -> dict[str, Term]:
    """The complex conjugate flow. A field without a conjugate in the system counts as real."""
    real = [field for field in system.fields if conjugate_field(field) not in system.fields]
    return {
        field if field in real else conjugate_field(field): part.conjugate(real)
        for field, part in characteristic.items()
    }


def completed(system: System, characteristic: Mapping[str, Term]) -> dict[str, Term]:
    """A component for every field: where none is given, the conjugate of its partner's, or 0."""
    mirror = conjugated(system, characteristic)
    return {field: characteristic.get(field, mirror.get(field, ZERO)) for field in system.fields}
