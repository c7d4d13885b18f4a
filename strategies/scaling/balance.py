"""Finding the weights: every scaling symmetry, or else the best balance of the top terms.

Each monomial of an equation gives a linear form in the weights: its excess over the leader. A
scaling makes every excess zero. Failing that, no excess may be positive, and as many as possible
are made zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, groupby, islice
from typing import Any, NamedTuple

from ...rewriter import (
    Coordinate,
    Generator,
    InputError,
    Jet,
    Scalar,
    System,
    Term,
    UnsupportedError,
)
from ...rewriter.limits import checkpoint
from ...rewriter.terms import AXES, Powers, conjugate_field
from .affine import CONSTANT, Affine, Form, combine, unknown
from .weights import Scaling, Weights

MAX_FACES = 3000
MAX_CHOICES = 60


def _axis(name: str) -> str:
    return f"D_{name}"


class _Monomial(NamedTuple):
    leader: Jet
    term: Term
    excess: Form
    parameters: list[Form]  # the weight of each term of its coefficient


class _Balance:
    def __init__(self, system: System, given: Mapping[str, Fraction]) -> None:
        self.system = system
        self.axes = "t" + system.axes.replace("n", "")
        self.names = [*system.fields, *map(_axis, self.axes)]
        # What stands inside a function must be uniform, and under exp, log and atan of weight 0.
        self.inner: list[Form] = []
        self.monomials = [
            _Monomial(
                leader,
                Term(right.layout, {monomial: coefficient}, reduced=True),
                combine((1, self.form(right.layout.powers(monomial))), (-1, self.of(leader))),
                _parameter_forms(coefficient),
            )
            for leader, right in system.equations.items()
            for monomial, coefficient in sorted(right.data.items())
        ]
        self.given = {self._name(name): weight for name, weight in given.items()}
        for name, weight in list(self.given.items()):
            if name in system.fields and conjugate_field(name) in system.fields:
                self.given.setdefault(conjugate_field(name), weight)
        known = {name: self.given.get(name, Fraction(0)) for name in system.parameters}
        self.excesses: dict[tuple[Any, ...], tuple[Jet, Form]] = {}
        for entry in self.monomials:
            extra = max(sum(known.get(n, 0) * e for n, e in p.items()) for p in entry.parameters)
            form = combine((1, entry.excess), (extra, {CONSTANT: Fraction(1)}))
            self.excesses[entry.leader, *form.items()] = entry.leader, form

    def _name(self, name: str) -> str:
        if name in (*self.system.fields, *self.system.parameters):
            return name
        if name.removeprefix("D_") in tuple(self.axes):
            return _axis(name.removeprefix("D_"))
        choices = ", ".join([*self.names, *self.system.parameters])
        raise InputError(f"--weight names {name}, which the system lacks; it has {choices}")

    def of(self, generator: Generator) -> Form:
        if isinstance(generator, Jet):
            steps = ((k, unknown(_axis(a))) for a, k in zip(AXES, generator.order, strict=True))
            return combine((1, unknown(generator.field)), *steps)
        if isinstance(generator, Coordinate):
            return combine((-(generator.name != "n"), unknown(_axis(generator.name))))
        first, *others = (self.form(powers) for powers, _ in generator.argument.items())
        self.inner += [combine((1, other), (-1, first)) for other in others]
        if generator.function in ("inverse", "root"):
            return combine((1 if generator.function == "root" else -1, first))
        self.inner.append(first)
        return {}

    def form(self, powers: Powers) -> Form:
        return combine(*((exponent, self.of(generator)) for generator, exponent in powers))

    def weights(self, point: Mapping[str, Fraction]) -> Weights:
        axes = {axis: point[_axis(axis)] for axis in self.axes}
        return Weights({field: point[field] for field in self.system.fields}, axes)

    def starts(self) -> Iterator[Affine]:
        """The spaces of weights to try: with the customary unit, then with the unit set free."""
        fixed = [unknown(name, w) for name, w in self.given.items() if name in self.names]
        if self.system.light_cone:
            fixed += [unknown(field) for field in self.system.fields if field not in self.given]
        unit = _axis("t" if self.system.lattice else self.axes[1])
        options = [fixed] if unit in self.given else [[*fixed, unknown(unit, 1)]]
        if self.system.lattice and self.given:
            options.append(fixed)
        yield from filter(None, (Affine().where([*self.inner, *forms]) for forms in options))

    def faces(self, start: Affine) -> Iterator[Affine]:
        """The spaces on which some of the top terms balance, the most balanced first."""
        forms = [form for _, form in self.excesses.values()]
        top = [a for a in forms if not any(self._outweighs(b, a) for b in forms)]
        top = list({tuple(form.items()): form for form in top}.values())
        seen = set()
        for count in range(min(len(top), len(self.names) - len(start.solved)), -1, -1):
            for subset in islice(combinations(top, count), MAX_FACES):
                face = start.where(subset)
                key = face and tuple(tuple(face.reduce(unknown(n)).items()) for n in self.names)
                if face and key not in seen:
                    seen.add(key)
                    yield face

    def _outweighs(self, first: Form, second: Form) -> bool:
        difference = combine((1, first), (-1, second))
        return bool(difference) and _axis("t") not in difference and min(difference.values()) > 0

    def preferences(self) -> list[Form]:
        fields = self.system.fields
        same_axes = [unknown(_axis(axis), 1) for axis in self.axes[2:]]
        equal = [combine((1, unknown(a)), (-1, unknown(b))) for a, b in combinations(fields, 2)]
        equal.sort(key=lambda form: not any(name.startswith("conj(") for name in form))
        sizes = [
            unknown(f, w) for w in (1, Fraction(1, 2), Fraction(1, 6), 2, 4, 0) for f in fields
        ]
        return [*same_axes, *equal, *sizes, unknown(_axis("t"), 1)]

    def points(self, space: Affine, preferences: list[Form]) -> Iterator[dict[str, Fraction]]:
        """Points of a space, those that meet the earlier preferences first."""
        checkpoint()
        values = {name: space.value(unknown(name)) for name in self.names}
        if not self._admissible(space, values):
            return
        if None not in values.values():
            yield {name: value for name, value in values.items() if value is not None}
            return
        for index, form in enumerate(preferences):
            if space.value(form) is None and (smaller := space.where([form])):
                yield from self.points(smaller, preferences[index + 1 :])

    def _admissible(self, space: Affine, values: Mapping[str, Fraction | None]) -> bool:
        if any((values[field] or 0) < 0 for field in self.system.fields):
            return False
        space_weights = (values[_axis(axis)] for axis in self.axes[1:])
        if any(weight is not None and weight <= 0 for weight in space_weights):
            return False
        return all((space.value(form) or 0) <= 0 for _, form in self.excesses.values())

    def best_point(self, space: Affine) -> dict[str, Fraction] | None:
        preferences, fields = self.preferences(), self.system.fields
        wishes = [form for form in preferences if len(form) == 2 and CONSTANT not in form]
        wishes += preferences[: len(self.axes[2:])]

        def badness(point: dict[str, Fraction]) -> tuple[int, int, bool]:
            unmet = sum(bool(_at(form, point)) for form in wishes)
            positive = [point[field] for field in fields if point[field]]
            return len(fields) - len(positive), unmet, min(positive, default=1) != 1

        best = None
        for point in islice(self.points(space, preferences), MAX_CHOICES):
            best = point if best is None else min(best, point, key=badness)
            if not any(badness(best)):
                break
        return best

    def choose(self) -> tuple[dict[str, Fraction], bool]:
        """The weights, and whether the balance left a choice."""
        for start in self.starts():
            exact = start.where(form for _, form in self.excesses.values())
            if exact and (point := self.best_point(exact)):
                return point, len(exact.solved) < len(self.names)
            faces = sorted(self.faces(start), key=lambda face: -len(face.solved))
            for _, equally_balanced in groupby(faces, key=lambda face: len(face.solved)):
                options = [(face, p) for face in equally_balanced if (p := self.best_point(face))]
                if options:
                    face, point = min(options, key=lambda option: self._imbalance(start, option[1]))
                    return point, len(face.solved) < len(self.names)
        raise UnsupportedError(
            "no weights of 0 or more balance the top terms of these equations"
            + (" with the given --weight" if self.given else "")
            + ", so there are no ranks; search with "
            + ("--max-shift" if self.system.lattice else "--max-degree and --max-order")
        )

    def _imbalance(self, start: Affine, point: dict[str, Fraction]) -> tuple[Any, ...]:
        tight = [(leader, form) for leader, form in self.excesses.values() if not _at(form, point)]
        face = start.where(form for _, form in tight) or start
        weights = [point[field] for field in self.system.fields]
        balanced = len({leader for leader, _ in tight})
        return -len(face.solved), weights.count(Fraction(0)), -balanced, -len(tight), sum(weights)

    def lighter_terms(self, point: dict[str, Fraction]) -> tuple[dict[str, Fraction], list[Any]]:
        """Weights for the parameters that make up what terms lack, and the terms still short."""
        space = Affine().where(unknown(n, w) for n, w in self.given.items() if n not in self.names)
        assert space is not None
        hidden = []
        for entry in sorted(self.monomials, key=lambda entry: -_at(entry.excess, point)):
            lack = -_at(entry.excess, point)
            forms = [combine((1, p), (-lack, {CONSTANT: Fraction(1)})) for p in entry.parameters]
            if smaller := space.where(forms):
                space = smaller
            else:
                hidden.append((entry.term, lack))
        for name in self.system.parameters:
            space = space.where([unknown(name)]) or space
        values = {name: space.value(unknown(name)) for name in self.system.parameters}
        if any((value or 0) < 0 and name not in self.given for name, value in values.items()):
            lighter = [(entry.term, -_at(entry.excess, point)) for entry in self.monomials]
            return {}, [(term, lack) for term, lack in lighter if lack]
        return {name: value for name, value in values.items() if value}, hidden


def _at(form: Form, point: Mapping[str, Fraction]) -> Fraction:
    return sum((value * point.get(name, 1) for name, value in form.items()), Fraction(0))


def _parameter_forms(coefficient: object) -> list[Form]:
    if not isinstance(coefficient, Scalar):
        return [{}]
    top, bottom = (
        [{name: Fraction(e) for name, e in powers if name.isidentifier() and name != "I"}
         for powers, _ in polynomial.terms()]
        for polynomial in (coefficient.numerator, coefficient.denominator)
    )  # fmt: skip
    return [combine((1, a), (-1, b)) for a in top for b in bottom]


def find_gradings(system: System) -> tuple[Weights, ...]:
    """A basis of the scaling symmetries that leave the parameters as they are."""
    balance = _Balance(system, {})
    space = Affine().where([*balance.inner, *(entry.excess for entry in balance.monomials)])
    assert space is not None
    return tuple(map(balance.weights, space.directions(balance.names)))


def find_scaling(system: System, given: Mapping[str, Fraction] | None = None) -> Scaling:
    """The weights by which to search a system. `given` fixes some, of fields, axes or parameters.

    D_x weighs 1 in a PDE, and D_t on a lattice. Free weights are made equal, the least being 1.
    """
    return _scaling(system, system.fields, tuple((given or {}).items()))


@lru_cache(maxsize=16)
def _scaling(
    system: System, fields: tuple[str, ...], pairs: tuple[tuple[str, Fraction], ...]
) -> Scaling:
    for name, weight in pairs:
        if weight < 0 and name in fields:
            raise InputError(f"the weight of the field {name} is negative; give 0 or more")
    balance = _Balance(system, dict(pairs))
    point, free = balance.choose()
    weights = balance.weights(point)
    uniform = not any(_at(entry.excess, point) for entry in balance.monomials)
    parameters, hidden = ({}, []) if uniform else balance.lighter_terms(point)
    gradings = find_gradings(system)
    return Scaling(weights.fields, weights.axes, uniform, free, gradings, parameters, tuple(hidden))
