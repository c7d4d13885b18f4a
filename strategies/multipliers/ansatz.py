"""From the bounds on the density to the blocks of the determining equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import comb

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
    Grader,
    degree_of,
    equations_of,
    integrations,
    jets_within,
    lag,
    nonlinearity,
    order_of,
    prefactors,
    space_order,
)
from .determining import Block

# A density may hold one time derivative more than initial values do, and a multiplier two.
DENSITY_LAG, MULTIPLIER_LAG = 1, 2
# With more jets or a higher degree than this, even counting the monomials is slow.
MAX_COUNTED = 2000


class MultiplierAnsatz:
    """The densities within the bounds, and a class of multipliers for them.

    The methods take a rank, or None for the bounds on degree and order. For evolution and
    light-cone equations the class is `complete`, as a multiplier is its density's Euler image.
    """

    def __init__(self, problem: Problem, scaling: Scaling | None) -> None:
        self.system, self.bounds, self.scaling = problem.system, problem.bounds, scaling
        self.plain = Ansatz(self.system, self.bounds, scaling)
        self.complete = self.system.evolution or self.system.light_cone
        self.grader = Grader(find_gradings(self.system))
        self.ranker = Grader([scaling] if scaling else [])
        self.expressions = {e: e.expression(self.system) for e in equations_of(self.system)}
        self.excess = nonlinearity(self.system) - 1
        self.integrations = integrations(self.system)
        self.explicit = self.bounds.explicit + max(self.integrations) + self.system.explicit

    def size(self, rank: Fraction | None) -> int:
        """An estimate of the number of monomials."""
        bounds, axes = self.bounds, len(self.system.axes)
        plain = self.plain.size_by_degree() if rank is None else self.plain.size(rank)[0]
        if self.complete and bounds.max_degree is not None and bounds.max_order is not None:
            return min(plain, self.plain.size_by_degree())
        if self.complete or plain > MAX_COUNTED**2:
            return plain
        if rank is None and (length := comb(self._order + axes, axes) + self._degree) > MAX_COUNTED:
            return max(plain, length**2)
        return plain + self._multipliers(rank).size() * len(self.expressions)

    def multipliers_in_words(self, by_rank: bool) -> str:
        """The class of the multipliers, if it is not complete."""
        if by_rank:
            text = "of weight at most the rank"
            if self._spare:
                text += f" {'plus' if self._spare > 0 else 'minus'} {abs(self._spare)}"
            if self.scaling and self.scaling.axes["t"] < 0:
                text += " (a jet without positive weight counts as the lightest field)"
        else:
            text = f"of degree at most {self._degree} and order at most {self._order} in space"
        text += (
            f", with up to {MULTIPLIER_LAG} further time derivatives that the equations leave free"
        )
        if self.excess and not by_rank:
            text += f" (each adds {self.excess} to the degree)"
        return text + (f" and coordinates to degree {self.explicit}" if self.explicit else "")

    @property
    def _degree(self) -> int:
        assert self.bounds.max_degree is not None
        return self.bounds.max_degree - 1 + self.excess

    @property
    def _order(self) -> int:
        assert self.bounds.max_order is not None
        image = 2 * self.bounds.max_order - min(self.integrations)
        return max(image, order_of(self.expressions.values()) - 1)

    @property
    def _spare(self) -> Fraction:
        """By how much a multiplier may outweigh its density."""
        scaling = self.scaling
        assert scaling is not None
        time = scaling.axes["t"]
        if scaling.uniform:
            return time - min(scaling.rank(part) for part in self.expressions.values())
        # The top terms may cancel in the product with the equations.
        return max(time, Fraction(0)) - min(scaling.fields.values())

    def _multipliers(self, rank: Fraction | None) -> Family:
        system = self.system
        in_time = self.bounds.explicit + system.explicit
        factors = prefactors(system, self.explicit, in_time)
        if rank is not None:
            return self._by_weight(MULTIPLIER_LAG, rank + self._spare, factors)
        jets = jets_within(system, MULTIPLIER_LAG, space_order, self._order)
        costs = {jet: Fraction(1 + self.excess * lag(system, jet)) for jet in jets}
        return Family(costs, dict.fromkeys(factors, Fraction(self._degree)))

    def _by_weight(self, max_lag: int, weight: Fraction, factors: Sequence[Powers]) -> Family:
        scaling = self.scaling
        assert scaling is not None
        budgets = {powers: weight - scaling.of_powers(powers) for powers in factors}
        top = max(budgets.values())
        # A jet without positive weight could stand in any power, so it costs as the lightest field.
        least = min(scaling.fields.values())
        jets = jets_within(self.system, max_lag, scaling.of, top)
        return Family({j: scaling.of(j) if scaling.of(j) > 0 else least for j in jets}, budgets)

    def _order_with_lag(self, jet: Jet) -> int:
        return space_order(jet) + lag(self.system, jet)

    def _timed_densities(self, rank: Fraction | None) -> list[Term]:
        """A basis, modulo exact terms, of the monomials with a further time derivative."""
        system, degree, order = self.system, self.bounds.max_degree, self.bounds.max_order
        if rank is None:
            assert degree is not None and order is not None
            jets = jets_within(system, DENSITY_LAG, self._order_with_lag, order)
            budgets = dict.fromkeys(self.plain.prefactors, Fraction(degree))
            family = Family(dict.fromkeys(jets, Fraction(1)), budgets)
        else:
            family = self._by_weight(DENSITY_LAG, rank, self.plain.prefactors)
        if rank is not None and self.scaling and self.scaling.uniform:
            listed = family.monomials(self.ranker, [(rank,)])
        else:
            listed = family.monomials(Grader(), [()])
        monomials = [
            monomial
            for monomial in listed
            if any(lag(system, jet) for jet in monomial.jets())
            and (order is None or max(map(self._order_with_lag, monomial.jets())) <= order)
            and (degree is None or degree_of([monomial]) <= degree)
        ]
        monomials.sort(key=lambda monomial: max(map(self._order_with_lag, monomial.jets())))
        with recording(None):
            chosen = independent(coordinates(modulo_exact(monomials, system.axes)))
        return [monomials[index] for index in chosen]

    def _densities(self, rank: Fraction | None) -> list[Term]:
        """The monomials, those to be avoided last: with a time derivative, then the heaviest."""
        if rank is None:
            layout, packed = self.plain.by_degree()
        else:
            uniform = self.scaling is not None and self.scaling.uniform
            layout, packed = self.plain.by_rank([rank] if uniform else self.plain.ranks(rank))
        plain = [Term(layout, {monomial: 1}) for monomial in sorted(packed)]
        parts = [plain] if self.complete else [plain, self._timed_densities(rank)]
        return [monomial for part in parts for monomial in sorted(part, key=self.ranker)]

    def blocks(self, rank: Fraction | None) -> list[Block]:
        """The candidates, split by the scaling symmetries."""
        grader, groups = self.grader, defaultdict[Grade, list[Term]](list)
        time = [grading.axes["t"] for grading in grader.gradings]
        for density in self._densities(rank):
            groups[tuple(map(Fraction.__add__, grader(density), time))].append(density)
        blocks = {
            grade: Block(self._euler_images(densities) if self.complete else [], densities)
            for grade, densities in groups.items()
            if rank is None or (rank,) in map(self.ranker, densities)
        }
        if not self.complete:
            family = self._multipliers(rank)
            for equation, expression in self.expressions.items():
                own = grader(expression)
                for monomial in family.multipliers(expression, grader, blocks):
                    grade = tuple(map(Fraction.__add__, own, grader(monomial)))
                    blocks[grade].multipliers.append((equation, monomial))
        return [block for block in blocks.values() if block.multipliers]

    def _euler_images(self, densities: Sequence[Term]) -> list[tuple[Equation, Term]]:
        images = termwise(partial(multiplier_of, self.system, flux={}), densities)
        pairs = (
            (Equation(field), monomial)
            for image in images
            for field, part in image.items()
            for monomial in part.monomials()
        )
        return list(dict.fromkeys(pairs))
