"""A system of equations, solved for its leading derivatives, and the calculus on its solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import permutations, product

from .calculus.derivation import Derivation
from .coefficients import Coefficient
from .errors import UnsupportedError
from .terms import AXES, INDEX, ONE, ZERO, Coordinate, Jet, Term, Variable


class System:
    """Equations `leader = right side`, one for each field.

    A jet is *free* unless it is a derivative or a shift of a leader. The free jets are the
    coordinates on the space of solutions, and `reduce` writes any term in them.
    """

    def __init__(self, equations: Mapping[Jet, Term], axes: str | None = None) -> None:
        """`axes` are the space directions, "n" on a lattice; by default, those that occur."""
        self.equations = {leader: right.trimmed() for leader, right in equations.items()}
        self.fields = tuple(leader.field for leader in equations)
        self.leaders = {leader.field: leader for leader in equations}
        self.variables = frozenset(equations).union(*(t.variables() for t in equations.values()))
        self.axes = axes or space_axes(self.variables)
        self.lattice = self.axes == "n"
        self._derivations: dict[str, Derivation] = {}
        self._values: dict[Jet, Term] = {}
        self._open: set[Jet] = set()
        self._last_rate = ZERO, ZERO

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(sorted(frozenset().union(*(t.parameters() for t in self.equations.values()))))

    @property
    def evolution(self) -> bool:
        """Whether every leader is a pure time derivative, of any order."""
        return all(leader == leader.base and leader.order[0] for leader in self.equations)

    @property
    def light_cone(self) -> bool:
        """Whether the equations are u_xt = f(u)."""
        return self.axes == "x" and all(
            leader.order == (1, 1, 0, 0) and not any(any(jet.order) for jet in right.jets())
            for leader, right in self.equations.items()
        )

    @property
    def states(self) -> tuple[Jet, ...]:
        """The jets of which all in a density are space derivatives or shifts: u and u_t for u_tt.

        On the light cone they are the u_x. For other mixed leaders, a density may need more.
        """
        if self.light_cone:
            return tuple(Jet(field).along("x") for field in self.fields)
        return tuple(
            Jet(leader.field).along("t", times)
            for leader in self.equations
            for times in range(max(leader.order[0], 1))
        )

    @property
    def explicit(self) -> bool:
        """Whether a coordinate occurs in the equations."""
        return any(isinstance(variable, Coordinate) for variable in self.variables)

    @property
    def polynomial(self) -> bool:
        return all(right.is_polynomial() for right in self.equations.values())

    @cached_property
    def ranked(self) -> bool:
        """Whether a ranking of the jets was found that puts each leader above its right side.

        With one equation for each field there is then no integrability condition, by Riquier's
        theory: the free jets may take any values.
        """
        steps = {
            (leader.field, jet.field, tuple(map(int.__sub__, jet.order, leader.order)))
            for leader, right in self.equations.items()
            for jet in right.jets()
        }
        base = 4 * len(self.fields) * max((abs(k) for s in steps for k in s[2]), default=1) + 1
        for sizes in product((1, 0, 2, 3, base), repeat=len(AXES)):
            for ties in permutations(range(len(AXES))):
                weights = [
                    w * base ** len(AXES) + base**k for w, k in zip(sizes, ties, strict=True)
                ]
                rises = [(a, b, sum(map(int.__mul__, weights, order))) for a, b, order in steps]
                if _all_cycles_fall(self.fields, rises):
                    return True
        return False

    def require_ranked(self) -> None:
        """Refuse a system whose solved form may hide conditions on the free jets."""
        if not (self.evolution or self.lattice or self.ranked):
            leaders = ", ".join(str(Term.of(leader)) for leader in self.equations)
            raise UnsupportedError(
                f"no ranking of the derivatives was found in which {leaders} lead their "
                "equations, so these may hide integrability conditions; eliminate a field, or "
                "bring in a potential"
            )

    def is_free(self, jet: Jet) -> bool:
        leader = self.leaders.get(jet.field)
        return leader is None or any(a < b for a, b in zip(jet.order, leader.order, strict=True))

    def value(self, jet: Jet) -> Term:
        """A jet on solutions, in terms of free jets."""
        if self.is_free(jet):
            return Term.of(jet)
        if jet not in self._values:
            if jet in self._open:
                raise UnsupportedError(
                    f"the equations define {Term.of(jet)} in terms of itself; solve them for one "
                    "derivative of each field"
                )
            self._open.add(jet)
            try:
                self._values[jet] = self._differentiated(jet).trimmed()
            finally:
                self._open.remove(jet)
        return self._values[jet]

    def _differentiated(self, jet: Jet) -> Term:
        leader = self.leaders[jet.field]
        if jet.shift:
            return self.value(jet._replace(shift=0)).shift(jet.shift)
        for axis in reversed(AXES):
            if jet.times(axis) > leader.times(axis):
                return self.derivation(axis)(self.value(jet.along(axis, -1)))
        return self.reduce(self.equations[leader])

    def reduce(self, term: Term) -> Term:
        """The term on solutions, in terms of free jets."""
        bound: dict[Variable, Term] = {j: self.value(j) for j in term.jets() if not self.is_free(j)}
        return term.substitute(bound) if bound else term

    def derivation(self, axis: str = "t") -> Derivation:
        """The total derivative along an axis, on solutions, for terms in free jets."""

        def image(variable: Variable) -> Term:
            if isinstance(variable, Jet):
                return self.value(variable.along(axis))
            return ONE if variable.name == axis else ZERO

        return self._derivations.setdefault(axis, Derivation(image))

    def derivative(self, term: Term, axis: str = "t") -> Term:
        """The total derivative on solutions; along n, the forward difference."""
        if axis == "t" and self._last_rate[0] is term:  # a flux and its proof both need the rate
            return self._last_rate[1]
        free = self.reduce(term)
        result = free.shift() - free if axis == "n" else self.derivation(axis)(free)
        if axis == "t":
            self._last_rate = term, result
        return result

    def defect(self, density: Term, flux: Mapping[str, Term]) -> Term:
        """D_t density + Div flux, expanded on solutions. It is zero exactly for a law.

        This is the proof of every result, and it uses no rewrite rule.
        """
        parts = [(1, self.derivative(density))]
        for axis, part in flux.items():
            if axis == "n":
                parts += [(1, (free := self.reduce(part)).shift()), (-1, free)]
            else:
                parts.append((1, self.derivative(part, axis)))
        return Term.combination(parts)

    def specialise(self, coefficients: Callable[[Coefficient], Coefficient]) -> System:
        """The system with every coefficient mapped: at given values of parameters, say."""
        mapped = {j: right.substitute({}, coefficients) for j, right in self.equations.items()}
        return System(mapped, self.axes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, System):
            return NotImplemented
        return (self.equations, self.axes) == (other.equations, other.axes)

    def __hash__(self) -> int:
        return hash((frozenset(self.equations.items()), self.axes))

    def __reduce__(self) -> tuple[object, ...]:
        return System, (self.equations, self.axes)

    def __repr__(self) -> str:
        return "; ".join(f"{Term.of(j)} = {right}" for j, right in self.equations.items())


def _all_cycles_fall(nodes: Sequence[str], rises: Iterable[tuple[str, str, int]]) -> bool:
    """Whether every cycle of a graph has a negative sum, by the method of Floyd and Warshall."""
    best: dict[tuple[str, str], int] = {}
    for start, end, rise in rises:
        best[start, end] = max(rise, best.get((start, end), rise))
    for middle, start, end in product(nodes, repeat=3):
        if (start, middle) in best and (middle, end) in best:
            rise = best[start, middle] + best[middle, end]
            best[start, end] = max(rise, best.get((start, end), rise))
    return all(best.get((node, node), -1) < 0 for node in nodes)


def space_axes(variables: frozenset[Variable]) -> str:
    """The space directions that some variables use: "n", or some of "xyz", by default "x"."""
    jets = [variable for variable in variables if isinstance(variable, Jet)]
    axes = [a for a in "xyz" if Coordinate(a) in variables or any(jet.times(a) for jet in jets)]
    if INDEX not in variables and not any(jet.shift for jet in jets):
        return "".join(axes) or "x"
    if axes:
        raise UnsupportedError(
            f"both lattice shifts and the coordinate {axes[0]} occur; a lattice may have "
            "derivatives in t alone, so call its continuous variable t"
        )
    return "n"
