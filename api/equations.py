"""A system of equations, and the questions that can be put to it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import TypeAlias, Unpack

from .answers.answer import Answer, ItemType, answer_of
from .answers.items import Law, LawWithMultiplier
from .answers.layout import heading, system_json, to_json
from .answers.verdict import Verdict, verdict_on
from .answers.weights import Weights
from .grammar import (
    DEFAULT_LIMITS,
    NO_LIMITS,
    Reading,
    format_equations,
    read_file,
    read_system,
    read_term,
)
from .options import Number, Options, exact_weights, problem_of, settings_of
from .rewriter import Coefficient, InputError, System, Term
from .rewriter.coefficients import parameters_of, substitute
from .strategies.framework import Problem, Strategy, search
from .strategies.registry import default_strategy, strategy_named
from .strategies.scaling import find_scaling

Formula: TypeAlias = Term | str | int | Fraction


class IncompleteWarning(UserWarning):
    """A limit or Ctrl-C stopped a search, and its answer holds only what was found until then."""


class Equations:
    """A system of PDEs or a lattice. Make one with `conslaw.parse` or `conslaw.load`."""

    def __init__(
        self,
        system: System,
        weights: Mapping[str, Fraction] | None = None,
        remarks: tuple[str, ...] = (),
    ) -> None:
        self.system, self.remarks, self._weights = system, remarks, dict(weights or {})

    @property
    def fields(self) -> tuple[str, ...]:
        return self.system.fields

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.system.parameters

    def term(self, formula: Formula) -> Term:
        """A formula in this system's fields.

        >>> parse("u_t = u*u_x").term("(u^2)_x")
        2*u*u_x
        """
        if isinstance(formula, Term | int | Fraction):
            return Term.constant(formula)
        return read_term(str(formula), self.system)

    def at(self, /, **values: Formula) -> Equations:
        """The system with some parameters set, to numbers or to formulas in other parameters.

        >>> parse("u_t = a*u*u_x + b*u_3x").at(a=6, b="1/2")
        u_t = 6*u*u_x + u_3x/2
        """
        if not values:
            return self
        given = {name: self._value(name, formula) for name, formula in values.items()}
        for _ in range(len(given)):
            given = {name: self._at(value, given) for name, value in given.items()}
        for name, value in given.items():
            if parameters_of(value) & given.keys():
                raise InputError(f"the value of {name} refers to itself; use a new name in it")
        try:
            system = self.system.specialise(partial(substitute, values=given))
        except ZeroDivisionError:
            raise _undefined() from None
        weights = {name: w for name, w in self._weights.items() if name not in given}
        return Equations(system, weights, self.remarks)

    def _value(self, name: str, formula: Formula) -> Coefficient:
        if name not in self.parameters:
            known = ", ".join(self.parameters) or "none"
            raise InputError(f"{name} is no parameter of the system, whose parameters are: {known}")
        value = self.term(formula).as_constant()
        if value is None:
            raise InputError(
                f"the value of {name} must be algebraic in numbers and parameters alone"
            )
        return value

    @staticmethod
    def _at(value: Coefficient, given: Mapping[str, Coefficient]) -> Coefficient:
        try:
            return substitute(value, given)
        except ZeroDivisionError:
            raise _undefined() from None

    def weights(self, weights: Mapping[str, Number] | None = None) -> Weights:
        """The weights that ranks are measured with. `weights` fixes some of them.

        >>> parse("u_t + 6*u*u_x + u_xxx = 0").weights()
        u = 2, D_t = 3, D_x = 1
        """
        scaling = find_scaling(self.system, {**self._weights, **exact_weights(weights)})
        return Weights._of(scaling, self.system)

    def laws(
        self,
        *,
        strategy: str | Strategy | None = None,
        multipliers: bool = False,
        **options: Unpack[Options],
    ) -> Answer[Law]:
        """A basis of the conservation laws within some bounds, each with its flux, and proved.

        The options are those of `conslaw laws`, with `_` for `-`. With no bound, it finds the
        first few laws.

        >>> for law in parse("u_t + 6*u*u_x + u_xxx = 0").laws(max_rank=6):
        ...     print(law.rank, law.density)
        2 u
        4 u^2
        6 2*u^3 - u_x^2
        """
        problem = problem_of(self.system, self._weights, options)
        if strategy is None or isinstance(strategy, str):
            strategy = strategy_named(strategy) if strategy else default_strategy(problem)
        return self._search(strategy, problem, LawWithMultiplier if multipliers else Law, options)

    def _search(
        self, strategy: Strategy, problem: Problem, kind: type[ItemType], options: Options
    ) -> Answer[ItemType]:
        report = search(strategy, problem, settings_of(options))
        answer = answer_of(report, kind, self.system)
        if answer.stopped:
            warnings.warn(f"incomplete answer: {answer.stopped}", IncompleteWarning, stacklevel=3)
        return answer

    def verify(
        self, density: Formula, flux: Formula | Mapping[str, Formula] | None = None
    ) -> Verdict:
        """Check a conservation law. If no flux is given, find it or show the obstruction.

        In several dimensions, `flux` maps each direction to its component.

        >>> parse("u_t + u*u_x = 0").verify("u^2").law.flux
        {'x': 2*u^3/3}
        """
        axes = self.system.axes
        if flux is not None and not isinstance(flux, Mapping):
            flux = {axes[0]: flux}
        if flux is not None and set(flux) != set(axes):
            raise InputError(f"give a flux for each direction, {' and '.join(axes)}, or none")
        parts = flux and {axis: self.term(flux[axis]) for axis in axes}
        return verdict_on(self.system, self.term(density), parts or None)  # type: ignore[arg-type]

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The system as "text", "json", "plain", "latex", "mathematica" or "maple"."""
        if syntax == "json":
            return to_json(system_json(self.system))
        if syntax == "text":
            return "\n".join(heading(self.system, width))
        return "\n".join(format_equations(self.system, syntax))

    def __repr__(self) -> str:
        return self.format("plain")

    def __eq__(self, other: object) -> bool:
        return self.system == other.system if isinstance(other, Equations) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.system)


def _undefined() -> InputError:
    return InputError("these values of the parameters divide by zero; choose others")


def _equations(reading: Reading) -> Equations:
    return Equations(reading.system, reading.weights, reading.remarks)


def parse(text: str, *, limits: bool = True) -> Equations:
    """The equations in a text. `limits=False` lifts the limits on the size of the input.

    >>> parse("u' = u*(u[n+1] - u[n-1])").fields
    ('u',)
    """
    return _equations(read_system(text, limits=DEFAULT_LIMITS if limits else NO_LIMITS))


def load(path: str | os.PathLike[str], *, limits: bool = True) -> Equations:
    """The equations in a file, which may be a data file `*.m` of Hereman's programs."""
    return _equations(read_file(path, limits=DEFAULT_LIMITS if limits else NO_LIMITS))
