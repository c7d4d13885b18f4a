"""A system of equations, and the questions that can be put to it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, TypeAlias, Unpack

from .answers.answer import Answer, ItemType, answer_of
from .answers.items import Law, LawWithMultiplier
from .answers.layout import Exported, Page, heading, system_json, to_json
from .answers.symmetry import Symmetry, SymmetryVerdict, verdict_on_symmetry
from .answers.verdict import Verdict, verdict_on
from .answers.weights import Weights
from .catalogue import locate
from .grammar import (
    DEFAULT_LIMITS,
    NO_LIMITS,
    Limits,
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
from .strategies.hints import hints
from .strategies.registry import default_strategy, strategy_named
from .strategies.scaling import find_scaling

if TYPE_CHECKING:
    from .limit import Limit

Formula: TypeAlias = Term | str | int | Fraction


class IncompleteWarning(UserWarning):
    """A limit or Ctrl-C stopped a search, and its answer holds only what was found until then."""


class Equations(Exported):
    """A system of PDEs or a lattice. Make one with `conslaw.parse` or `conslaw.load`."""

    def __init__(
        self,
        system: System,
        weights: Mapping[str, Fraction] | None = None,
        remarks: tuple[str, ...] = (),
        names: Mapping[str, Term] | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        self.system, self.remarks = system, remarks
        self._weights, self._names, self._limits = dict(weights or {}), dict(names or {}), limits
        self._values: tuple[Mapping[str, Coefficient], ...] = ()

    @property
    def fields(self) -> tuple[str, ...]:
        return self.system.fields

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.system.parameters

    def term(self, formula: Formula) -> Term:
        """A formula in this system's fields and abbreviations, with the values that `at` gave.

        >>> parse("u_t = u*u_x").term("(u^2)_x")
        2*u*u_x
        """
        if isinstance(formula, Term | int | Fraction):
            term = self._own(Term.constant(formula).trimmed())
        else:
            term = read_term(text_of(formula), self.system, names=self._names, limits=self._limits)
        try:
            for values in self._values:
                term = term.substitute({}, partial(substitute, values=values))
        except ZeroDivisionError:
            raise undefined() from None
        return term

    def _own(self, term: Term) -> Term:
        """A term that was made elsewhere, if these equations have its fields and directions."""
        for jet in term.jets():
            if jet.field not in self.fields:
                fields = ", ".join(self.fields)
                raise InputError(f"{jet.field} is not a field; the fields are {fields}")
            if any(jet.order[1:]) if self.system.lattice else jet.shift:
                kind = "a lattice" if self.system.lattice else "not a lattice"
                raise InputError(f"the system is {kind}; write the formula without {Term.of(jet)}")
        return term

    def at(self, /, **values: Formula) -> Equations:
        """The system with some parameters set, to numbers or to formulas in other parameters.

        >>> parse("u_t = a*u*u_x + b*u_3x").at(a=6, b="1/2")
        u_t = 6*u*u_x + u_3x/2
        """
        if not values:
            return self
        given = parameter_values(values, self.parameters, self.term)
        try:
            system = self.system.specialise(partial(substitute, values=given))
        except ZeroDivisionError:
            raise undefined() from None
        weights = {name: w for name, w in self._weights.items() if name not in given}
        special = Equations(system, weights, self.remarks, self._names, self._limits)
        special._values = (*self._values, given)
        return special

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
        if multipliers:
            from .strategies.framework.characteristic import require_pde

            require_pde(self.system)
        if strategy is None:
            strategy = default_strategy(problem)
        elif isinstance(strategy, str):
            strategy = strategy_named(strategy)
        elif isinstance(strategy, type) or not hasattr(strategy, "plan"):
            raise InputError(
                f"{strategy!r:.60} is no search strategy; give a name, or an object with a plan"
            )
        kind = LawWithMultiplier if multipliers else Law
        answer = self._search(strategy, problem, kind, options)
        advice = hints(self.system, weights=answer.strategy != "functions")
        return replace(answer, remarks=(*answer.remarks, *advice))

    def symmetries(self, **options: Unpack[Options]) -> Answer[Symmetry]:
        """A basis of the generalised symmetries within some bounds, each proved.

        The options are those of `laws`. The rank is that of the first field's characteristic.

        >>> parse("u_t + 6*u*u_x + u_xxx = 0").symmetries(rank=7)[0].characteristic
        {'u': 30*u^2*u_x + 20*u_x*u_2x + 10*u*u_3x + u_5x}
        """
        from .strategies.symmetries import Symmetries

        problem = problem_of(self.system, self._weights, options)
        return self._search(Symmetries(), problem, Symmetry, options)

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

    def verify_symmetry(self, characteristic: Formula | Mapping[str, Formula]) -> SymmetryVerdict:
        """Check that the flow u_s = characteristic commutes with the equations.

        For a system, `characteristic` maps each field to its part. That of a conjugate field may
        be left out.

        >>> bool(parse("u_t + 6*u*u_x + u_xxx = 0").verify_symmetry("1 - 6*t*u_x"))
        True
        """
        if not isinstance(characteristic, Mapping):
            characteristic = {self.fields[0]: characteristic}
        parts = {field: self.term(part) for field, part in characteristic.items()}
        return verdict_on_symmetry(self.system, parts)

    def limit(self, spacing: str = "h", *, order: int = 0, limits: bool = True) -> Limit:
        """The continuum limit of a lattice, with x = n*spacing, and corrections to spacing^order.

        >>> parse("u_t = u*(u[n+1] - u[n-1])/h").limit("h", order=2).equations
        u_t = 2*u*u_x + h^2*u*u_3x/3
        """
        from .limit import limit_of

        return limit_of(self, spacing, order, limits)

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The system as "text", "json", "plain", "latex", "mathematica" or "maple"."""
        if syntax == "json":
            return to_json(system_json(self.system))
        if syntax == "text":
            return "\n".join(heading(self.system, width))
        if syntax == "plain":
            return "\n".join(format_equations(self.system))
        return self._export(syntax, width)

    def _page(self) -> Page:
        return Page(self.system)

    def __repr__(self) -> str:
        return self.format("plain")

    def __eq__(self, other: object) -> bool:
        return self.system == other.system if isinstance(other, Equations) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.system)


