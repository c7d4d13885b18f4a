"""The method of undetermined coefficients, for evolution systems, the light cone and lattices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...rewriter import InputError, System, Term, UnsupportedError
from ...rewriter.limits import refuse_if_huge
from ...rewriter.terms import Layout
from ..framework import Bounds, Outcome, Plan, Problem, Task, conserved_monomials
from ..scaling import Scaling, find_gradings, find_scaling
from .ansatz import Ansatz, blocks
from .basis import short_laws

MAX_MONOMIALS = 3_000_000
# Where every candidate gets a full Euler image, or a normal form of its own.
MAX_DENSE_MONOMIALS = 300_000
# A search without bounds stops at this many laws, or at a rank with more monomials than this.
ENOUGH = 5
QUICK_MONOMIALS = 400
QUICK_WITH_PARAMETERS = 60
QUICK_RANKS = 24
FURTHER = "No bound was given, so the search ended with {scope}. To go further, give --max-rank."
QUICK_DEGREE, QUICK_ORDER = 4, 1
FURTHER_DEGREE = FURTHER.replace("--max-rank", "--max-degree and --max-order")


class Undetermined:
    """Polynomial densities: a general combination of monomials, whose coefficients are solved for.

    After Göktaş and Hereman. The monomials are those of each rank, or within a degree and order.
    """

    name = "undetermined"

    def plan(self, problem: Problem) -> Plan:
        system, bounds = problem.system, problem.bounds
        if not (system.evolution or system.light_cone):
            leader = next(j for j in system.equations if j != j.base or not j.order[0])
            raise UnsupportedError(
                f"the strategy {self.name} needs equations solved for pure time derivatives, and "
                f"one is solved for {Term.of(leader)}; use --strategy multipliers"
            )
        if bounds.max_shift is not None and not system.lattice:
            raise InputError(
                "--max-shift is for lattices; for a PDE give --max-rank or --max-order"
            )
        if bounds.top_rank is None and not bounds.automatic:
            return _plan_by_degree(problem)
        try:
            scaling = find_scaling(system, problem.weights)
        except UnsupportedError:
            if not bounds.automatic or problem.weights:
                raise
            quick = replace(bounds, max_degree=QUICK_DEGREE, max_order=QUICK_ORDER)
            return replace(_plan_by_degree(replace(problem, bounds=quick)), further=FURTHER_DEGREE)
        if weightless := [s for s in system.states if not scaling.of(s)]:
            raise UnsupportedError(
                f"{Term.of(weightless[0])} has weight 0, so a rank holds infinitely many monomials"
                + ("; give --max-shift, or" if system.lattice else "; give")
                + " --max-degree with --max-order, or a positive --weight"
            )
        return _plan_by_rank(problem, scaling)


def span_bound(bounds: Bounds) -> int | None:
    """On a lattice, the order of a density is the number of shifts that it spans."""
    return min((b for b in (bounds.max_shift, bounds.max_order) if b is not None), default=None)


def describe(problem: Problem) -> str:
    """The class of polynomial densities that the bounds other than the rank leave."""
    system, bounds = problem.system, problem.bounds
    states = ", ".join(str(Term.of(state)) for state in system.states)
    more = "shifts" if system.lattice else "derivatives"
    text = f"polynomials in {states} and {'its' if len(system.states) == 1 else 'their'} {more}"
    order = span_bound(bounds) if system.lattice else bounds.max_order
    if bounds.max_degree is not None:
        text += f", of degree at most {bounds.max_degree}"
    if order is not None:
        text += (
            f", spanning at most {order} shifts"
            if system.lattice
            else f", of order at most {order}"
        )
    if bounds.explicit:
        text += f", with {', '.join('t' + system.axes)} to degree {bounds.explicit}"
    return text


def _plan_by_degree(problem: Problem) -> Plan:
    system, bounds = problem.system, problem.bounds
    order = span_bound(bounds)
    if bounds.max_degree is None or order is None:
        raise InputError(
            "a polynomial search needs a bound on the rank, or on both degree and order; give "
            "--max-rank, or --max-degree with "
            + ("--max-shift" if system.lattice else "--max-order")
        )
    scaling = None
    with suppress(UnsupportedError):
        scaling = find_scaling(system, problem.weights)
    ansatz = Ansatz(system, bounds, scaling, range(order + 1 if system.lattice else 1))
    scope = f"degree {bounds.max_degree}, {'span' if system.lattice else 'order'} {order}"
    refuse_if_huge(scope, ansatz.size_by_degree(), MAX_DENSE_MONOMIALS, problem.limited)

    def tasks() -> Iterator[Task]:
        layout, monomials = ansatz.by_degree()
        parts = blocks(layout, monomials, find_gradings(system))
        if scaling:
            weigh = scaling.packed(layout)[0]
            parts.sort(key=lambda part: max(map(weigh, part)))
        for index, part in enumerate(parts or [[]]):
            yield Task(scope, partial(solve_block, layout, part, scaling, None), index)

    return Plan(tasks(), describe(problem), scaling, remarks(system, None))


def _plan_by_rank(problem: Problem, scaling: Scaling) -> Plan:
    system, bounds = problem.system, problem.bounds
    span = span_bound(bounds)
    open_span = system.lattice and span is None
    ansatz = Ansatz(system, bounds, scaling, range((span or 0) + 1 if system.lattice else 1))
    if bounds.top_rank is None:
        ranks = quick_ranks(ansatz, scaling)
    else:
        _refuse_huge_rank(problem, ansatz, bounds.top_rank, open_span)
        ranks = ansatz.wanted_ranks()

    def tasks() -> Iterator[Task]:
        for rank in ranks:
            scope = f"rank {rank}"
            if open_span:
                from ..lattice import laws_of_rank

                yield Task(scope, partial(laws_of_rank, bounds, scaling, rank), rank)
                continue
            layout, monomials = ansatz.by_rank([rank] if scaling.uniform else ansatz.ranks(rank))
            several = len(scaling.gradings) > scaling.uniform
            parts = blocks(layout, monomials, scaling.gradings) if several else [monomials]
            weigh, unit = scaling.packed(layout)
            parts = [p for p in parts if p and weigh(p[-1]) == rank * unit]
            for index, part in enumerate(parts or [[]]):
                yield Task(scope, partial(solve_block, layout, part, scaling, rank), (rank, index))

    enough, further = (ENOUGH, FURTHER) if bounds.automatic else (None, "")
    return Plan(tasks(), describe(problem), scaling, remarks(system, scaling), enough, further)


def _refuse_huge_rank(problem: Problem, ansatz: Ansatz, rank: Fraction, open_span: bool) -> None:
    assert ansatz.weights is not None
    size, at_least = ansatz.size(rank)
    limit = MAX_MONOMIALS if len(ansatz.axes) == 1 else MAX_DENSE_MONOMIALS
    if open_span:
        # The densities of integrable lattices at least double with each time derivative.
        steps = int(rank / (ansatz.weights.axes["t"] or 1))
        size, at_least, limit = 1 << max(0, min(steps, 4000) - 1), True, MAX_MONOMIALS
    elif problem.bounds.max_degree is not None and span_bound(problem.bounds) is not None:
        size = min(size, ansatz.size_by_degree())
    refuse_if_huge(f"rank {rank}", size, limit, problem.limited, "over" if at_least else "about")


def quick_ranks(ansatz: Ansatz, scaling: Scaling) -> list[Fraction]:
    """The first ranks, as far as a search takes seconds."""
    system = ansatz.system
    heaviest = max(map(scaling.of, system.states))
    budget = QUICK_WITH_PARAMETERS if len(system.parameters) > 1 else QUICK_MONOMIALS
    top = max(heaviest, 4 * scaling.axes["t"]) if system.lattice else 8 * heaviest + 8
    ranks = ansatz.ranks(top)[:QUICK_RANKS]
    return [rank for rank in ranks if rank <= 2 * heaviest or ansatz.size(rank)[0] <= budget]


def solve_block(
    layout: Layout,
    monomials: Sequence[int],
    scaling: Scaling | None,
    rank: Fraction | None,
    system: System,
) -> Outcome:
    densities = conserved_monomials(system, layout, monomials) if monomials else []
    return Outcome(short_laws(layout, densities, scaling, rank))


def remarks(system: System, scaling: Scaling | None) -> list[str]:
    found = scaling.remarks() if scaling else []
    if system.light_cone:
        found.append("Swapping x and t gives a mirror family of laws, in u_t, u_2t, ...")
    return found
