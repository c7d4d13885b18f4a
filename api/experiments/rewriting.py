"""Running a strategy on a formula, with a trace and a check of each step if they are wanted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..equations import Equations, Formula
from ..grammar import wrap
from ..rewriter import InputError, Term
from ..rewriter.rules import Event, Rewriter, Run, normal_form
from ..rewriter.rules.checking import Checker, defect_of
from .calculator import axes_of, written
from .formulas import LATTICE_SIGNS, term
from .rules import rewriter_of

# Without `max_steps`, rules that may never end get this many steps, and more for each monomial.
PATIENCE, PATIENCE_EACH = 500, 100


def labelled(rows: Sequence[tuple[str, Term]], lattice: bool, width: int) -> list[str]:
    """Formulas beside their labels."""
    column = max(len(label) for label, _ in rows) + 4
    lines = (f"  {label}".ljust(column) + written(value, lattice) for label, value in rows)
    return [wrap(line, width, column) for line in lines]


def step_text(number: int, event: Event, lattice: bool, width: int) -> str:
    """One step of a trace. A rule that takes many monomials at once has matched a term."""
    matched = "monomial" if len(event.matched) == 1 else "term"
    rows = [(matched, event.matched), ("replacement", event.replacement), ("flux", event.flux)]
    return "\n".join([f"Step {number}: {event.rule}", *labelled(rows, lattice, width)])


@dataclass(frozen=True, repr=False)
class Rewriting:
    """The end of a run. If it is `proved`, then `start = result + D(flux)` on solutions.

    D is the total derivative along `axis`, or along n the forward difference. `peak` is the largest
    number of monomials that the term had, and `trace` has the steps, if they were asked for.
    """

    start: Term
    result: Term
    flux: Term
    axis: str
    steps: int
    peak: int
    proved: bool
    trace: tuple[Event, ...] = ()
    _checked: bool = field(default=False, compare=False)

    def _formulas(self) -> list[tuple[str, Term]]:
        return [("result", self.result), ("flux", self.flux)]

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The trace and the result, as text."""
        lattice = self.axis == "n"
        lines = [step_text(k, event, lattice, width) for k, event in enumerate(self.trace, 1)]
        operator = "delta" if lattice else f"D{self.axis}"
        summary = f"{self.steps} step{'s' * (self.steps != 1)}{', each checked' * self._checked}: "
        if not self.steps:
            summary = "No rule applies."
        elif self.proved:
            summary += f"start = result + {operator}(flux), proved."
        else:
            summary += f"start is NOT result + {operator}(flux). Check the steps to see why."
        return "\n".join([*lines, summary, *labelled(self._formulas(), lattice, width)])

    def __repr__(self) -> str:
        return self.format()


def start_of(formula: Formula, equations: Equations | None, axis: str | None) -> tuple[Term, str]:
    """The term to rewrite, and the direction of D."""
    start = term(formula, equations)
    axes = axes_of(start, equations.system if equations else None)
    if isinstance(formula, str) and LATTICE_SIGNS.search(formula):
        axes = "n"
    if axis is None:
        return start, axes[0]
    derivatives = any(jet.order[1:] != (0, 0, 0) for jet in start.jets())
    allowed = "n" if axes == "n" else "xyz" if derivatives else "xyzn"
    if axis not in list(allowed):
        raise InputError(f"cannot rewrite along {axis}; choose {' or '.join(allowed)}")
    return start, axis


def running(
    start: Term,
    axis: str,
    equations: Equations | None,
    max_steps: int | None,
    observers: Sequence[Callable[[Event], None]] = (),
) -> Run:
    if max_steps is not None and (type(max_steps) is not int or max_steps < 1):
        raise InputError(f"--max-steps must be a whole number from 1 up, not {max_steps}")
    patience = None if max_steps else PATIENCE + PATIENCE_EACH * len(start)
    system = equations.system if equations else None
    return Run(start, system, axis, observers=observers, max_steps=max_steps, patience=patience)


def is_proved(start: Term, run: Run) -> bool:
    return not defect_of(Event("", start, run.term, run.flux), run.axis, run.system)


def rewrite(
    formula: Formula,
    strategy: Rewriter | str = normal_form,
    *,
    equations: Equations | None = None,
    axis: str | None = None,
    trace: bool = False,
    check: bool = False,
    max_steps: int | None = None,
    observer: Callable[[Event], None] | None = None,
) -> Rewriting:
    """Apply a rule or a strategy to a formula.

    With `check`, the first false step raises StepError. A cycle raises LoopError, and a run that
    does not end raises LimitError. `observer` is called with each step as it is taken.

    >>> rewrite("u*u_2x", "by_parts", trace=True)
    Step 1: by_parts
      monomial     u*u_2x
      replacement  -u_x^2
      flux         u*u_x
    1 step: start = result + Dx(flux), proved.
      result  -u_x^2
      flux    u*u_x
    """
    rewriter = rewriter_of(strategy)
    start, axis = start_of(formula, equations, axis)
    events: list[Event] = []
    observers = [observer] if observer else []
    if trace:
        observers.append(events.append)
    if check:
        observers.append(Checker(axis, equations.system if equations else None))
    run = running(start, axis, equations, max_steps, observers).apply(rewriter)
    proved = is_proved(start, run)
    return Rewriting(
        start, run.term, run.flux, axis, run.steps, run.peak, proved, tuple(events), check
    )
