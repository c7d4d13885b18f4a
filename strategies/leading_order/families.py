"""Stated classes of densities, for the spans that no exact method reaches.

A class is made of what the equations show: their jets and functions, and the irreducible factors
of their right sides and of the slopes of those. A *Darboux polynomial* divides its own time
derivative; its logarithm and its negative powers bring no new denominator into a time derivative.
Those in a product or a ratio of two jets, such as 1 + u[n]*v[n+1], are solved for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, product
from typing import NamedTuple

from ...rewriter import Call, Generator, Jet, System, Term, apply_function
from ...rewriter.calculus import antiderivative
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, nullspace
from ...rewriter.rules import by_lowest_site
from ...rewriter.terms import (
    ZERO,
    Data,
    Layout,
    Powers,
    Variable,
    as_fraction,
    by_power,
    factorise,
    from_powers,
    is_inverse,
    jets_of,
)
from ..framework import modulo_exact, termwise
from ..lattice.edges import Edges
from ..lattice.freezing import assume_defined
from ..scaling import Weights, find_gradings
from .partials import Factor, degree_of, rate_of

# How many products a family may have: polynomial, with negative powers, and with denominators.
POLYNOMIALS, LAURENT, FRACTIONS = 12_000, 2000, 150
# Equations with more terms than this get fewer products, in proportion.
FLOW_TERMS = 4
# So many products may be listed for each one that is kept.
LISTED = 50
# The most denominators in one product.
POLES = 2
# Parameters make a product this many times dearer.
DEARER = 4


class Window(NamedTuple):
    """The jets that a product may hold. It holds one of the `anchors`, which fixes its shift."""

    jets: tuple[Jet, ...]
    anchors: tuple[Jet, ...]

    def is_anchored(self, generator: Generator) -> bool:
        return any(jet in self.anchors for jet in jets_of(generator))


class Family(NamedTuple):
    """Candidates, and in words what they are."""

    members: list[Term]
    description: str

    def solve(self, system: System, rates: Sequence[Term]) -> list[tuple[Data, Term]]:
        """A basis of the pairs of a combination of rates and a density that cancels it.

        If rates are given and none can be cancelled, the list may be empty.
        """
        members, free = self.members, len(self.members)
        if _all_rational(system, members, rates):
            images = _normal_rates(system, members, rates)
        elif rates and _all_rational(system, members, ()) and _keep_functions(rates):
            return []
        else:
            own = termwise(lambda term: {None: system.derivative(term)}, members)
            images = modulo_exact([*(rate.get(None, ZERO) for rate in own), *rates], "n")
        return [
            (
                {k - free: c for k, c in relation.items() if k >= free},
                Term.sum(members[k] * c for k, c in relation.items() if k < free),
            )
            for relation in nullspace(coordinates(images))
        ]


def _all_rational(system: System, members: Sequence[Term], rates: Sequence[Term]) -> bool:
    """Whether the time derivatives are rational in the jets alone, and some are fractions."""
    flows = [*system.equations.values(), *rates]
    if any(term.variables() != term.jets() for term in (*flows, *members)):
        return False
    functions = {call.function for term in members for call in term.calls()}
    own = {call.function for term in flows for call in term.calls()}
    return own <= {"inverse"} and "inverse" in own | functions


def _keep_functions(rates: Sequence[Term]) -> bool:
    """Whether no combination of some rates is a rational function plus a difference."""

    def irrational(generator: Generator) -> bool:
        return (
            isinstance(generator, Call) and not is_inverse(generator) and bool(jets_of(generator))
        )

    rests = [
        {jet: term - term.collect(irrational).get((), ZERO) for jet, term in image.items()}
        for image in modulo_exact(rates, "n")
    ]
    return not nullspace(coordinates(rests))


def _normal_rates(
    system: System, members: Sequence[Term], rates: Sequence[Term]
) -> list[dict[Jet | None, Term]]:
    """The time derivatives in normal form, which has smaller denominators than the Euler image."""
    images: list[dict[Jet | None, Term]] = []
    for rate in chain(map(partial(rate_of, system), members), rates):
        checkpoint()
        assume_defined(rate)
        images.append({None: by_lowest_site(rate).get(0, ZERO)})
    return images


class Families:
    """The classes of one system. Each candidate is also taken times each of `factors`."""

    def __init__(self, system: System, edges: Edges, factors: Sequence[Factor]) -> None:
        self.system, self.edges, self.factors = system, edges, factors
        self.flows = list(edges.flows.values())
        self.rational = any(as_fraction(flow)[1] for flow in self.flows)

    @cached_property
    def polynomials(self) -> list[Term]:
        """The states, and the irreducible factors of the flows and slopes, from site 0."""
        edges = self.edges
        slopes = [edges.slope(s, jet) for s, f in edges.flows.items() for jet in sorted(f.jets())]
        parts = [p for term in (*self.flows, *slopes) if term for p, _ in factorise(term)[1]]
        parts += [c.argument for f in self.flows for c in f.calls() if c.function == "root"]
        found = [*map(Term.of, edges.states), *(_from_zero(p) for p in parts if p.jets())]
        return [p for p in dict.fromkeys(found) if p.variables() == p.jets()]

    @cached_property
    def darboux(self) -> list[Term]:
        def divides(polynomial: Term) -> bool:
            rate = self.system.derivative(polynomial)
            if len(polynomial) == 1:
                return min(by_power(rate, polynomial.generators()[0]), default=1) > 0
            return polynomial not in dict(as_fraction(rate / polynomial)[1])

        return list(filter(divides, dict.fromkeys([*self.polynomials, *self._level_sets()])))

    def _level_sets(self) -> Iterator[Term]:
        """Polynomials in a*b or a/b, for two jets, that include all such Darboux polynomials."""
        if any(flow.variables() != flow.jets() for flow in self.flows) or self.functions:
            return
        states = self.edges.states
        reach = max(abs(jet.shift) for term in self.flows for jet in (*states, *term.jets()))
        for first, state, site, sign in product(states, states, range(reach + 1), (1, -1)):
            if not site and first >= state:
                continue
            checkpoint()
            second = state.along("n", site)
            other = Term.of(first) ** sign
            invariant = other * Term.of(second)
            # From here on, the second jet stands for the invariant's value.
            rate = as_fraction(self.system.derivative(invariant))[0]
            rate = rate.substitute({second: Term.of(second) / other})
            if rate:
                shortest = min(rate.collect(second.__ne__).values(), key=len)
                for factor, _ in factorise(shortest)[1]:
                    yield from (p for p, _ in factorise(factor.substitute({second: invariant}))[1])

    @cached_property
    def functions(self) -> list[Term]:
        """The products of exponentials, and the other functions and powers, in the flows."""
        found = []
        # Over a denominator with exponentials, the products of those mean nothing by themselves.
        sums = [flow for flow in self.flows if not any(p.calls() for p, _ in as_fraction(flow)[1])]
        for powers, _ in (item for flow in sums for item in flow.items()):
            own = [(g, e) for g, e in powers if not is_inverse(g) and jets_of(g)]
            waves = [(g, e) for g, e in own if isinstance(g, Call) and g.function == "exp"]
            others = [(g, e) for g, e in own if isinstance(g, Call) or e < 0 or e.denominator > 1]
            groups: list[Powers] = [tuple(waves), *((p,) for p in others if p not in waves)]
            found += [_from_zero(from_powers(group)) for group in groups if group]
        for pole in (p for flow in self.flows for p, _ in as_fraction(flow)[1] if p.calls()):
            first, *rest = pole.monomials()
            for ratio in (_from_zero(monomial / first) for monomial in rest):
                # The same ratio between nearest neighbours fits into the narrowest windows.
                near: dict[Variable, Term] = {
                    jet: Term.of(jet.base.along("n", min(jet.shift, 1))) for jet in ratio.jets()
                }
                found += [ratio, ratio.substitute(near).trimmed()]
        return [term for term in dict.fromkeys(found) if term.jets()]

    @cached_property
    def charges(self) -> list[Weights]:
        """Scaling symmetries that leave the time as it is, such as u -> c*u with v -> v/c."""
        return [grading for grading in find_gradings(self.system) if not grading.axes["t"]]

    def within(self, windows: Sequence[Window], rates: Sequence[Term]) -> Iterator[Family]:
        """The families on some windows, cheapest first. They grow with the rates to cancel."""
        width = max(len(window.jets) for window in windows)
        wanted = max([width + max(map(degree_of, self.flows)) + 1, *map(degree_of, rates)])
        plain = [*map(Term.of, self.edges.states), *self.functions]
        yield self._family(windows, plain, self.darboux, wanted, POLYNOMIALS)
        units = [p for p in self.darboux if len(p) == 1]
        units += [f for f in self.functions if all(c.function == "exp" for c in f.calls())]
        if laurent := [1 / unit for unit in units if 1 / unit not in plain]:
            yield self._family(windows, plain + laurent, self.darboux, wanted, LAURENT)
        poles = [_from_zero(p) for t in (*self.flows, *rates) for p, _ in as_fraction(t)[1]]
        poles = [p for p in dict.fromkeys(self.darboux + poles) if p.jets()]
        if any(len(pole) > 1 for pole in poles):
            atoms = plain + [p.monomials()[0] / p if p.calls() else 1 / p for p in poles]
            yield self._family(windows, atoms, poles, wanted, FRACTIONS)
            if self.charges:
                yield self._family(windows, atoms, poles, wanted, FRACTIONS, self.charges)

    def _family(
        self,
        windows: Sequence[Window],
        atoms: list[Term],
        arguments: list[Term],
        wanted: int,
        budget: int,
        charges: Sequence[Weights] = (),
    ) -> Family:
        def fitting(terms: list[Term]) -> list[Term]:
            return [t for t in dict.fromkeys(terms) if any(_placed(t, w) for w in windows)]

        atoms, arguments = fitting(atoms), fitting(arguments)
        size = sum(map(len, self.flows))
        if self.rational or any(as_fraction(atom)[1] for atom in atoms):
            budget = FRACTIONS // (DEARER if self.rational and self.system.parameters else 1)
            budget = budget * 2 * FLOW_TERMS // max(2 * FLOW_TERMS, size)
        else:
            budget = budget * FLOW_TERMS // max(FLOW_TERMS, size)
            budget //= DEARER if self.system.parameters else 1
        products, degree = _products(windows, atoms, wanted, budget // len(self.factors), charges)
        extras = [apply_function("log", p) for p in arguments]
        extras += [integral for p in arguments if (integral := _arc(p))]
        members = dict.fromkeys([*map(Term.of, self.edges.states), *products, *extras])
        words = f"products of up to {degree} of {', '.join(map(str, atoms))} and their shifts"
        if any(as_fraction(atom)[1] for atom in atoms):
            words += f", with up to {POLES} denominators that are sums"
        if charges:
            words += ", that a scaling of the fields alone leaves unchanged"
        return Family(
            [factor.term * member for factor in self.factors[::-1] for member in members],
            words + (f", plus {', '.join(map(str, extras))}" if extras else ""),
        )


def _from_zero(term: Term) -> Term:
    return term.shift(-min((jet.shift for jet in term.jets()), default=0)).trimmed()


def _placed(term: Term, window: Window) -> list[Term]:
    """The shifts, within a window, of a term whose lowest site is 0."""
    shifts = (term.shift(site) for site in sorted({jet.shift for jet in window.jets}))
    return [shifted for shifted in shifts if shifted.jets().issubset(window.jets)]


def _arc(polynomial: Term) -> Term | None:
    """The integral of 1/P, for a P of one jet that is not linear."""
    if len(polynomial.jets()) != 1 or degree_of(polynomial) < 2:
        return None
    integral = antiderivative(1 / polynomial, *polynomial.jets())
    if integral:
        assume_defined(integral)
    return integral


def _products(
    windows: Sequence[Window],
    atoms: list[Term],
    wanted: int,
    budget: int,
    charges: Sequence[Weights],
) -> tuple[list[Term], int]:
    """The anchored products of atoms, up to the degree that the budget allows, and that degree."""
    placed = [[t for a in atoms for t in _placed(a, window)] for window in windows]
    layout = Layout.union(term.layout for terms in placed for term in terms)
    steps = [[m for term in terms for m in term.packed(layout)] for terms in placed]
    masks = [layout.mask(window.is_anchored) for window in windows]
    layers, bias, poles = [{0} for _ in windows], layout.bias, layout.mask(is_inverse)
    weighers = [charge.packed(layout)[0] for charge in charges]
    found: dict[int, None] = {}
    for degree in range(wanted):
        checkpoint()
        layers = [{m + s for m in old for s in own} for old, own in zip(layers, steps, strict=True)]
        if poles:
            layers = [
                {m for m in own if sum(layout.digits((m + bias) & ~bias & poles)) <= POLES}
                for own in layers
            ]
        anchored = {
            m
            for layer, mask in zip(layers, masks, strict=True)
            for m in layer
            if ((m + bias) ^ bias) & mask and not any(weigh(m) for weigh in weighers)
        }
        too_many = len(found.keys() | anchored) > budget or sum(map(len, layers)) > LISTED * budget
        if degree > 1 and too_many:
            wanted = degree
            break
        found.update(dict.fromkeys(sorted(anchored)))
    return [Term(layout, {monomial: 1}) for monomial in found], wanted
