"""From the bounds on the density to the blocks of the determining equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from ...rewriter import Jet, Term
from ...rewriter.linear import coordinates, independent, recording
from ...rewriter.terms import Powers
from ..framework import Problem, modulo_exact, termwise
from ..framework.characteristic import multiplier_of
from ..polynomial.ansatz import Ansatz
from ..scaling import Scaling, find_gradings
from .candidates import (
    Equation,
    Family,
    Grade,
    degree_of,
    equations_of,
    free_jets,
    grade_of,
    integrations,
    lag,
    nonlinearity,
    order_of,
    prefactors,
)
from .determining import Block

# A density may hold one time derivative more than initial values do, and a multiplier two.
DENSITY_LAG, MULTIPLIER_LAG = 1, 2


class MultiplierAnsatz:
    """The densities within the bounds, and a class of multipliers for them.

    The methods take a rank, or None for the bounds on degree and order. For evolution and
    light-cone equations the class is `complete`, as a multiplier is its density's Euler image.
    """

    def __init__(self, problem: Problem, scaling: Scaling | None) -> None:
        self.system, self.bounds, self.scaling = problem.system, problem.bounds, scaling
        self.plain = Ansatz(self.system, self.bounds, scaling)
        self.complete = self.system.evolution or self.system.light_cone
        self.gradings = find_gradings(self.system)
        self.expressions = {e: e.expression(self.system) for e in equations_of(self.system)}
        self.excess = nonlinearity(self.system) - 1
        self.integrations = integrations(self.system)
        self.explicit = self.bounds.explicit + self.integrations
        if self.system.explicit:
            self.explicit += 1

    def size(self, rank: Fraction | None) -> int:
        """An estimate of the number of monomials."""
        plain = self.plain.size_by_degree() if rank is None else self.plain.size(rank)[0]
        if self.complete or plain > 10**7:
            return plain
        return plain + self._multipliers(rank).size() * len(self.expressions)

    def searched(self, rank: Fraction | None) -> str:
        """The class of the multipliers in words, or nothing if it holds them all."""
        if self.complete:
            return ""
        if rank is None:
            text = f"of degree at most {self._degree} and order at most {self._order} in space"
            if self.excess:
                text += f" (a further time derivative adds {self.excess} to the degree)"
        else:
            text = f"of weight at most the rank {'-+'[self._spare >= 0]} {abs(self._spare)}"
        if self.explicit:
            text += f", with coordinates to degree {self.explicit}"
        return (
            f"laws whose multiplier is a polynomial {text}, with at most {MULTIPLIER_LAG} time "
            "derivatives beyond those of the initial values"
        )

    @property
    def _degree(self) -> int:
        assert self.bounds.max_degree is not None
        return self.bounds.max_degree - 1 + self.excess

    @property
    def _order(self) -> int:
        assert self.bounds.max_order is not None
        return max(2 * self.bounds.max_order, order_of(self.expressions.values()) - 1)

    @property
    def _spare(self) -> Fraction:
        """By how much a multiplier may outweigh its density."""
        scaling = self.scaling
        assert scaling is not None
        time = scaling.axes["t"]
        if scaling.uniform:
            return time - min(map(scaling.rank, self.expressions.values()))
        # The top terms may cancel in the product with the equations.
        return max(time, 0) - min(scaling.fields.values())

    def _multipliers(self, rank: Fraction | None) -> Family:
        system = self.system
        in_time = self.bounds.explicit + system.explicit
        factors = prefactors(system, self.explicit, in_time)
        if rank is not None:
            return self._by_weight(MULTIPLIER_LAG, rank + self._spare, factors)
        jets = free_jets(system, MULTIPLIER_LAG, lambda jet: sum(jet.order[1:]) <= self._order)
        costs = {jet: Fraction(1 + self.excess * lag(system, jet)) for jet in jets}
        return Family(costs, dict.fromkeys(factors, Fraction(self._degree)))

    def _by_weight(self, max_lag: int, weight: Fraction, factors: Sequence[Powers]) -> Family:
        scaling = self.scaling
        assert scaling is not None
        budgets = {powers: weight - scaling.of_powers(powers) for powers in factors}
        top = max(budgets.values())
        jets = free_jets(self.system, max_lag, lambda jet: 0 < scaling.of(jet) <= top)
        return Family({jet: scaling.of(jet) for jet in jets}, budgets)

    def _is_within_order(self, jet: Jet) -> bool:
        top = self.bounds.max_order
        return top is None or sum(jet.order[1:]) + lag(self.system, jet) <= top

    def _timed_densities(self, rank: Fraction | None) -> list[Term]:
        """A basis, modulo exact terms, of the monomials with a further time derivative."""
        system, scaling, degree = self.system, self.scaling, self.bounds.max_degree
        if rank is None:
            jets = free_jets(system, DENSITY_LAG, self._is_within_order)
            budgets = dict.fromkeys(self.plain.prefactors, Fraction(degree or 0))
            family = Family(dict.fromkeys(jets, Fraction(1)), budgets)
        else:
            family = self._by_weight(DENSITY_LAG, rank, self.plain.prefactors)
        exact_rank = rank is not None and scaling is not None and scaling.uniform
        listed = family.monomials([scaling], [(rank,)]) if exact_rank else family.monomials()  # type: ignore[list-item]
        monomials = [
            monomial
            for monomial in listed
            if any(lag(system, jet) for jet in monomial.jets())
            and all(map(self._is_within_order, monomial.jets()))
            and (degree is None or degree_of([monomial]) <= degree)
        ]
        with recording(None):
            chosen = independent(coordinates(modulo_exact(monomials, system.axes)))
        return [monomials[index] for index in chosen]

    def _densities(self, rank: Fraction | None) -> list[Term]:
        """The monomials, those to be avoided last: with a time derivative, then the heaviest."""
        scaling = self.scaling
        if rank is None:
            layout, packed = self.plain.by_degree()
        else:
            assert scaling is not None
            ranks = [rank] if scaling.uniform else self.plain.ranks(rank)
            layout, packed = self.plain.by_rank(ranks)
        plain = [Term(layout, {monomial: 1}) for monomial in sorted(packed)]
        parts = [plain] if self.complete else [plain, self._timed_densities(rank)]
        return [m for part in parts for m in (sorted(part, key=scaling.rank) if scaling else part)]

    def blocks(self, rank: Fraction | None) -> list[Block]:
        """The candidates, split by the scaling symmetries."""
        blocks: defaultdict[Grade, Block] = defaultdict(lambda: Block([], []))
        for density in self._densities(rank):
            grade = tuple(grading.rank(density) + grading.axes["t"] for grading in self.gradings)
            blocks[grade].densities.append(density)
        if self.scaling and rank is not None:
            weigh = self.scaling.rank
            kept = {g: b for g, b in blocks.items() if rank in map(weigh, b.densities)}
        else:
            kept = dict(blocks)
        if self.complete:
            return [Block(self._euler_images(b.densities), b.densities) for b in kept.values()]
        family = self._multipliers(rank)
        for equation, expression in self.expressions.items():
            own = grade_of(self.gradings, expression)
            for monomial in family.multipliers(expression, self.gradings, kept):
                grade = tuple(map(Fraction.__add__, own, grade_of(self.gradings, monomial)))
                kept[grade].multipliers.append((equation, monomial))
        return [block for block in kept.values() if block.multipliers]

    def _euler_images(self, densities: Sequence[Term]) -> list[tuple[Equation, Term]]:
        images = termwise(partial(multiplier_of, self.system, flux={}), densities)
        pairs = (
            (Equation(field), monomial)
            for image in images
            for field, part in image.items()
            for monomial in part.monomials()
        )
        return list(dict.fromkeys(pairs))
