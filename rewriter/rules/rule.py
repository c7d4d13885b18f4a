"""What a rule is: a name, and a way to write a monomial as `replacement + D(flux)`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..coefficients import Coefficient
from ..errors import InputError
from ..terms import ZERO, Generator, Layout, Term
from ..terms.term import NUMBERS

if TYPE_CHECKING:
    from .engine import Run

Entries: TypeAlias = Sequence[tuple[int, Coefficient]]
# (replacement, flux, divisor), meaning divisor * monomial = replacement + D(flux).
PackedStep: TypeAlias = tuple[Entries, Entries, int]
Kernel: TypeAlias = Callable[[int], PackedStep | None]


class Step(NamedTuple):
    """What a rule returns. On solutions, what it was given equals `replacement + D(flux)`."""

    replacement: Term
    flux: Term = ZERO


def as_step(value: object, rule: Rule) -> Step:
    """What a rule returned, as a step of terms. A bare term is a replacement without a flux."""
    parts = value if isinstance(value, tuple) else (value,)
    if len(parts) not in (1, 2) or not all(isinstance(part, (Term, *NUMBERS)) for part in parts):
        raise InputError(
            f"the rule {rule.name} returned {value!r:.60}; return None, or Step(replacement, flux) "
            "with terms or exact numbers"
        )
    return Step(*map(Term.constant, parts))


def filled(layout: Layout) -> Term:
    """A monomial that holds every generator of a layout."""
    return Term(layout, {layout.ones: 1}, reduced=True)


class OutgrownError(Exception):
    """A step needs a larger layout. The engine catches this, and goes on in that layout."""

    def __init__(self, layout: Layout) -> None:
        super().__init__()
        self.layout = layout


class Rule:
    """A rewrite rule. A subclass defines one of three methods, and inherits the other two.

    `rewrite` takes one monomial, and is the simplest. For speed, `specialise` prepares a function
    of packed monomials, and `rewrite_all` takes a whole term. Each declines with None.
    """

    name: str = "rule"
    # A rule that certainly ends spares the engine the search for cycles.
    terminates = False

    def __init_subclass__(cls) -> None:
        if cls.name == Rule.name:
            cls.name = cls.__name__

    def rewrite(self, monomial: Term, run: Run) -> Step | None:
        """The step for one monomial, whose coefficient is 1."""
        if type(self).rewrite_all is Rule.rewrite_all and type(self).specialise is Rule.specialise:
            raise InputError(f"the rule {self.name} must define rewrite, specialise or rewrite_all")
        return self.rewrite_all(monomial, run)

    def room(self, term: Term, run: Run) -> Iterable[Generator]:
        """The generators that the kernel needs in its layout, beside those of the term."""
        return ()

    def specialise(self, layout: Layout, run: Run) -> Kernel:
        """The rule as a function of the packed monomials of a layout."""

        def kernel(monomial: int) -> PackedStep | None:
            step = self.rewrite(Term(layout, {monomial: 1}).trimmed(), run)
            if step is None:
                return None
            replacement, flux = (part.trimmed() for part in as_step(step, self))
            needed = layout | replacement.layout | flux.layout
            if needed != layout:
                raise OutgrownError(needed)
            return list(replacement.packed(layout).items()), list(flux.packed(layout).items()), 1

        return kernel

    def rewrite_all(self, term: Term, run: Run) -> Step | None:
        """The step for a whole term: each monomial is rewritten once, or kept."""
        side = run.beside(term)
        return Step(side.term, side.flux) if side.each(self, again=False) else None

    def author(self, monomial: Term, run: Run) -> Rule:
        """The rule to name in a trace: a rule that is made of others names the one that acts."""
        return self

    def __call__(self, run: Run) -> bool:
        """As a rewriter, a rule makes one pass over the term."""
        if type(self).rewrite_all is Rule.rewrite_all:
            return run.each(self, again=False)
        return run.whole(self)

    def __repr__(self) -> str:
        return self.name


class FunctionRule(Rule):
    """The rule given by a function of a monomial and the run."""

    def __init__(
        self, function: Callable[[Term, Run], Step | None], name: str | None = None
    ) -> None:
        self.function, self.name = function, name or function.__name__
        self.__doc__ = function.__doc__

    def rewrite(self, monomial: Term, run: Run) -> Step | None:
        return self.function(monomial, run)
