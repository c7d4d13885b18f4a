"""Small systems of linear equations over the rationals, in named unknowns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

# A linear form. The key CONSTANT holds its constant term, and no value is zero.
Form: TypeAlias = Mapping[str, Fraction]
CONSTANT = ""


def combine(*parts: tuple[Fraction | int, Form]) -> Form:
    """A linear combination of forms."""
    total: dict[str, Fraction] = {}
    for factor, form in parts:
        for name, value in form.items():
            total[name] = total.get(name, Fraction(0)) + factor * value
    return {name: total[name] for name in sorted(total) if total[name]}


def unknown(name: str, minus: Fraction | int = 0) -> Form:
    """The form `name - minus`."""
    return combine((1, {name: Fraction(1), CONSTANT: Fraction(-minus)}))


class Affine:
    """The solutions of some equations `form = 0`: each solved unknown, in terms of the others."""

    def __init__(self, solved: Mapping[str, Form] | None = None) -> None:
        self.solved = solved or {}

    def reduce(self, form: Form) -> Form:
        """The form on the solutions, in the unknowns that are not solved."""
        parts = ((v, self.solved.get(name, {name: Fraction(1)})) for name, v in form.items())
        return combine(*parts)

    def value(self, form: Form) -> Fraction | None:
        """The value of a form that is constant on the solutions."""
        reduced = self.reduce(form)
        return reduced.get(CONSTANT, Fraction(0)) if set(reduced) <= {CONSTANT} else None

    def where(self, forms: Iterable[Form]) -> Affine | None:
        """The solutions on which more forms vanish, or None if there are none."""
        space = self
        for form in forms:
            reduced = space.reduce(form)
            if not reduced:
                continue
            name = max(reduced)
            if name == CONSTANT:
                return None
            step = Affine({name: combine((1, unknown(name)), (-1 / reduced[name], reduced))})
            space = Affine({**{k: step.reduce(f) for k, f in space.solved.items()}, **step.solved})
        return space

    def directions(self, names: Iterable[str]) -> list[dict[str, Fraction]]:
        """A basis of the directions in which the solutions extend."""
        forms = {name: self.reduce(unknown(name)) for name in names}
        return [
            {name: form.get(free, Fraction(0)) for name, form in forms.items()}
            for free in forms
            if free not in self.solved
        ]
