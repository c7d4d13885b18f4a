"""One linear difference equation, solved within the functions of finitely many sites."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from ...rewriter import InputError, Jet, Term, UnsupportedError
from ...rewriter.limits import checkpoint
from ...rewriter.rules import Run, canonical_shift, integrate
from ...rewriter.terms import INDEX, Variable


def local_solution(
    factors: Mapping[int, Term], right: Term, constant: Callable[[], Term], indexed: bool
) -> Term:
    """A term that covers every solution X of: the sum of factors[k] * X[n+k] is `right`.

    `constant` makes a new free constant. The term need not solve the equation at all values of
    the constants: putting it in gives their conditions. X holds n only if the problem is `indexed`.
    """
    low, high = min(factors), max(factors)
    right = (right / factors[high]).shift(-low)
    lower = {k - low: (f / factors[high]).shift(-low) for k, f in factors.items() if k != high}
    if (high - low, lower[0]) == (1, -1):
        run = integrate(right, "n") if indexed else Run(right, axis="n").apply(canonical_shift)
        return run.flux + constant()
    if any(INDEX in term.variables() for term in (right, *lower.values())):
        raise UnsupportedError(
            "a difference equation of the time matrix holds n and is no plain sum; give more of M"
        )
    starts = [constant() for _ in range(high - low)]
    terms = [right, *lower.values()]
    for point in _points(terms):
        with suppress(ZeroDivisionError, InputError):
            return _marched(lower, right, starts, point)
    raise UnsupportedError(
        "a difference equation of the time matrix is singular wherever it was started; give "
        "more of M"
    )


def _points(terms: list[Term]) -> Iterator[Callable[[Jet], int]]:
    """Values for the fields at far sites, the simplest first. Under exp, only 0 is algebraic."""
    calls = [call for term in terms for call in term.calls()]
    zero = {jet.field for c in calls if c.function == "exp" for jet in c.argument.jets()}
    fields = sorted({jet.field for term in terms for jet in term.jets()})
    for size, step in ((0, 0), (1, 0), (2, 0), (1, 1), (3, 7)):

        def point(jet: Jet, size: int = size, step: int = step) -> int:
            offset = step * (jet.shift**2 * len(fields) + jet.shift + fields.index(jet.field))
            return 0 if jet.field in zero else size + offset

        yield point


def _marched(
    lower: Mapping[int, Term], right: Term, starts: list[Term], point: Callable[[Jet], int]
) -> Term:
    """X, from X[n+m] = right - sum of lower[k] * X[n+k], where m is the number of `starts`.

    A solution holds no site below those of the equation, and none above them less m. So the fields
    at lower sites may be fixed, which makes far shifts of X constants, and X follows step by step.
    """
    order = len(starts)
    sites = [jet.shift for term in (right, *lower.values()) for jet in term.jets()] or [0]
    first, last = min(sites), max(sites) - order

    def fixed(term: Term, site: int) -> Term:
        moved = term.shift(site)
        far: dict[Variable, int] = {j: point(j) for j in moved.jets() if j.shift < first}
        return moved.substitute(far)

    known = list(starts)
    for site in range(min(first - last, 1) - order, 1 - order):
        checkpoint()
        if not fixed(lower[0], site):
            raise ZeroDivisionError  # a solution may have a pole at this point
        earlier = (fixed(factor, site) * known[k - order] for k, factor in lower.items())
        known.append(fixed(right, site) - Term.sum(earlier))
    return known[-1]
