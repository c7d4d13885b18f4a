"""The zeros of a polynomial system, as a union of the regions of irreducible chains.

One variable is eliminated at a time. The system is projected along it, by substitution or by
resultants, and the projection is decomposed in turn. Over each chain of the projection the
equations have a gcd in that variable, whose irreducible factors extend the chain. Where that gcd,
or the description of a factor, degenerates, the chain is cut down and tried again. So the
projection may be too large, but no point is lost.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..extension import Univariate
from ..fields import Tower, field_of
from ..polynomials import packed
from ..polynomials.divisors import gcd
from ..polynomials.factorisation import factor
from ..polynomials.polynomial import Polynomial, is_root_name, offset_of, repack
from ..resultants import Tick, last_subresultant, pseudo_remainder, resultant, trimmed
from ..scalar import divide, element
from .chains import Chain, numerator_of

System = tuple[Polynomial, ...]

# How good an initial is to divide by, best first. The first three cannot vanish.
_NUMBER, _NONZERO_MONOMIAL, _NONZERO, _MONOMIAL, _GENERAL = range(5)


class Decomposition:
    """Solves systems in `parameters` over the rationals extended by the roots in `numbers`.

    Where there is a choice, it solves for the earlier parameter.
    """

    def __init__(self, parameters: tuple[str, ...], numbers: Tower, tick: Tick) -> None:
        self.parameters = parameters
        self.field = field_of(parameters, numbers)
        self.tick = tick
        self._factors: dict[Polynomial, System] = {}
        self._solutions: dict[tuple[System, frozenset[Polynomial]], list[Chain]] = {}

    def solve(self, equations: Iterable[Polynomial], nonzero: Iterable[Polynomial]) -> list[Chain]:
        """Chains whose regions cover the zeros of `equations` at which no `nonzero` vanishes.

        On each chain the equations vanish, and no `nonzero` vanishes identically.
        """
        self.tick()
        units: dict[Polynomial, None] = {}
        for polynomial in map(self._reduced, nonzero):
            if not polynomial:
                return []
            units.update(dict.fromkeys(self._irreducibles(polynomial)))
        system = set()
        for polynomial in filter(None, map(self._reduced, equations)):
            polynomial = self._stripped(polynomial, units)
            if _is_number(polynomial):
                return []
            system.add(polynomial)
        if not system:
            return [Chain(self.field.tower)]
        key = tuple(sorted(system, key=_complexity)), frozenset(units)
        if key not in self._solutions:
            self._solutions[key] = list(dict.fromkeys(self._solve(key[0], tuple(units))))
        return self._solutions[key]

    def _solve(self, system: System, units: System) -> Iterator[Chain]:
        if len(system) > 1 and system[0].degree() > 1:
            first, second, *rest = system
            common = gcd(first, second)
            if not _is_number(common):
                yield from self.solve([common, *rest], units)
                yield from self.solve([first // common, second // common, *rest], (*units, common))
                return
        for first, second in combinations(system[:4], 2):
            if _meet_at_origin_only(first, second):
                axes = map(Polynomial.variable, first.variables)
                rest = [each for each in system if each not in (first, second)]
                yield from self.solve([*axes, *rest], units)
                return
        pivot, name, exact = self._pivot(system, units)
        for polynomial in system[:1] if exact else system:
            parts = self._irreducibles(polynomial)
            if parts != (polynomial,):
                rest = [each for each in system if each is not polynomial]
                for index, part in enumerate(parts):
                    yield from self.solve([part, *rest], units + parts[:index])
                return
        yield from self._eliminate(system, units, pivot, name, exact)

    def _pivot(self, system: System, units: System) -> tuple[Polynomial, str, bool]:
        """The equation and variable to eliminate by, and whether that is a mere substitution."""
        best: tuple[tuple[int, ...], Polynomial, str] | None = None
        for position, polynomial in enumerate(system):
            self.tick()
            for name in polynomial.variables:
                if is_root_name(name):
                    continue
                degree = polynomial.degree(name)
                if best and degree > best[0][0]:
                    continue
                initial = polynomial.coefficients(name)[-1]
                if _is_number(initial):
                    quality = _NUMBER
                elif _is_number(self._stripped(initial, units)):
                    quality = _NONZERO_MONOMIAL if len(initial) == 1 else _NONZERO
                else:
                    quality = _MONOMIAL if len(initial) == 1 else _GENERAL
                cost = (
                    degree,
                    quality > _NONZERO,
                    position,
                    quality,
                    len(initial),
                    self.parameters.index(name),
                )
                if best is None or cost < best[0]:
                    best = cost, polynomial, name
        assert best is not None
        return best[1], best[2], best[0][:2] == (1, False)

    def _eliminate(
        self, system: System, units: System, pivot: Polynomial, name: str, exact: bool
    ) -> Iterator[Chain]:
        """Decompose the projection along `name`, and extend each of its chains."""
        lower = [each for each in system if name not in each.variables]
        upper = [each for each in system if name in each.variables and each is not pivot]
        lower_units = [each for each in units if name not in each.variables]
        upper_units = [each for each in units if name in each.variables]
        divisor = pivot.coefficients(name)
        if exact:
            for source, target in ((upper, lower), (upper_units, lower_units)):
                for each in source:
                    remainder = pseudo_remainder(each.coefficients(name), divisor, self.tick)
                    target.append(remainder[0] if remainder else Polynomial.constant(0))
            upper, upper_units = [], []
        else:
            # A few resultants cut the projection down to nearly its true size.
            enough = len(upper) if len(divisor) == 2 else len(pivot.variables) + 1
            lower += [resultant(pivot, each, name, self.tick) for each in upper[:enough]]
        pending = self.solve(lower, lower_units).copy()
        seen = set(pending)
        while pending:
            base = pending.pop(0)
            chains, cuts = self._fibre(base, [pivot, *upper], name)
            yield from (chain for chain in chains if all(map(chain.value, upper_units)))
            for cut in cuts:
                for chain in self.solve([*cut, *base.equations], [*lower_units, *base.initials]):
                    if chain not in seen:
                        seen.add(chain)
                        pending.append(chain)

    def _fibre(
        self, base: Chain, equations: list[Polynomial], name: str
    ) -> tuple[list[Chain], list[list[Polynomial]]]:
        """The solutions over the general point of `base`, and systems for its special points.

        Subresultants vanish wherever the equations do, so a solution over any point of the region
        is a root of the last one. It can escape that one's factors only where the leading
        coefficient, or a denominator of a factor, vanishes.
        """
        common: Univariate = []
        obstructions = []
        for equation in equations:
            self.tick()
            polynomial = trimmed([base.value(part) for part in equation.coefficients(name)])
            if common and polynomial:
                polynomial = last_subresultant(polynomial, common, divide, self.tick)[0]
            if len(polynomial) > 1:
                common = polynomial
            elif polynomial:
                obstructions.append(numerator_of(polynomial[0]))
                if len(obstructions) + len(base.equations) + 1 >= len(self.parameters):
                    break
        if obstructions:
            return [], [obstructions]
        if not common:
            return [base], []
        chains = []
        cuts = [numerator_of(common[-1])]
        for part in base.factors(name, common, self.tick):
            chain, initials = base.extended(name, part)
            chains.append(chain)
            cuts += initials
        return chains, [[cut] for cut in dict.fromkeys(cuts)]

    def _reduced(self, polynomial: Polynomial) -> Polynomial:
        """The primitive form over the common names, modulo the relations of the numbers."""
        if self.field.tower:
            polynomial = numerator_of(element(self.field, polynomial))
        names = self.field.names
        return Polynomial(names, repack(polynomial.packed, polynomial.names, names)).primitive()

    def _stripped(self, polynomial: Polynomial, units: Iterable[Polynomial]) -> Polynomial:
        """The polynomial without the factors that are known not to vanish."""
        for unit in units:
            while (rest := polynomial.quotient(unit)) is not None:
                polynomial = rest
        return polynomial

    def _irreducibles(self, polynomial: Polynomial) -> System:
        """The distinct factors that hold a parameter."""
        if polynomial not in self._factors:
            self.tick()
            parts = tuple(each for each, _ in factor(polynomial)[1] if not _is_number(each))
            self._factors[polynomial] = parts
            self._factors.update({part: (part,) for part in parts})
        return self._factors[polynomial]


def _is_number(polynomial: Polynomial) -> bool:
    return all(map(is_root_name, polynomial.variables))


def _complexity(polynomial: Polynomial) -> tuple[int, int, int, list[tuple[int, int]]]:
    terms = polynomial.packed
    return polynomial.degree(), len(terms), packed.height(terms), sorted(terms.items())


def _meet_at_origin_only(left: Polynomial, right: Polynomial) -> bool:
    """Whether these are coprime, in the same two variables, and homogeneous for positive weights.

    Their common zeros are then finitely many and invariant under a scaling.
    """
    names = left.variables
    if len(names) != 2 or right.variables != names or any(map(is_root_name, names)):
        return False
    first, second = (offset_of(left.names, name) for name in names)
    steps = []
    for polynomial in (left, right):
        points = [
            (key >> first & packed.MASK, key >> second & packed.MASK) for key in polynomial.packed
        ]
        steps += [(x - points[0][0], y - points[0][1]) for x, y in points[1:]]
    if not all(x * y < 0 and x * steps[0][1] == y * steps[0][0] for x, y in steps):
        return False
    return _is_number(gcd(left, right))
