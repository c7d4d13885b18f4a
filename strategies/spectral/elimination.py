"""Linear difference equations in several unknown functions, in the order of their dependencies."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...rewriter import Coordinate, Generator, Jet, Term, partial_derivative
from ...rewriter.coefficients import size
from ...rewriter.limits import report
from ...rewriter.terms import INDEX, Variable, as_fraction
from .differences import FIRST, LAST, Edge, Equation, divisor, home, marched, summed


class Solution(NamedTuple):
    """The `values` of unknown jets at site n, which are linear in the free `constants`.

    They solve the equations where the `remainders` vanish. Those hold no unknown, and vanish for
    no choice of the constants unless the parameters are special. `undetermined` are left free.
    """

    values: dict[Jet, Term]
    constants: list[Coordinate]
    remainders: list[Term]
    undetermined: list[Jet]


def solve_differences(equations: Iterable[Term], unknowns: Sequence[Jet]) -> Solution:
    """The general solution of `equation = 0` among the functions of finitely many sites."""
    solver = _Elimination(equations, unknowns)
    while solver.step():
        report(f"{len(solver.values)} of {len(unknowns)} unknown functions found")
    free = [unknown for unknown in unknowns if unknown not in solver.values]
    return Solution(solver.values, solver.constants, solver.equations, free)


def put(term: Term, values: Mapping[Jet, Term]) -> Term:
    """The term with values for some jets at site n, and their shifts for those at other sites."""
    jets = (jet for jet in term.jets() if home(jet) in values)
    moved: dict[Variable, Term] = {j: values[home(j)].shift(j.shift) for j in jets}
    return term.substitute(moved) if moved else term


class _Elimination:
    """Every step keeps the set of solutions, so the order decides only how short the work is."""

    def __init__(self, equations: Iterable[Term], unknowns: Sequence[Jet]) -> None:
        self.equations = [as_fraction(equation)[0] for equation in equations if equation]
        self.places = {unknown: place for place, unknown in enumerate(unknowns)}
        self.indexed = any(INDEX in equation.variables() for equation in self.equations)
        self.values: dict[Jet, Term] = {}
        self.constants: list[Coordinate] = []
        self._made = 0

    def _jets(self, term: Term) -> tuple[Jet, ...]:
        jets = (jet for jet in term.jets() if home(jet) in self.places)
        return tuple(sorted(jets, key=lambda jet: (self.places[home(jet)], jet.shift)))

    def step(self) -> bool:
        """Find an unknown, or lower the order of an equation. It is false if it can do neither."""
        while self._fix_a_constant():
            pass
        rows = [Equation(term, jets) for term in self.equations if (jets := self._jets(term))]
        rows.sort(key=lambda row: (len(row.unknowns), row.order, len(row.term)))
        return any(
            self._substitute(block, rows) or self._sum(block) or self._recur(block)
            for block in _blocks(rows)
        )

    def _substitute(self, block: list[Equation], rows: list[Equation]) -> bool:
        """Solve an equation for one of its unknowns, where that raises the order of none."""
        sites = Counter(map(home, {jet for row in rows for jet in row.jets}))
        choices = [
            (len(row.unknowns), len(factor := row.factor(jet)), len(factor.variables()), k, place)
            for k, row in enumerate(block)
            for place, jet in enumerate(row.jets)
            if not row.order or sites[home(jet)] == 1
        ]
        if choices:
            *_, k, place = min(choices)
            jet = block[k].jets[place]
            self._accept({home(jet): block[k].solved_for(jet).shift(-jet.shift)})
        return bool(choices)

    def _sum(self, block: list[Equation]) -> bool:
        """What cannot be summed stays behind in the equation, as a condition on the constants."""
        for row in block:
            if (total := summed(row, self.indexed)) is not None:
                self._accept({row.unknowns[0]: total + self._constant()})
                return True
        return False

    def _recur(self, block: list[Equation]) -> bool:
        """Lower the order of an equation, or else solve a block that determines its unknowns."""
        edges = []
        for side in (FIRST, LAST):
            edges.append(Edge(block, side))
            if shorter := edges[-1].shorter:
                self.equations.remove(shorter[0].term)
                self.equations += filter(None, [shorter[1]])
                return True
        if len(block) < len({unknown for row in block for unknown in row.unknowns}):
            return False
        self._accept(marched(edges[FIRST], edges[LAST], self._constant))
        return True

    def _accept(self, values: Mapping[Jet, Term]) -> None:
        self.equations = [as_fraction(new)[0] for e in self.equations if (new := put(e, values))]
        self.values = {**{x: put(old, values) for x, old in self.values.items()}, **values}

    def _constant(self) -> Term:
        self._made += 1
        self.constants.append(Coordinate(f"#{self._made}"))
        return Term.of(self.constants[-1])

    def _fix_a_constant(self) -> bool:
        """An equation without unknowns holds for all fields: each coefficient is a condition."""

        def varies(generator: Generator) -> bool:
            return generator not in self.constants

        slopes = [
            (form, constant, partial_derivative(form, constant))
            for equation in self.equations
            if not self._jets(equation)
            for form in dict.fromkeys(equation.collect(varies).values())
            for constant in reversed(self.constants)
            if constant in form.variables()
        ]
        if slopes:
            form, constant, slope = min(slopes, key=lambda s: (size(s[2].data[0]), len(s[0])))
            self._set(constant, Term.of(constant) - form / divisor(slope))
        return bool(slopes)

    def _set(self, constant: Coordinate, value: Term) -> None:
        def changed(term: Term) -> Term:
            return term.substitute({constant: value}) if constant in term.variables() else term

        self.constants.remove(constant)
        self.equations = list(filter(None, map(changed, self.equations)))
        self.values = {unknown: changed(old) for unknown, old in self.values.items()}


def _blocks(rows: list[Equation]) -> Iterator[list[Equation]]:
    """Sets of equations that can be solved before the others, the smallest first; at last, all.

    Each unknown is matched with an equation, and depends on the other unknowns in it. The sets
    belong to the strongly connected components of that graph from which no edge leads out.
    """
    if not rows:
        return
    if len(rows[0].unknowns) == 1:
        yield [row for row in rows if row.unknowns == rows[0].unknowns]
    import networkx

    # Nodes are numbers, which are ordered alike on every run. Those of unknowns are negative.
    unknowns = dict.fromkeys(unknown for row in rows for unknown in row.unknowns)
    numbers = {unknown: -1 - k for k, unknown in enumerate(unknowns)}
    held = [[numbers[unknown] for unknown in row.unknowns] for row in rows]
    incidence = networkx.Graph((k, unknown) for k, own in enumerate(held) for unknown in own)
    matching = networkx.bipartite.hopcroft_karp_matching(incidence, range(len(rows)))
    graph = networkx.DiGraph(
        (unknown, other) for unknown, k in matching.items() if unknown < 0 for other in held[k]
    )
    for part in sorted(networkx.attracting_components(graph), key=lambda p: (len(p), -max(p))):
        if block := [row for row, own in zip(rows, held, strict=True) if part.issuperset(own)]:
            yield block
    yield rows
