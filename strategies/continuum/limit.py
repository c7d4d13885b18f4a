"""The limit of a lattice, with the scale of time that makes it finite and not trivial."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from math import comb
from typing import NamedTuple, TypeAlias

from ...rewriter import Coefficient, Coordinate, Jet, System, Term, UnsupportedError, parameter
from ...rewriter.coefficients import Locus, Reducible
from ...rewriter.limits import checkpoint, refuse_if_huge, report
from ...rewriter.terms import ONE, ZERO, Exponent, as_fraction
from ..framework.cases import on_locus
from .expansion import LOGARITHM, Expander
from .series import Series, TooShortError

MAX_MONOMIALS = 30_000_000
Equations: TypeAlias = Mapping[Jet, Series]


class Expansion(NamedTuple):
    """On a locus of parameter values, the lattice is `system` up to O(h^error).

    The time of the system is h^time times that of the lattice.
    """

    locus: Locus
    system: System
    time: Fraction
    error: Fraction


def continuum_limits(lattice: System, spacing: str, order: int, limited: bool) -> list[Expansion]:
    """The limit through h^order, then that in each case in which a leading order vanishes.

    A parameter may be zero in a case. Cases in which the whole lattice vanishes are left out.
    """
    if not lattice.lattice or not lattice.evolution:
        raise UnsupportedError(
            "a continuum limit is taken of a lattice, such as u_t = u*(u[n+1] - u[n-1]); these "
            "equations are not one"
        )
    if not any(lattice.equations.values()):
        raise UnsupportedError("nothing moves on this lattice, so it has no leading order")
    refuse_if_huge(f"order {order}", _size(lattice, order), MAX_MONOMIALS, limited)
    found: list[Expansion] = []
    names = [name for name in reversed(lattice.parameters) if name != spacing]
    waiting = [Locus.generic(names, ())]
    seen = set(waiting)
    while waiting:
        locus = waiting.pop(0)
        report(f"the limit if {locus}" if locus.codimension else "the limit")
        smaller = []
        try:
            with suppress(ZeroDivisionError):  # the lattice is undefined there
                special = on_locus(lattice, locus)
                if any(special.equations.values()):
                    time, series = _scaled(special, spacing, order)
                    found.append(_expansion(locus, special, series, spacing, time, order))
                    smaller = locus.restrict(_leading_coefficients(series), checkpoint)
        except Reducible as error:
            smaller = [part for p in error.pieces for part in locus.restrict([p], checkpoint)]
        waiting += [each for each in smaller if each not in seen]
        seen.update(smaller)
    if not found:
        raise UnsupportedError(
            f"the lattice is singular where {spacing} tends to 0; rescale the fields"
        )
    return found


def _leading_coefficients(series: Equations) -> list[Coefficient]:
    lowest = min(own.order for own in series.values())
    parts = (own.parts[lowest] for own in series.values() if lowest in own.parts)
    return [value for part in parts for value in as_fraction(part)[0].data.values()]


def _size(lattice: System, order: int) -> int:
    """The products that are formed, if each site of a term is expanded to this order."""
    sites = (len(m.jets()) for right in lattice.equations.values() for m in right.monomials())
    return sum(comb(min(order, 10**4) + count + 2, count + 2) for count in sites)


def _expanded(
    lattice: System, spacing: str, time: Exponent, enough: Callable[[Equations], bool]
) -> Equations:
    """The right sides after the change of time, as series that are just long enough."""
    length = 2
    while True:
        expand = Expander(spacing, length, time)
        with suppress(TooShortError):
            series = {
                leader: expand(right).times(ONE, -time * leader.order[0])
                for leader, right in lattice.equations.items()
                if right
            }
            if enough(series):
                return series
        length += 1 + length // 6


def _balances(leader: Jet, series: Series) -> Iterator[Fraction]:
    """For each term, the power of h in D_t at which it is as large as the time derivative."""
    for power, part in series.parts.items():
        for powers, _ in part.items():
            own = sum(e * g.order[0] for g, e in powers if isinstance(g, Jet))
            own -= dict(powers).get(Coordinate("t"), 0)
            if own < leader.order[0]:
                yield Fraction(power) / (leader.order[0] - own)


def _scaled(lattice: System, spacing: str, order: int) -> tuple[Fraction, Equations]:
    """The slowest time in which no term outgrows the time derivative, and the series in it."""

    def balance(series: Equations) -> Fraction | None:
        return min((b for j, s in series.items() for b in _balances(j, s)), default=None)

    def settled(series: Equations) -> bool:
        time = balance(series)
        if time is None:
            return all(s.parts for s in series.values())
        return all(s.error > max(time, time * j.order[0]) for j, s in series.items())

    time = balance(_expanded(lattice, spacing, 0, settled)) or Fraction(0)
    # One order more tells whether the first that is dropped vanishes, as it does by symmetry.
    series = _expanded(
        lattice,
        spacing,
        time,
        lambda found: all(s.error > _last(s, order) + 1 for s in found.values()),
    )
    if min(s.order for s in series.values()) < 0:
        raise UnsupportedError(
            f"no scale of time gives a finite limit as {spacing} tends to 0; rescale the fields"
        )
    return time, series


def _last(series: Series, order: int) -> Exponent:
    """The highest power that is kept: an equation keeps its first term in any case."""
    return max(order, series.order)


def _expansion(
    locus: Locus, lattice: System, series: Equations, spacing: str, time: Fraction, order: int
) -> Expansion:
    step = Term.constant(parameter(spacing))
    equations = dict.fromkeys(lattice.equations, ZERO)
    errors = []
    for leader, own in series.items():
        last = _last(own, order)
        errors.append(min([own.error, *(power for power in own.parts if power > last)]))
        kept = Term.sum(part * step**power for power, part in own.parts.items() if power <= last)
        equations[leader] = kept.substitute({}, locus.lift)
    if any(LOGARITHM in right.variables() for right in equations.values()):
        raise UnsupportedError(
            f"the expansion holds log({spacing}), which has no limit; rescale the fields"
        )
    return Expansion(locus, System(equations, "x"), time, Fraction(min(errors)))
