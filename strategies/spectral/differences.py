"""Linear difference equations, and their solutions among the functions of finitely many sites."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...rewriter import InputError, Jet, Term, UnsupportedError, partial_derivative
from ...rewriter.limits import checkpoint
from ...rewriter.linear import assume_not_all_zero
from ...rewriter.rules import Run, canonical_shift, integrate
from ...rewriter.terms import INDEX, Variable, as_fraction

FIRST, LAST = 0, -1


class Equation(NamedTuple):
    """`term` = 0, which is linear in `jets`, the unknown functions at their sites."""

    term: Term
    jets: tuple[Jet, ...]

    @property
    def unknowns(self) -> list[Jet]:
        return list(dict.fromkeys(map(home, self.jets)))

    @property
    def sites(self) -> list[int]:
        return sorted({jet.shift for jet in self.jets})

    @property
    def order(self) -> int:
        return self.sites[LAST] - self.sites[FIRST]

    def factor(self, jet: Jet) -> Term:
        return partial_derivative(self.term, jet)

    def solved_for(self, jet: Jet) -> Term:
        return -self.term.substitute({jet: 0}) / divisor(self.factor(jet))


def divisor(term: Term) -> Term:
    """A term that is about to be divided by. It is recorded that the parameters keep it nonzero."""
    assume_not_all_zero(as_fraction(term)[0].data.values())
    return term


def home(jet: Jet) -> Jet:
    return jet._replace(shift=0)


def summed(equation: Equation, indexed: bool) -> Term | None:
    """If the equation is X[n+1] - X = r, the sum of the part of r that is a difference.

    The sum holds n only if the problem is `indexed`.
    """
    if len(equation.unknowns) > 1 or equation.order != 1:
        return None
    low, high = sorted(equation.jets)
    if equation.factor(low) != -equation.factor(high):
        return None
    right = (equation.solved_for(high) - Term.of(low)).shift(-low.shift)
    return (integrate(right, "n") if indexed else Run(right, axis="n").apply(canonical_shift)).flux


class Edge:
    """Gaussian elimination on the unknowns at the FIRST, or the LAST, site of each equation.

    This is Abramov's EG-elimination. If the equations are dependent there, `shorter` is one of
    them and a term of lower order that may replace it. If not, `pivots` are in triangular form,
    each shifted so that this site is n.
    """

    def __init__(self, equations: Sequence[Equation], side: int) -> None:
        self.pivots: dict[Jet, Term] = {}
        self.shorter: tuple[Equation, Term] | None = None
        unknowns = list(dict.fromkeys(x for equation in equations for x in equation.unknowns))
        for equation in sorted(equations, key=lambda e: (e.order, len(e.term))):
            checkpoint()
            term = equation.term.shift(-equation.sites[side])
            for unknown, pivot in self.pivots.items():
                if factor := partial_derivative(term, unknown):
                    term -= pivot * (factor / partial_derivative(pivot, unknown))
            term = as_fraction(term)[0]
            left = [unknown for unknown in unknowns if unknown in term.variables()]
            if not left:
                self.shorter = equation, term
                return
            chosen = min(left, key=lambda unknown: len(partial_derivative(term, unknown)))
            divisor(partial_derivative(term, chosen))
            self.pivots[chosen] = term

    def sites(self) -> list[int]:
        """The sites of the fields in the equations."""
        jets = (jet for term in self.pivots.values() for jet in term.jets())
        return [jet.shift for jet in jets if home(jet) not in self.pivots] or [0]


def marched(first: Edge, last: Edge, constant: Callable[[], Term]) -> dict[Jet, Term]:
    """Terms that cover every solution of as many equations as unknowns, independent at both edges.

    A solution holds no site below those of `first`, and none above those of `last`. So the fields
    at lower sites may be fixed. That makes far shifts of the unknowns constants, from which the
    rest follow step by step. Putting the terms in the equations gives the constants' conditions.
    """
    if any(INDEX in term.variables() for term in last.pivots.values()):
        raise UnsupportedError(
            "a difference equation of the time matrix holds n and is no plain sum; give more of M"
        )
    lowest = min(first.sites())
    start = min(lowest - max(last.sites()) - 1, 0)
    depth = max(-j.shift for t in last.pivots.values() for j in t.jets() if home(j) in last.pivots)
    far = {x.along("n", start - k): constant() for k in range(depth) for x in last.pivots}
    # A solution can have a pole only where a shift of one of these is zero.
    guards = [partial_derivative(t, x) for edge in (first, last) for x, t in edge.pivots.items()]
    margin = depth - start + max(map(abs, first.sites() + last.sites()))
    for point in _points(list(last.pivots.values())):
        with suppress(ZeroDivisionError, InputError):
            moved = (guard.shift(k) for guard in guards for k in range(-margin, margin + 1))
            if not all(term.substitute({j: point(j) for j in term.jets()}) for term in moved):
                continue
            known = dict(far)
            for site in range(start + 1, 1):
                for unknown, pivot in reversed(last.pivots.items()):
                    checkpoint()
                    term, jet = pivot.shift(site), unknown.along("n", site)
                    fields = (j for j in term.jets() if home(j) not in last.pivots)
                    term = term.substitute({j: point(j) for j in fields if j.shift < lowest})
                    values: dict[Variable, Term] = {j: known[j] for j in term.jets() & known.keys()}
                    known[jet] = Equation(term, (jet,)).solved_for(jet).substitute(values)
            return {unknown: known[unknown] for unknown in last.pivots}
    raise UnsupportedError(
        "a difference equation of the time matrix is singular wherever it was started; give "
        "more of M"
    )


def _points(terms: list[Term]) -> Iterator[Callable[[Jet], int]]:
    """Values for the fields at far sites, the simplest first. Under exp, only 0 is algebraic."""
    calls = [call for term in terms for call in term.calls()]
    zero = {jet.field for c in calls if c.function == "exp" for jet in c.argument.jets()}
    fields = sorted({jet.field for term in terms for jet in term.jets()})
    for size, apart, step in ((0, 0, 0), (1, 0, 0), (2, 0, 0), (2, 3, 0), (5, 2, 1), (3, 11, 7)):

        def point(jet: Jet, size: int = size, apart: int = apart, step: int = step) -> int:
            along = step * jet.shift * (3 * jet.shift + 1)
            return 0 if jet.field in zero else size + apart * fields.index(jet.field) + along

        yield point
