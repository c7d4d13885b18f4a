"""The multiplier strategy: its plans by rank, by degree and order, and without bounds."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...rewriter import InputError, System, Term, UnsupportedError
from ...rewriter.limits import refuse_if_huge
from ..framework import Plan, Problem, Task
from ..framework.characteristic import require_pde
from ..polynomial.undetermined import ENOUGH, FURTHER, describe, quick_ranks, remarks
from ..scaling import Scaling, find_scaling
from .ansatz import MultiplierAnsatz
from .candidates import Equation, coordinate_monomials
from .determining import combination, exact_combinations, products, solve_blocks

MAX_MONOMIALS = 300_000
# A search without bounds goes as far as this many monomials, and to these degrees and orders.
QUICK_MONOMIALS = 1000
QUICK_WITH_PARAMETERS = 400
QUICK_BOXES = ((2, 0), (2, 1), (3, 1), (4, 1), (4, 2))
FURTHER_BY_DEGREE = (
    "No bound was given, so the search ended with {scope}. To go further, give --max-degree and "
    "--max-order."
)


class Multipliers:
    """Polynomial multipliers that make the equations a divergence, each with its density and flux.

    After Anco and Bluman, and Wolf. The equations need not be solved for pure time derivatives.
    """

    name = "multipliers"

    def plan(self, problem: Problem) -> Plan:
        system, bounds = problem.system, problem.bounds
        require_pde(system)
        if bounds.max_shift is not None:
            raise InputError(
                "--max-shift is for lattices; for a PDE give --max-rank or --max-order"
            )
        if bounds.top_rank is not None:
            return _plan_by_rank(problem, _positive_scaling(problem))
        if not bounds.automatic:
            return _plan_by_degree(problem)
        with suppress(UnsupportedError):
            return _plan_by_rank(problem, _positive_scaling(problem))
        boxes = [
            replace(problem, bounds=replace(bounds, max_degree=degree, max_order=order))
            for degree, order in QUICK_BOXES
        ]
        quick = [box for box in boxes if MultiplierAnsatz(box, None).size(None) <= _budget(system)]
        return replace(_plan_by_degree([boxes[0], *quick][-1]), further=FURTHER_BY_DEGREE)


def _budget(system: System) -> int:
    return QUICK_WITH_PARAMETERS if system.parameters else QUICK_MONOMIALS


def _positive_scaling(problem: Problem) -> Scaling:
    system = problem.system
    scaling = find_scaling(system, problem.weights)
    if weightless := [state for state in system.states if scaling.of(state) <= 0]:
        raise UnsupportedError(
            f"{Term.of(weightless[0])} has weight {scaling.of(weightless[0])}, so a rank holds "
            "infinitely many monomials; give --max-degree with --max-order, or a positive --weight"
        )
    return scaling


def _task(ansatz: MultiplierAnsatz, scope: str, rank: Fraction | None) -> Task:
    return Task(scope, partial(solve_blocks, ansatz.blocks(rank), ansatz.scaling, rank), scope)


def _plan_by_degree(problem: Problem) -> Plan:
    bounds = problem.bounds
    if bounds.max_degree is None or bounds.max_order is None:
        raise InputError(
            "a polynomial search needs a bound on the rank, or on both degree and order; give "
            "--max-rank, or --max-degree with --max-order"
        )
    scaling = None
    with suppress(UnsupportedError):
        scaling = find_scaling(problem.system, problem.weights)
    ansatz = MultiplierAnsatz(problem, scaling)
    scope = f"degree {bounds.max_degree}, order {bounds.max_order}"
    refuse_if_huge(scope, ansatz.size(None), MAX_MONOMIALS, problem.limited)

    def tasks() -> Iterator[Task]:
        yield _task(ansatz, scope, None)

    return Plan(tasks(), _describe(problem, ansatz), scaling, _remarks(ansatz, None))


def _plan_by_rank(problem: Problem, scaling: Scaling) -> Plan:
    ansatz, top = MultiplierAnsatz(problem, scaling), problem.bounds.top_rank
    if top is None:
        ranks, budget = quick_ranks(ansatz.plain, scaling), _budget(problem.system)
        ranks = [rank for rank in ranks if rank == ranks[0] or ansatz.size(rank) <= budget]
    else:
        refuse_if_huge(f"rank {top}", ansatz.size(top), MAX_MONOMIALS, problem.limited)
        ranks = ansatz.plain.wanted_ranks()
    tasks = (_task(ansatz, f"rank {rank}", rank) for rank in ranks)
    plan = Plan(tasks, _describe(problem, ansatz), scaling, _remarks(ansatz, scaling))
    return replace(plan, enough=ENOUGH, further=FURTHER) if top is None else plan


def _describe(problem: Problem, ansatz: MultiplierAnsatz) -> str:
    if ansatz.complete:
        return describe(problem)
    by_rank = problem.bounds.top_rank is not None or problem.bounds.automatic
    return (
        f"{describe(problem)}, with one further time derivative where needed, such that "
        "D_t density + Div flux = multiplier * equation identically, for a polynomial multiplier "
        + ansatz.multipliers_in_words(by_rank)
    )


def _remarks(ansatz: MultiplierAnsatz, scaling: Scaling | None) -> list[str]:
    found = remarks(ansatz.system, scaling)
    if not ansatz.complete and (constraints := _constraints(ansatz.system, ansatz.explicit)):
        found.append(
            "These multipliers, times any function of t, make the equations a divergence in space "
            f"alone: {'; '.join(constraints)}. Such constraints have the density 0, and are not "
            "listed. Laws may then come in families with an arbitrary function, of which the "
            "members within the bounds are listed; --explicit allows more."
        )
    return found


def _constraints(system: System, degree: int) -> list[str]:
    """The multipliers in the space coordinates alone whose law has no density."""
    monomials = coordinate_monomials(system, degree)
    pairs = [(Equation(field), monomial) for monomial in monomials for field in system.fields]
    found = []
    for solution in exact_combinations(products(system, pairs), system.axes):
        parts = [
            str(combination([m * int(e.field == field) for e, m in pairs], solution))
            for field in system.fields
        ]
        found.append(parts[0] if len(parts) == 1 else f"({', '.join(parts)})")
    return found
