"""The plan of the leading-order strategy, and what it concludes about each span."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ...rewriter import System, Term, UnsupportedError
from ...rewriter.limits import refuse_if_huge
from ...rewriter.linear import Assumptions, recording
from ...rewriter.linear.assumptions import current_nonzero, is_recording
from ..framework import Outcome, Plan, Problem, Status, Task
from ..lattice.edges import LEFT, RIGHT, Edges
from ..polynomial.undetermined import MAX_MONOMIALS, span_bound
from ..scaling import Scaling, find_scaling
from .basis import of_span, short
from .levels import Levels
from .notes import Derivation, Reason, abridged

# A search without bounds stops at this many laws.
ENOUGH = 5
FURTHER = "No bound was given, so the search ended with {scope}. To go further, give --max-shift."
# How much of an obstruction a statement of coverage quotes.
QUOTED_TERMS, QUOTED_CHARACTERS = 4, 100


class LeadingOrder:
    """Densities of a lattice, polynomial or not, from their widest terms down. After Hickman."""

    name = "leading-order"

    def plan(self, problem: Problem) -> Plan:
        system, bounds = problem.system, problem.bounds
        if not (system.lattice and system.evolution):
            raise UnsupportedError(
                f"the strategy {self.name} and --max-shift are for lattices that are solved for "
                "time derivatives; for a PDE give --max-rank, and leave out --strategy"
            )
        if bounds.top_rank is not None or bounds.max_degree is not None:
            raise UnsupportedError(
                f"the strategy {self.name} bounds the span alone; give --max-shift, or use "
                "--strategy undetermined for a rank or a degree"
            )
        edges, widest = Edges(system), span_bound(bounds)
        if widest is None:
            widest = _quick_span(system, edges)
        size = _least_size(edges, widest) * (bounds.explicit + 1) ** 4
        refuse_if_huge(f"span {widest}", size, MAX_MONOMIALS, problem.limited, "possibly")
        scaling = None
        with suppress(UnsupportedError):
            found = find_scaling(system, problem.weights)
            scaling = found if found.uniform and not found.weightless else None
        spans = Spans(bounds.explicit, scaling)
        tasks = (Task(f"span {q}", partial(spans.run, q), q) for q in range(widest + 1))
        states = ", ".join(str(Term.of(state)) for state in system.states)
        searched = f"functions of {states} on neighbouring sites, polynomial or not"
        if bounds.explicit:
            searched += f", with t, n to degree {bounds.explicit}"
        enough, further = (ENOUGH, FURTHER) if bounds.automatic else (None, "")
        return Plan(tasks, searched, scaling, scaling.remarks() if scaling else (), enough, further)


def _quick_span(system: System, edges: Edges) -> int:
    """A few steps, and fewer where the search is by classes or has to split cases."""
    reach = max([1, *(abs(jet.shift) for flow in edges.flows.values() for jet in flow.jets())])
    if Levels(system, 0).side() is None:
        return min(reach + (not system.parameters), 2)
    easy = system.polynomial and len(system.parameters) < 2 and 1 in (reach, len(edges.states))
    return 2 * reach + 1 if easy else reach + 1


def _least_size(edges: Edges, span: int) -> int:
    """The densities of a nonlinear integrable lattice at least double with each step."""
    slopes = (edges.slope(s, jet) for s, flow in edges.flows.items() for jet in flow.jets())
    grows = edges.step and edges.reach[LEFT] == edges.reach[RIGHT] and any(s.jets() for s in slopes)
    return max(span**3, 1 << min(int(span / edges.step), 4000) >> 1 if grows else 0)


class Spans:
    """The tasks of one plan. Wider spans use the derivations that narrower ones have made."""

    def __init__(self, explicit: int, scaling: Scaling | None) -> None:
        self.explicit, self.scaling = explicit, scaling
        self._levels: dict[Hashable, Levels] = {}

    def run(self, span: int, system: System) -> Outcome:
        """The laws that span exactly some shifts, modulo narrower ones."""
        key = system, is_recording(), tuple(name in current_nonzero() for name in system.parameters)
        if key not in self._levels:
            self._levels[key] = Levels(system, self.explicit)
        levels = self._levels[key]
        deciding = _derivations(levels, span)
        found, narrower = of_span(_densities(deciding), span)
        laws = []
        if found:
            # Narrower laws only shorten these, so what they assume does not matter here.
            with recording(Assumptions(current_nonzero()) if is_recording() else None):
                others = _densities(_narrower(levels, span))
            narrower += [t for t in others if all(jet.shift < span for jet in t.jets())]
            laws = short(system, found, narrower, span, self.scaling)
        status = max((d.status for d in deciding), key=list(Status).index)
        detail, data = _conclusion(levels.edges, deciding, status, bool(laws))
        return Outcome(laws, status, detail, {"span": span, **data}, tuple(deciding))


def _derivations(levels: Levels, span: int) -> list[Derivation]:
    """The derivations that can hold a density of a span."""
    if not span or levels.side() is None:
        return [levels.within_span(span)]
    low = min(levels.of_pairs(span))
    every = levels.edges.levels(levels.floor, max(levels.of_pairs(span)))
    narrow = [levels.narrow()] if low <= levels.floor else []
    return narrow + [levels.at(level) for level in every if level >= low]


def _narrower(levels: Levels, span: int) -> list[Derivation]:
    """The derivations of the levels that are too low to decide a span."""
    low = min(levels.of_pairs(span))
    if not span or levels.side() is None or low <= levels.floor:
        return []
    every = levels.edges.levels(levels.floor, low)
    return [levels.narrow(), *(levels.at(level) for level in every if level < low)]


def _densities(derivations: Sequence[Derivation]) -> list[Term]:
    return [density for derivation in derivations for density in derivation.densities]


def _conclusion(
    edges: Edges, derivations: Sequence[Derivation], status: Status, found: bool
) -> tuple[str, dict[str, Any]]:
    """Why a span has no other laws: in words, and as data."""
    reasons = list(dict.fromkeys(d.reason.value for d in derivations))
    data: dict[str, Any] = {"reasons": reasons}
    if left := [term for d in derivations for term in d.obstructions()]:
        data["obstructions"] = list(map(str, left))
    if status != Status.COMPLETE:
        return "; ".join(dict.fromkeys(d.detail for d in derivations if d.status == status)), data
    if found:
        return "", data
    if left:
        quoted = abridged(left[0], QUOTED_TERMS)
        quoted = quoted if len(quoted) <= QUOTED_CHARACTERS else "the terms that --explain shows"
        return f"no correction cancels {quoted}", data
    if any(d.laws for d in derivations):
        data["reasons"] = ["other-span"]
        return "the densities that its leading terms give have another span", data
    if Reason.UNEQUAL_REACH in reasons:
        reach = f"{edges.reach[LEFT]} to the left and {edges.reach[RIGHT]} to the right"
        return f"the equations reach {reach}, so the widest terms cannot cancel", data
    if Reason.NO_LEADING_TERM in reasons:
        return "the leading-term equation has no solution", data
    return "the equation for a density on one site has no solution", data
