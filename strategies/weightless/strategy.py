"""The method of undetermined functions, for evolution PDEs with fields of weight zero."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from ...rewriter import InputError, Term, UnsupportedError
from ..framework import Plan, Problem, Task
from ..polynomial.monomials import refuse_if_huge
from ..scaling import find_scaling
from .by_order import plan_by_order, searches_by_order
from .candidates import Candidates
from .densities import find_laws

MAX_MONOMIALS = 20_000
# A search without bounds stops at this many laws, or at a rank with more monomials than this.
ENOUGH = 5
QUICK_MONOMIALS = 40
QUICK_RANKS = 12
FURTHER = "No bound was given, so the search ended with {scope}. To go further, give --max-rank."


class UndeterminedFunctions:
    """Densities whose coefficients are unknown functions of the fields of weight zero.

    After Adams and Hereman. The functions obey a linear differential system, which is solved.
    A search by order needs no weights: the functions are of the fields and first derivatives.

    >>> import conslaw
    >>> conslaw.parse("u_t = u_2x + u_x^2/2").laws(rank=0, strategy="functions")[0].density
    exp(u/2)
    """

    name = "functions"

    def plan(self, problem: Problem) -> Plan:
        system, bounds = problem.system, problem.bounds
        if system.lattice or not system.evolution:
            raise UnsupportedError(
                f"the strategy {self.name} needs PDEs solved for pure time derivatives; leave out "
                "--strategy, and conslaw picks one that applies"
            )
        if bounds.max_shift is not None:
            raise InputError(
                "--max-shift is for lattices; for a PDE give --max-rank or --max-order"
            )
        if searches_by_order(problem):
            return plan_by_order(problem)
        scaling = find_scaling(system, problem.weights)
        if negative := [state for state in system.states if scaling.of(state) < 0]:
            raise UnsupportedError(
                f"{Term.of(negative[0])} has a negative weight, so a rank holds infinitely many "
                "monomials; give another --weight, or --max-degree with --max-order"
            )
        candidates = Candidates(system, bounds, scaling)
        ranks = _quick_ranks(candidates) if bounds.automatic else _wanted_ranks(problem, candidates)

        def tasks() -> Iterator[Task]:
            for rank in ranks:
                held = [rank] if scaling.uniform else candidates.ranks(rank)[::-1]
                monomials = [m for each in held for m in reversed(candidates.monomials(each))]
                run = partial(find_laws, monomials, candidates.variables, scaling, rank)
                yield Task(f"rank {rank}", run, rank)

        enough, further = (ENOUGH, FURTHER) if bounds.automatic else (None, "")
        searched = _describe(problem, candidates)
        return Plan(tasks(), searched, scaling, scaling.remarks(), enough, further)


def _wanted_ranks(problem: Problem, candidates: Candidates) -> list[Fraction]:
    bounds, ansatz = problem.bounds, candidates.ansatz
    top = bounds.top_rank
    if top is None:
        if bounds.max_degree is None or bounds.max_order is None:
            raise InputError(
                "the search needs a bound on the rank, or on both degree and order; give "
                "--max-rank, or --max-degree with --max-order"
            )
        steepest = max(candidates.scaling.axes[axis] for axis in ansatz.axes)
        heaviest = max(map(candidates.scaling.of, problem.system.states))
        top = bounds.max_degree * (heaviest + steepest * bounds.max_order)
    size, at_least = ansatz.size(top)
    if bounds.max_degree is not None and bounds.max_order is not None:
        size = min(size, ansatz.size_by_degree())
    refuse_if_huge(
        f"rank {top}", size, MAX_MONOMIALS, problem.limited, "over" if at_least else "about"
    )
    ranks = candidates.ranks(top)
    if ranks and bounds.rank is None:
        return ranks
    if top in ranks:
        return [top]
    above = [rank for rank in candidates.ranks(max(top, Fraction(0)) + 2) if rank > top]
    raise InputError(
        f"no monomial has rank {top}{'' if bounds.rank is not None else ' or less'}; try "
        + " or ".join(map(str, [*ranks[-1:], *above[:1]]))
    )


def _quick_ranks(candidates: Candidates) -> list[Fraction]:
    """The first ranks, as far as a search takes seconds."""
    ansatz = candidates.ansatz
    heaviest = max(Fraction(1), *map(candidates.scaling.of, ansatz.system.states))
    budget = QUICK_MONOMIALS // (2 if ansatz.system.parameters else 1)
    ranks = candidates.ranks(4 * heaviest + 4)[:QUICK_RANKS]
    return [rank for rank in ranks if rank <= 2 * heaviest or ansatz.size(rank)[0] <= budget]


def _describe(problem: Problem, candidates: Candidates) -> str:
    system, bounds = problem.system, problem.bounds
    heavy = [str(Term.of(state)) for state in system.states if state not in candidates.variables]
    text = "polynomials in " + (f"{', '.join(heavy)} and " if heavy else "") + "the derivatives"
    if bounds.max_degree is not None:
        text += f", of degree at most {bounds.max_degree}"
    if bounds.max_order is not None:
        text += f", of order at most {bounds.max_order}"
    if bounds.explicit:
        text += f", with {', '.join('t' + system.axes)} to degree {bounds.explicit}"
    if candidates.variables:
        names = ", ".join(str(Term.of(variable)) for variable in candidates.variables)
        text += f", whose coefficients are any functions of {names}"
    return text
