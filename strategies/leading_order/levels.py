"""The descent from the leading terms of one level, through their corrections, to densities.

Above the floor, each correction solves the leading-term equation with the terms left to cancel as
its right side. A solution without a right side is a free constant, and is carried along unless it
is known to lead to a density of its own. What is left at the floor goes to the one-site equation
if that covers it, and else to the stated classes.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from math import ceil

from ...rewriter import Jet, System
from ...rewriter.limits import checkpoint
from ...rewriter.linear import (
    Assumptions,
    assume_not_all_zero,
    independent,
    recording,
)
from ...rewriter.linear.assumptions import current_nonzero, is_recording
from ..framework import Status
from ..lattice.edges import LEFT, RIGHT, Edges
from ..lattice.leading import NoRegularPointError, Orbit
from .blocks import Block, components
from .families import Families, Window
from .hessians import (
    IntegralError,
    compatible,
    floor_level,
    integrated,
    level_of,
    potential,
    second_derivative,
    widest_jet,
)
from .notes import Derivation, Reason
from .one_site import Cell
from .partials import Partial, combination, factors_up_to

# The level under which the parts at the floor or below are filed.
BASE = Fraction(-1)


class Levels:
    """The derivations of one system. Each is made once, and states its assumptions on every use."""

    def __init__(self, system: System, explicit: int) -> None:
        self.system, self.explicit, self.edges = system, explicit, Edges(system)
        self.factors = factors_up_to(explicit)
        self.families = Families(system, self.edges, self.factors)
        self.floor = floor_level(self.edges)
        self._made: dict[Hashable, tuple[Derivation, Assumptions]] = {}

    def side(self) -> int | None:
        """A side from which the leading-term equation can be solved, if there is one."""
        if self.system.explicit:
            return None
        return next(filter(self.edges.regular, (LEFT, RIGHT)), None)

    def _pairs(self, distance: int) -> list[tuple[Jet, Jet]]:
        states = self.edges.states
        return [(a, b.along("n", distance)) for a, b in product(states, states)]

    def of_pairs(self, distance: int) -> list[Fraction]:
        """The levels of the pairs of jets that are some sites apart."""
        return [level_of(self.edges, *pair) for pair in self._pairs(distance)]

    def _once(self, key: Hashable, make: Callable[[], Derivation]) -> Derivation:
        if key not in self._made:
            record = Assumptions(current_nonzero())
            with recording(record if is_recording() else None):
                self._made[key] = make(), record
        derivation, record = self._made[key]
        for coefficients in record.sets:
            assume_not_all_zero(coefficients)
        return derivation

    def within_span(self, span: int) -> Derivation:
        """The densities on some sites, without the leading-term equation."""
        states = self.edges.states
        window = Window(tuple(s.along("n", k) for k in range(span + 1) for s in states), states)
        return self._once(("span", span), partial(self._base, [window], states, not span))

    def narrow(self) -> Derivation:
        """The densities at the floor or below."""
        cell = self._cell
        if cell == self.edges.states:
            return self.within_span(0)
        jets = cell or self.edges.states
        return self._once(BASE, partial(self._base, self._windows, jets, bool(cell)))

    def at(self, level: Fraction) -> Derivation:
        """The densities whose leading term has a level above the floor."""
        return self._once(level, partial(self._descend, level))

    @cached_property
    def _windows(self) -> list[Window]:
        edges = self.edges
        windows, extent = [], max(self.floor, widest_jet(edges))
        for start in edges.classes(LEFT):
            jets = [
                jet
                for first in self._staggered(start)
                for k in range(ceil(extent) + 1)
                if edges.position(jet := first.along("n", k), RIGHT) <= start + extent
            ]
            windows.append(Window(tuple(jets), tuple(edges.jets_at(start, LEFT))))
        return windows

    def _staggered(self, start: Fraction) -> tuple[Jet, ...]:
        """The first jet of each state whose left edge is not before a position."""
        offsets = self.edges.offsets[LEFT]
        return tuple(state.along("n", ceil(start - offsets[state])) for state in self.edges.states)

    @cached_property
    def _cell(self) -> tuple[Jet, ...] | None:
        """A cell, if there is one, of which every density at the floor or below is a function."""
        edges = self.edges
        offsets = [p for side in edges.offsets.values() for p in side.values()]
        distances = range(ceil(self.floor + max(offsets) - min(offsets)) + 1)
        pairs = [p for d in distances for p in self._pairs(d) if level_of(edges, *p) <= self.floor]
        for jets in (edges.states, *map(self._staggered, edges.classes(LEFT))):
            site = {jet.base: jet.shift for jet in jets}
            if all(site[b.base] - site[a] == b.shift for a, b in pairs):
                return jets
        return None

    def _descend(self, top: Fraction) -> Derivation:
        side, edges = self.side(), self.edges
        assert side is not None
        so_far = Derivation(self.system, top, Reason.EXHAUSTED)
        if edges.reach[LEFT] != edges.reach[RIGHT]:
            return replace(so_far, reason=Reason.UNEQUAL_REACH)
        partials: list[Partial] = []
        try:
            for block in components(edges, side, [top], self.explicit):
                partials = self._corrected(partials, block, side, free=True)
            if not partials:
                return replace(so_far, reason=Reason.NO_LEADING_TERM)
            partials = [p._replace(seeds={k: 1}) for k, p in enumerate(partials)]
            so_far = replace(so_far, leading=len(partials))
            lower = edges.levels(self.floor, top)[:-1]
            for block in components(edges, side, lower, self.explicit):
                own = self.at(block.level)
                free = len(own.laws) < own.leading or own.status != Status.COMPLETE
                following = self._corrected(partials, block, side, free)
                if free and block.level not in so_far.constants:
                    so_far = replace(so_far, constants=(*so_far.constants, block.level))
                so_far, partials = _with_losses(so_far, partials, following, block.level), following
                if not any(p.seeds for p in partials):
                    return so_far
        except (IntegralError, NoRegularPointError) as error:
            return replace(
                so_far, reason=Reason.UNFINISHED, status=Status.PARTIAL, detail=str(error)
            )
        cell = self._cell
        end = self._base(self._windows, cell or edges.states, bool(cell), partials)
        so_far = replace(so_far, laws=tuple(_leading(end.laws)))
        if len(so_far.laws) == len(_leading(partials)):
            return so_far
        so_far = _with_losses(so_far, partials, end.laws, None)
        reason = Reason.OBSTRUCTION if end.status == Status.COMPLETE else end.reason
        return replace(so_far, reason=reason, status=end.status, detail=end.detail)

    def _corrected(
        self, partials: list[Partial], block: Block, side: int, free: bool
    ) -> list[Partial]:
        """The combinations, with a block of corrections, that leave no terms for that block."""
        checkpoint()
        orbit = Orbit(self.edges, block.level, block.edge, side)
        sources = [
            orbit.known(partial(second_derivative, block.factor.cofactor(p.rate))) for p in partials
        ]
        active = [k for k, known in enumerate(sources) if any(any(map(any, g)) for g in known)]
        following = [p for k, p in enumerate(partials) if k not in active]
        if not (active or free):
            return following
        for recipe, hessian in compatible(orbit, orbit.solve([sources[k] for k in active])):
            if recipe or free:
                correction = integrated(orbit, hessian) * block.factor.term
                start = combination({active[k]: c for k, c in recipe.items()}, partials)
                following.append(start.corrected(self.system, block.level, correction))
        return following

    def _base(
        self,
        windows: Sequence[Window],
        jets: Sequence[Jet],
        exact: bool,
        partials: Sequence[Partial] = (),
    ) -> Derivation:
        """Complete some partial solutions, or with none, find the densities on the windows.

        With `exact`, the cell of `jets` covers the windows.
        """
        system, trouble = self.system, ""
        laws: list[Partial] = []
        cell = Cell(system, jets)
        solvable = not (system.explicit and self.explicit)
        if solvable and exact and cell.determined:
            laws, trouble = self._on_cell(cell, partials)
            if not trouble:
                return Derivation(system, None, Reason.ONE_SITE, tuple(laws))
        rates, descriptions = [p.rate for p in partials], []
        for family in self.families.within(windows, rates):
            descriptions.append(family.description)
            for recipe, density in family.solve(system, rates):
                laws.append(combination(recipe, partials).completed(BASE, density))
            # Where an integral was not found, the dearer families will not hold it either.
            if trouble or (partials and len(_leading(laws)) == len(_leading(partials))):
                break
        if trouble:
            ending = Reason.UNFINISHED, Status.PARTIAL, trouble
        else:
            ending = Reason.CLASS, Status.CLASS, "; or ".join(dict.fromkeys(descriptions))
        return Derivation(system, None, ending[0], tuple(laws), status=ending[1], detail=ending[2])

    def _on_cell(self, cell: Cell, given: Sequence[Partial]) -> tuple[list[Partial], str]:
        """The completions by a function of one cell, and why any of them cannot be written."""
        partials, trouble = list(given), ""
        for factor in self.factors:
            following = []
            for recipe, gradient in cell.solve([factor.cofactor(p.rate) for p in partials]):
                start = combination(recipe, partials)
                if given and not (start.seeds or any(factor)):
                    continue
                try:
                    part = potential(((jet,), slope) for jet, slope in gradient.items())
                except IntegralError as error:
                    trouble = trouble or str(error)
                    continue
                if any(factor):
                    following.append(start.corrected(self.system, BASE, part * factor.term))
                else:
                    following.append(start.completed(BASE, part))
            partials = following
        return partials, trouble


def _leading(partials: Sequence[Partial]) -> list[Partial]:
    """Some of the partial solutions, whose leading terms are a basis of those of all."""
    return [partials[index] for index in independent([p.seeds for p in partials])]


def _with_losses(
    so_far: Derivation, before: Sequence[Partial], after: Sequence[Partial], level: Fraction | None
) -> Derivation:
    """The derivation, with a note of the leading terms that did not get through a step."""
    with recording(None):
        chosen = independent([p.seeds for p in (*after, *before)])
    lost = [(before[index - len(after)], level) for index in chosen if index >= len(after)]
    if not lost:
        return so_far
    return replace(so_far, reason=Reason.OBSTRUCTION, failures=(*so_far.failures, *lost))