def parameter_values(
    values: Mapping[str, Formula], parameters: Collection[str], read: Callable[[Formula], Term]
) -> dict[str, Coefficient]:
    """The values given to some parameters, each in terms of the parameters that get none."""
    given = {}
    for name, formula in values.items():
        if name not in parameters:
            known = ", ".join(parameters) or "none"
            raise InputError(f"{name} is no parameter of the system, whose parameters are: {known}")
        if (value := read(formula).as_constant()) is None:
            raise InputError(
                f"the value of {name} must be algebraic in numbers and parameters alone"
            )
        given[name] = value
    try:
        for _ in range(len(given).bit_length()):
            given = {name: substitute(value, given) for name, value in given.items()}
    except ZeroDivisionError:
        raise undefined() from None
    for name, value in given.items():
        if parameters_of(value) & given.keys():
            raise InputError(f"the value of {name} refers to itself; use a new name in it")
    return given


def undefined() -> InputError:
    return InputError("these values of the parameters divide by zero; choose others")


def text_of(formula: object) -> str:
    """The text of a formula. Anything else is refused, or `None` would be read as a name."""
    if not isinstance(formula, str | Real):
        raise InputError(
            f"a formula is a text, a number or a Term, not {type(formula).__name__}; give several "
            "in a dict, and convert a SymPy expression with from_sympy"
        )
    return str(formula)


def _equations(read: Callable[..., Reading], source: object, limited: bool) -> Equations:
    limits = DEFAULT_LIMITS if limited else NO_LIMITS
    reading = read(source, limits=limits)
    return Equations(reading.system, reading.weights, reading.remarks, reading.names, limits)


def parse(text: str, *, limits: bool = True) -> Equations:
    """The equations in a text. `limits=False` lifts the limits on the size of the input.

    >>> parse("u' = u*(u[n+1] - u[n-1])").fields
    ('u',)
    """
    if not isinstance(text, str):
        raise InputError(f"parse takes a text, not {type(text).__name__}; for a file, use load")
    return _equations(read_system, text, limits)


def load(path: str | os.PathLike[str], *, limits: bool = True) -> Equations:
    """The equations in a file, or those with that name in the catalogue.

    The file may be a data file `*.m` of Hereman's programs.
    """
    if isinstance(path, str) and "=" in path and not os.path.exists(path):
        raise InputError(f"there is no file {path[:60]}; for the text of equations, use parse")
    return _equations(read_file, locate(path), limits)
