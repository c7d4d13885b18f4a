"""The continuum limit of a lattice, as the library returns it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from .answers.answer import case_of
from .answers.items import Case
from .answers.layout import (
    Exported,
    Page,
    Section,
    hanging,
    heading,
    prose,
    system_json,
    to_json,
)
from .equations import Equations
from .grammar import format_equations, read_term
from .rewriter import InputError, System, Term, parameter
from .strategies.continuum import continuum_limits


@dataclass(frozen=True, repr=False)
class Limit(Exported):
    """With x = n*h for the `spacing` h, the lattice is `equations` up to terms O(h^error).

    The time of the equations is h^time_scale times that of the lattice. `cases` are the limits at
    values of the parameters, each given by its `case`, at which a leading order vanishes.
    """

    equations: Equations
    spacing: str
    time_scale: Fraction
    error: Fraction
    case: Case
    cases: tuple[Limit, ...]
    _lattice: System = field(compare=False)

    def _power(self, exponent: Fraction) -> str:
        plain = exponent > 0 and exponent.denominator == 1
        return self.spacing + (exponent != 1) * (f"^{exponent}" if plain else f"^({exponent})")

    def _summary(self, start: str = "Continuum limit") -> str:
        time = f"{self._power(self.time_scale)}*t as the new t" if self.time_scale else "the same t"
        return f"{start}, with x = n*{self.spacing} and {time}, up to O({self._power(self.error)})"

    def _json(self) -> dict[str, Any]:
        return {
            **system_json(self.equations.system),
            "time_scale": str(self.time_scale),
            "error": str(self.error),
            **self.case._json(),
        }

    def _page(self) -> Page:
        sections = [
            Section(own._summary("Limit"), labelled_equations(own.equations.system), own.case)
            for own in self.cases
        ]
        return Page(self.equations.system, sections, name="cases", preface=[self._summary() + "."])

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The limit as "text", "json", "latex", "mathematica" or "maple"; "plain" is the PDE."""
        if syntax == "plain":
            return self.equations.format(syntax)
        if syntax == "json":
            own = {"spacing": self.spacing, "lattice": format_equations(self._lattice)}
            return to_json({**self._json(), **own, "cases": [c._json() for c in self.cases]})
        if syntax != "text":
            return self._export(syntax, width)
        lines = heading(self._lattice, width)
        for limit in (self, *self.cases):
            start = f"If {limit.case}, lower orders vanish. Limit"
            text = self._summary() if limit is self else limit._summary(start)
            lines += ["", prose(f"{text}:", width)]
            lines += [hanging("  ", e, width, 6) for e in format_equations(limit.equations.system)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.format()


def labelled_equations(system: System) -> list[tuple[str, Term]]:
    return [(f"rate {leader.field}", right) for leader, right in system.equations.items()]


def limit_of(lattice: Equations, spacing: str, order: int, limits: bool) -> Limit:
    system = lattice.system
    if type(order) is not int or order < 0:
        raise InputError(f"--order must be a whole number from 0 up, not {order}")
    spacing = _spacing(spacing, system)
    for name in {"x"}.intersection([*system.parameters, *system.fields]):
        raise InputError(f"the limit uses {name} for its coordinate; rename {name} in the lattice")
    first, *others = (
        Limit(Equations(e.system), spacing, e.time, e.error, case_of(e.locus), (), system)
        for e in continuum_limits(system, spacing, order, limits)
    )
    return replace(first, cases=tuple(others))


def _spacing(text: str, system: System) -> str:
    """The name of the spacing, in whichever spelling it is given."""
    if text in system.parameters:
        return text
    term = read_term(text, system) if re.fullmatch(r"\\?[^\W\d]\w*", text) else None
    for name in term.parameters() - set("xyz") if term else ():
        if term == parameter(name):
            return name
    raise InputError(
        f"--spacing takes the name of a parameter, such as h, and {text[:40]!r} cannot be one"
    )
