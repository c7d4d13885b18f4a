"""Linear difference equations in several unknown functions, in the order of their dependencies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...rewriter import Coordinate, Generator, Jet, Term, partial_derivative
from ...rewriter.limits import report
from ...rewriter.terms import INDEX, Variable, as_fraction
from .differences import local_solution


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
    jets = (jet for jet in term.jets() if jet._replace(shift=0) in values)
    moved: dict[Variable, Term] = {j: values[j._replace(shift=0)].shift(j.shift) for j in jets}
    return term.substitute(moved) if moved else term


class _Elimination:
    """Every step keeps the set of solutions, so the order decides only how short the work is."""

    def __init__(self, equations: Iterable[Term], unknowns: Sequence[Jet]) -> None:
        self.equations = [equation for equation in equations if equation]
        self.places = {unknown: place for place, unknown in enumerate(unknowns)}
        self.indexed = any(INDEX in equation.variables() for equation in self.equations)
        self.values: dict[Jet, Term] = {}
        self.constants: list[Coordinate] = []
        self._made = 0

    def _sites(self, equation: Term) -> dict[Jet, list[int]]:
        """The unknowns of an equation, in their order, each with the sites at which it occurs."""
        found: dict[Jet, list[int]] = {}
        for jet in sorted(equation.jets()):
            if (home := jet._replace(shift=0)) in self.places:
                found.setdefault(home, []).append(jet.shift)
        return {unknown: found[unknown] for unknown in sorted(found, key=self.places.__getitem__)}

    def step(self) -> bool:
        """Find one unknown, or shorten an equation. It is false when nothing is left to do."""
        while self._fix_a_constant():
            pass
        rows = [(e, sites) for e in self.equations if (sites := self._sites(e))]
        rows.sort(key=lambda row: (len(row[1]), sum(map(len, row[1].values())), len(row[0])))
        if not rows:
            return False
        block = _first_block([list(sites) for _, sites in rows])
        inside = [row for row in rows if block.issuperset(row[1])]
        return self._advance(inside) or self._advance(rows) or self._shorten(rows)

    def _advance(self, rows: list[tuple[Term, dict[Jet, list[int]]]]) -> bool:
        """Solve for an unknown that stands alone in an equation, or else at one site only."""
        choices = [
            (
                len(sites),
                len(own) > 1,
                _cost(equation, unknown.along("n", own[-1])),
                number,
                unknown,
            )
            for number, (equation, sites) in enumerate(rows)
            for unknown, own in sites.items()
            if len(sites) == 1 or len(own) == 1
        ]
        if not choices:
            return False
        *_, number, unknown = min(choices)
        equation, sites = rows[number]
        factors = {k: partial_derivative(equation, unknown.along("n", k)) for k in sites[unknown]}
        right = -put(equation, {unknown: Term.constant(0)})
        if len(factors) == 1:
            ((site, factor),) = factors.items()
            value = (right / factor).shift(-site)
        else:
            value = local_solution(factors, right, self._constant, self.indexed)
        self.equations = [new for old in self.equations if (new := put(old, {unknown: value}))]
        self.values = {other: put(old, {unknown: value}) for other, old in self.values.items()}
        self.values[unknown] = value
        return True

    def _shorten(self, rows: list[tuple[Term, dict[Jet, list[int]]]]) -> bool:
        """A step of Euclid's algorithm, on two equations whose first unknown is the same."""
        for unknown in self.places:
            own = [(e, sites[unknown]) for e, sites in rows if next(iter(sites)) == unknown]
            if len(own) > 1:
                own.sort(key=lambda row: row[1][-1] - row[1][0])
                (short, near), (long, far) = own[:2]
                short, top = short.shift(far[-1] - near[-1]), unknown.along("n", far[-1])
                ratio = partial_derivative(long, top) / partial_derivative(short, top)
                self.equations.remove(long)
                self.equations += filter(None, [long - short * ratio])
                return True
        return False

    def _constant(self) -> Term:
        self._made += 1
        self.constants.append(Coordinate(f"#{self._made}"))
        return Term.of(self.constants[-1])

    def _fix_a_constant(self) -> bool:
        """An equation without unknowns holds for all fields: each coefficient is a condition."""

        def varies(generator: Generator) -> bool:
            return generator not in self.constants

        for equation in self.equations:
            if self._sites(equation) or equation.variables().isdisjoint(self.constants):
                continue
            for form in sorted(as_fraction(equation)[0].collect(varies).values(), key=len):
                if held := [c for c in self.constants if c in form.variables()]:
                    constant = held[-1]
                    value = Term.of(constant) - form / partial_derivative(form, constant)
                    self._set(constant, value)
                    return True
        return False

    def _set(self, constant: Coordinate, value: Term) -> None:
        def changed(term: Term) -> Term:
            return term.substitute({constant: value}) if constant in term.variables() else term

        self.constants.remove(constant)
        self.equations = list(filter(None, map(changed, self.equations)))
        self.values = {unknown: changed(old) for unknown, old in self.values.items()}


def _cost(equation: Term, jet: Jet) -> tuple[int, int]:
    """Less for a factor that is simpler to divide by."""
    factor = partial_derivative(equation, jet)
    return len(factor), len(factor.variables())


def _first_block(equations: list[list[Jet]]) -> set[Jet]:
    """The smallest set of unknowns that depend on each other alone.

    An unknown depends on those that share the first equation that holds it. The sets are the
    strongly connected components of that graph from which no edge leads out.
    """
    if len(equations[0]) == 1:
        return set(equations[0])
    import networkx

    graph: networkx.DiGraph[Jet] = networkx.DiGraph()
    for unknowns in equations:
        new = [unknown for unknown in unknowns if unknown not in graph]
        graph.add_edges_from((unknown, other) for unknown in new for other in unknowns)
    return min(networkx.attracting_components(graph), key=lambda part: (len(part), sorted(part)))
