"""The plan of a search for symmetries, for each kind of bound."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice, takewhile
from math import ceil, comb

from ...rewriter import InputError, Jet, System, Term, UnsupportedError
from ...rewriter.limits import refuse_if_huge
from ..framework import Bounds, Outcome, Plan, Problem, Status, Task
from ..polynomial.undetermined import ENOUGH, FURTHER, QUICK_RANKS, span_bound
from ..scaling import Scaling, Weights, find_gradings, find_scaling
from .candidates import Candidates, degree_of, free_jets, reach
from .solving import symmetries_among

MAX_CANDIDATES = 300_000
MAX_RANK = 1_000
# A search without bounds passes the rank of the equations while a rank has so few candidates.
QUICK = 600
QUICK_ON_LATTICES = 3_000
QUICK_WITH_PARAMETERS = 60
# Factors fill whatever room there is, so with them every rank is slow.
QUICK_RANKS_WITH_FACTORS = 2


class Symmetries:
    """Generalised symmetries: a combination of candidates that solves the linearised equations.

    After Göktaş and Hereman. The rank of a symmetry is that of its first field's characteristic.
    """

    name = "symmetries"

    def plan(self, problem: Problem) -> Plan:
        system, bounds = problem.system, problem.bounds
        if bounds.max_shift is not None and not system.lattice:
            raise InputError(
                "--max-shift is for lattices; for a PDE give --max-rank or --max-order"
            )
        coordinates = comb(bounds.explicit + len(system.axes) + 1, len(system.axes) + 1)
        refuse_if_huge("--explicit", coordinates, MAX_CANDIDATES // 100, problem.limited)
        if bounds.top_rank is not None:
            return _by_rank(problem, find_scaling(system, problem.weights), bounds.top_rank)
        scaling = None
        with suppress(UnsupportedError):
            scaling = find_scaling(system, problem.weights)
        if bounds.max_degree is not None or scaling is None:
            return _by_degree(problem, scaling)
        return _first_few(problem, scaling) if bounds.automatic else _by_order(problem, scaling)


def _run(
    bounds: Bounds,
    scaling: Scaling | None,
    gradings: Sequence[Weights],
    rank: Fraction | None,
    chosen: str,
    system: System,
) -> Outcome:
    """One task. `chosen` states a bound that conslaw added to those given."""
    candidates = Candidates(system, bounds, scaling, rank)
    found = symmetries_among(system, candidates, gradings, scaling, rank)
    detail = "; ".join(filter(None, (candidates.limitation(), chosen)))
    data = {"max_shift": candidates.window} if system.lattice else {}
    return Outcome(found, Status.CLASS if detail else Status.COMPLETE, detail, data)


def _plan(problem: Problem, scaling: Scaling, ranks: Sequence[Fraction], chosen: str = "") -> Plan:
    run = partial(_run, problem.bounds, scaling, scaling.gradings)
    tasks = [Task(f"rank {rank}", partial(run, rank, chosen), rank) for rank in ranks]
    return Plan(tasks, _describe(problem.system, problem.bounds), scaling, _remarks(scaling))


def _remarks(scaling: Scaling | None) -> list[str]:
    return (
        [text.replace("a law's", "a symmetry's") for text in scaling.remarks()] if scaling else []
    )


def _affordable(problem: Problem, scaling: Scaling, top: Fraction) -> Candidates:
    """The class of a rank. Lower ranks are counted first, as counting a huge one takes long."""
    unit = min(w for w in (*scaling.fields.values(), *scaling.axes.values(), Fraction(1)) if w > 0)
    rank = 8 * unit
    while True:
        candidates = Candidates(problem.system, problem.bounds, scaling, min(rank, top))
        bound = "over" if rank < top else "about"
        refuse_if_huge(f"rank {top}", candidates.size(), MAX_CANDIDATES, problem.limited, bound)
        if rank >= top:
            return candidates
        if rank > MAX_RANK * unit:
            raise UnsupportedError(f"rank {top} is too high to be listed; give a lower one")
        rank *= 2


def _by_rank(problem: Problem, scaling: Scaling, top: Fraction) -> Plan:
    ranks = _affordable(problem, scaling, top).ranks()
    if problem.bounds.rank is None and ranks:
        return _plan(problem, scaling, ranks)
    if top in ranks:
        return _plan(problem, scaling, [top])
    higher = max(top, Fraction(0)) + max(scaling.fields.values()) + 1
    above = [r for r in Candidates(problem.system, Bounds(), scaling, higher).ranks() if r > top]
    weights = ", ".join(f"{field} = {weight}" for field, weight in scaling.fields.items())
    raise InputError(
        f"no characteristic has rank {top}{' or less' * (problem.bounds.rank is None)} with the "
        f"weights {weights}; try rank {' or '.join(map(str, ranks[-1:] + above[:1]))}"
    )


def _own_rank(system: System, scaling: Scaling) -> Fraction:
    """The rank of translation in time, or in space if that is higher."""
    return scaling.fields[system.fields[0]] + max(scaling.axes.values())


def _quick(problem: Problem, scaling: Scaling, needed: Fraction, top: Fraction) -> list[Fraction]:
    """The ranks up to `needed`, and on toward `top` for as long as each is searched quickly."""
    system, bounds = problem.system, problem.bounds
    budget = QUICK_ON_LATTICES if system.lattice else QUICK
    if len(system.parameters) > 1:
        budget = QUICK_WITH_PARAMETERS * budget // QUICK

    def further() -> Iterator[Fraction]:
        reached = needed
        while reached < top:
            ranks = Candidates(system, bounds, scaling, reached + 1).ranks()
            yield from (rank for rank in ranks if reached < rank <= top)
            reached += 1

    def quick(rank: Fraction) -> bool:
        candidates = Candidates(system, bounds, scaling, rank)
        most = max(candidates.room, 2 * QUICK_WITH_PARAMETERS)
        return candidates.size() <= (most if candidates.factors.repeated else budget)

    first = _affordable(problem, scaling, needed)
    most = QUICK_RANKS_WITH_FACTORS if first.factors.repeated else QUICK_RANKS
    return [*first.ranks(), *islice(takewhile(quick, further()), most)]


def _first_few(problem: Problem, scaling: Scaling) -> Plan:
    own = _own_rank(problem.system, scaling)
    ranks = _quick(problem, scaling, own, own + (3 if problem.system.lattice else 10))
    return replace(_plan(problem, scaling, ranks), enough=ENOUGH, further=FURTHER)


def _by_order(problem: Problem, scaling: Scaling) -> Plan:
    """An order alone: the ranks at which a hierarchy reaches that order."""
    system, order = problem.system, span_bound(problem.bounds) or 0
    needed = scaling.fields[system.fields[0]]
    if system.lattice:
        needed += ceil(Fraction(order, reach(system))) * abs(scaling.axes["t"])
    else:
        needed += order * max(scaling.axes[axis] for axis in system.axes)
    ranks = _quick(problem, scaling, needed, needed + max(scaling.fields.values()))
    chosen = f"ranks above {max(ranks, default=needed)} need --max-rank or --max-degree"
    return _plan(problem, scaling, ranks, chosen)


def _by_degree(problem: Problem, scaling: Scaling | None) -> Plan:
    """Degree and order. Without a scaling, those of the equations stand in for missing ones."""
    system, bounds, chosen = problem.system, problem.bounds, ""
    order, remarks = span_bound(bounds), _remarks(scaling)
    flag = "--max-shift" if system.lattice else "--max-order"
    if bounds.max_degree is not None and order is None:
        raise InputError(f"--max-degree needs a second bound; add {flag} or --max-rank")
    if order is None:
        jets = (v for v in system.variables if isinstance(v, Jet))
        order = max(1, *(abs(jet.shift) + sum(jet.order[1:]) for jet in jets))
    if bounds.max_degree is None:
        degrees = (ceil(degree_of(right)) for right in system.equations.values())
        bounds = replace(bounds, max_degree=max([1, *degrees]), max_order=order)
        chosen = f"degree at most {bounds.max_degree}"
        remarks.append(f"There are no ranks. To go further, give --max-degree and {flag}.")
    degree = bounds.max_degree or 0
    scope = f"degree {degree}, {'shift' if system.lattice else 'order'} {order}"
    refuse_if_huge(scope, (degree + 1) * (order + 1), MAX_RANK * 5, problem.limited, "over")
    size = Candidates(system, bounds, scaling, None).size()
    refuse_if_huge(scope, size, MAX_CANDIDATES, problem.limited)
    task = Task(scope, partial(_run, bounds, scaling, find_gradings(system), None, chosen), scope)
    return Plan([task], _describe(system, bounds), scaling, remarks)


def _describe(system: System, bounds: Bounds) -> str:
    bases = [str(Term.of(jet)) for jet in free_jets(system, 0)]
    more = "shifts" if system.lattice else f"derivatives in {', '.join(system.axes)}"
    text = (
        f"characteristics that are polynomials in {', '.join(bases)} and "
        f"{'its' if len(bases) == 1 else 'their'} {more}"
    )
    if bounds.max_degree is not None:
        text += f", of degree at most {bounds.max_degree}"
    if (order := span_bound(bounds)) is not None:
        lattice = f", at the sites n-{order} to n+{order}"
        text += lattice if system.lattice else f", of order at most {order}"
    if bounds.explicit:
        text += f", with {', '.join('t' + system.axes)} to degree {bounds.explicit}"
    return text
