"""The weights of a system, as they are shown."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from ..grammar import format_term
from ..rewriter import System
from ..strategies.scaling import Scaling
from ..strategies.scaling import Weights as Grading
from .layout import Exported, Page, to_json


@dataclass(frozen=True, repr=False)
class Weights(Exported):
    """`values` has the weight of each field, of D_t, D_x, ..., and of weighted parameters.

    They are `uniform` if each equation's terms weigh the same without help from parameters.
    `hidden` has the terms that need a hidden parameter, with its weight. `scalings` is a basis of
    the scaling symmetries, and `free` says that the equations left a choice.
    """

    values: Mapping[str, Fraction]
    uniform: bool
    free: bool
    hidden: Mapping[str, Fraction]
    scalings: tuple[Mapping[str, Fraction], ...]
    _system: System = field(compare=False)

    @classmethod
    def _of(cls, scaling: Scaling, system: System) -> Weights:
        def named(weights: Grading) -> dict[str, Fraction]:
            return {**weights.fields, **{f"D_{axis}": w for axis, w in weights.axes.items()}}

        hidden = {format_term(term, system=system): weight for term, weight in scaling.hidden}
        values = {**named(scaling), **scaling.parameters}
        scalings = tuple(_whole(named(grading)) for grading in scaling.gradings)
        return cls(values, scaling.uniform, scaling.free, hidden, scalings, system)

    def __getitem__(self, name: str) -> Fraction:
        return self.values[name]

    def __repr__(self) -> str:
        return _listed(self.values)

    def _json(self) -> dict[str, Any]:
        return {
            "weights": _strings(self.values),
            "uniform": self.uniform,
            "free": self.free,
            "hidden": _strings(self.hidden),
            "scalings": list(map(_strings, self.scalings)),
        }

    def _page(self) -> Page:
        notes = [line.strip() for line in self._account()]
        return Page(self._system, notes=notes, weights=self.values)

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The weights and the scalings, as "text", "json", "latex", "mathematica" or "maple"."""
        if syntax == "json":
            return to_json(self._json())
        if syntax == "text":
            return "\n".join([f"Weights: {self}", *self._account()])
        return self._export(syntax, width)

    def _account(self) -> list[str]:
        lines = []
        if self.free:
            lines.append("The equations leave the weights free; --weight chooses others.")
        if self.hidden:
            lines.append("These terms are lighter, and a hidden parameter makes up the difference:")
            lines += [f"  {term}  (by {weight})" for term, weight in self.hidden.items()]
        count = len(self.scalings)
        lines.append(f"Scaling symmetries: {count or 'none'}")
        return lines + [f"  {_listed(scaling)}" for scaling in self.scalings]


def _whole(values: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """The least positive multiple in whole numbers."""
    scale = Fraction(
        lcm(*(value.denominator for value in values.values())),
        gcd(*(value.numerator for value in values.values())),
    )
    return {name: value * scale for name, value in values.items()}


def _strings(values: Mapping[str, Fraction]) -> dict[str, str]:
    return {name: str(value) for name, value in values.items()}


def _listed(values: Mapping[str, Fraction]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
