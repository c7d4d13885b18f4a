"""Testing steps against `monomial = replacement + D(flux)`, by expansion and with no rule."""

from __future__ import annotations

from ..calculus import total_derivative
from ..errors import ProofError
from ..system import System
from ..terms import Term
from .engine import Event, abridged


class StepError(ProofError):
    """Step `number` of a run is false: `defect` is its monomial - replacement - D(flux)."""

    def __init__(self, number: int, event: Event, defect: Term) -> None:
        super().__init__(number, event, defect)
        self.number, self.event, self.defect = number, event, defect

    def __str__(self) -> str:
        rule, *terms = self.event
        labels = "monomial", "replacement", "flux", "defect"
        rows = zip(labels, [*terms, self.defect], strict=True)
        head = f"step {self.number}, by the rule {rule}, breaks monomial = replacement + D(flux):"
        return "\n".join([head, *(f"  {label:13}{abridged(term)}" for label, term in rows)])


def defect_of(event: Event, axis: str, system: System | None) -> Term:
    """matched - replacement - D(flux), on the solutions of the system if there is one."""
    defect = event.matched - event.replacement - total_derivative(event.flux, axis)
    return system.reduce(defect) if system else defect


class Checker:
    """An observer that raises StepError at the first false step."""

    def __init__(self, axis: str, system: System | None) -> None:
        self.axis, self.system, self.steps = axis, system, 0

    def __call__(self, event: Event) -> None:
        self.steps += 1
        if defect := defect_of(event, self.axis, self.system):
            raise StepError(self.steps, event, defect)
