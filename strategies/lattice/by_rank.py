"""The polynomial laws of one rank on a lattice, where nothing bounds their span in advance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import ceil

from ...rewriter import Jet, System, Term
from ...rewriter.linear import coordinates, nullspace
from ...rewriter.rules import Run, canonical_shift
from ...rewriter.terms import ZERO, over_common_denominator, polynomial_part
from ..framework import Bounds, Outcome, Status, conserved_monomials
from ..polynomial.ansatz import Ansatz, blocks
from ..polynomial.basis import short_laws
from ..polynomial.monomials import Monomials
from ..scaling import Scaling
from .descent import Descent
from .edges import LEFT, RIGHT, Edges, inverse
from .leading import entries, leading_hessians, widened

# How many monomials a search may list when the leading terms are not determined.
MAX_LISTED = 25_000
MAX_LISTED_WITH_PARAMETERS = 4_000
MAX_DERIVED = 200_000


def laws_of_rank(bounds: Bounds, scaling: Scaling, rank: Fraction, system: System) -> Outcome:
    """By descent from the leading terms if the edges determine those, or else span by span."""
    edges = Edges(system)
    plain = system.polynomial and not (system.explicit or bounds.explicit)
    plain = plain and all(set(right.layout.roots) <= {1} for right in system.equations.values())
    sides = [side for side in (LEFT, RIGHT) if edges.reach[side] == edges.step]
    if plain and all(map(edges.regular, sides)):
        return _by_descent(bounds, scaling, rank, system, edges)
    return _by_listing(bounds, scaling, rank, system, edges)


def _customary_level(edges: Edges, scaling: Scaling, rank: Fraction) -> Fraction:
    """A level beyond any that time derivatives of the narrow monomials reach within a rank."""
    time = scaling.axes["t"]
    return edges.narrow + edges.step * max(1, ceil(rank / time if time > 0 else rank))


def _by_descent(
    bounds: Bounds, scaling: Scaling, rank: Fraction, system: System, edges: Edges
) -> Outcome:
    leading, limit = _leading_terms(edges, scaling, rank)
    descent = Descent(edges, max([edges.narrow, *leading]))
    layout = descent.layout
    weigh, parts = scaling.packed(layout)
    top = rank * parts

    def fits(monomial: int) -> bool:
        degree = bounds.max_degree
        if degree is not None and sum(layout.digits(monomial)) > degree:
            return False
        return weigh(monomial) == top if scaling.uniform else weigh(monomial) <= top

    def packed(term: Term) -> list[int]:
        monomials = term.packed(layout)
        return [
            descent.canonical(m) for m in monomials if not m & layout.bias and m > 0 and fits(m)
        ]

    seeds = {level: [m for term in terms for m in packed(term)] for level, terms in leading.items()}
    # Corrections of a uniform system have the rank of what they correct.
    trusting = scaling.uniform and bounds.max_degree is None
    allowed: Callable[[int], bool] = bool if trusting else fits
    narrow = [m for m in _narrow(descent, bounds, scaling, rank, system) if fits(m)]
    densities = descent.densities(
        {k: found for k, found in seeds.items() if found}, narrow, allowed
    )
    laws = short_laws(layout, densities, scaling, rank)
    if limit is None:
        return Outcome(laws)
    offsets = [edges.offsets[RIGHT].values(), edges.offsets[LEFT].values()]
    span = int(limit - max(offsets[0]) + min(offsets[1]))
    return Outcome(laws, Status.CLASS, _within(span), {"max_shift": span})


def _within(span: int) -> str:
    return f"densities that span at most {span} shifts"


def _narrow(
    descent: Descent, bounds: Bounds, scaling: Scaling, rank: Fraction, system: System
) -> list[int]:
    """Every monomial of the rank, or below it if the weights are not uniform, that is narrow."""
    edges, found = descent.edges, set[int]()
    ranks = [rank] if scaling.uniform else Ansatz(system, bounds, scaling).ranks(rank)
    for start in edges.classes(LEFT):
        jets = [
            jet
            for state in edges.states
            for site in range(-descent.last_site, descent.last_site + 1)
            if start <= edges.position(jet := state.along("n", site), LEFT)
            and edges.position(jet, RIGHT) <= start + edges.narrow
        ]
        lowest = min(jet.shift for jet in jets)
        moved = {jet.along("n", -lowest): scaling.of(jet) for jet in jets}
        monomials = Monomials(descent.layout, moved)
        found.update(descent.canonical(m) for weight in ranks for m in monomials.all(weight))
    return sorted(found)


def _leading_terms(
    edges: Edges, scaling: Scaling, rank: Fraction
) -> tuple[dict[Fraction, list[Term]], Fraction | None]:
    """By level, terms that hold every monomial of a leading term within the rank.

    The second value is the highest level searched, or None if no higher one can occur.
    """
    found: dict[Fraction, list[Term]] = {}
    if edges.reach[LEFT] != edges.reach[RIGHT]:
        return found, None
    limit = None
    for level in edges.levels(edges.narrow, edges.narrow + edges.step):
        hessians = leading_hessians(edges, level)
        if hessians and limit is None and not _rank_grows(edges, scaling):
            limit = _customary_level(edges, scaling, rank)
        while hessians and (limit is None or level <= limit):
            terms = _within_rank([entries(edges, level, h) for h in hessians], scaling, rank)
            if terms is None and limit is None:
                break
            found[level] = terms or []
            hessians, level = [widened(edges, level, h) for h in hessians], level + edges.step
    return found, limit


def _within_rank(
    solutions: list[dict[tuple[Jet, Jet], Term]], scaling: Scaling, rank: Fraction
) -> list[Term] | None:
    """The polynomial parts of the leading terms within a rank; None if all are heavier."""
    keys = sorted({key for solution in solutions for key in solution})
    products = [s.get(k, ZERO) * Term.of(k[0]) * Term.of(k[1]) for s in solutions for k in keys]
    numerators, denominator = over_common_denominator(products)
    rows = [numerators[start : start + len(keys)] for start in range(0, len(products), len(keys))]
    top = rank + scaling.rank(denominator)
    heavy = [dict(enumerate(_part(t, scaling, lambda w: w > top) for t in row)) for row in rows]
    light = nullspace(coordinates(heavy))
    if not light:
        return None
    return [
        polynomial_part(Term.sum(rows[index][k] * c for index, c in relation.items()), denominator)
        for relation in light
        for k in range(len(keys))
    ]


def _part(term: Term, scaling: Scaling, wanted: Callable[[Fraction], bool]) -> Term:
    weigh, parts = scaling.packed(term.layout)
    return Term(
        term.layout, {m: c for m, c in term.data.items() if wanted(Fraction(weigh(m), parts))}
    )


def _rank_grows(edges: Edges, scaling: Scaling) -> bool:
    """Whether each step adds the weight of D_t to the rank of every leading term."""

    def top_part(inner: Jet, outer: Jet) -> Term:
        weight = scaling.of(inner.along("t")) - scaling.of(outer)
        return _part(edges.slope(inner, outer), scaling, weight.__eq__)

    matrices = (
        [
            [top_part(a, b) for b in edges.jets_at(p + edges.step, RIGHT)]
            for a in edges.jets_at(p, RIGHT)
        ]
        for p in edges.classes(RIGHT)
    )
    return scaling.axes["t"] > 0 and all(inverse(matrix) is not None for matrix in matrices)


def _by_listing(
    bounds: Bounds, scaling: Scaling, rank: Fraction, system: System, edges: Edges
) -> Outcome:
    """Every monomial up to the widest span that is affordable, and beyond it the likely ones."""
    offsets = [p for side in edges.offsets.values() for p in side.values()]
    wanted = ceil(_customary_level(edges, scaling, rank) + max(offsets) - min(offsets))
    budget = MAX_LISTED_WITH_PARAMETERS if system.parameters else MAX_LISTED

    def ansatz(span: int) -> Ansatz:
        return Ansatz(system, replace(bounds, max_shift=span), scaling, range(span + 1))

    span = 0
    while span < wanted and ansatz(span + 1).size(rank)[0] - ansatz(span).size(rank)[0] <= budget:
        span += 1
    listing = ansatz(span)
    layout, monomials = listing.by_rank([rank] if scaling.uniform else listing.ranks(rank))
    candidates = Term(layout, dict.fromkeys(monomials, 1))
    detail = _within(span)
    if span < wanted and system.polynomial and not bounds.explicit and scaling.axes["t"] > 0:
        derived = _derived(system, ansatz(min(span, ceil(edges.narrow))), scaling, rank)
        candidates += derived
        if derived:
            detail += ", or whose wider monomials arise in time derivatives of narrow ones"
    layout = candidates.layout
    weigh, parts = scaling.packed(layout)
    densities = [
        density
        for block in blocks(layout, sorted(candidates.data), scaling.gradings)
        if int(rank * parts) in map(weigh, block)
        for density in conserved_monomials(system, layout, block)
    ]
    return Outcome(
        short_laws(layout, densities, scaling, rank), Status.CLASS, detail, {"max_shift": span}
    )


def _derived(system: System, seeds: Ansatz, scaling: Scaling, rank: Fraction) -> Term:
    """The monomials met in repeated time derivatives of the seeds, before any of them cancel."""
    positive = System(
        {j: Term(t.layout, dict.fromkeys(t.data, 1)) for j, t in system.equations.items()}, "n"
    )
    time, met = scaling.axes["t"], ZERO
    for steps in range(ceil(rank / time) - 1, -1, -1):
        met = Run(positive.derivative(met), positive, keeps_flux=False).apply(canonical_shift).term
        own = rank - steps * time
        if ranks := [r for r in seeds.ranks(own) if r == own or not scaling.uniform]:
            layout, monomials = seeds.by_rank(ranks)
            met += Term(layout, dict.fromkeys(monomials, 1))
        met = Term(met.layout, {m: 1 for m in met.data if m})
        if len(met) > MAX_DERIVED:
            return ZERO
    if seeds.bounds.max_degree is not None:
        top, digits = seeds.bounds.max_degree, met.layout.digits
        met = Term(met.layout, {m: 1 for m in met.data if sum(digits(m)) <= top})
    return met
