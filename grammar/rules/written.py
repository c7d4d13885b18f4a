"""Conditions, and the rule that a text stands for."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ...rewriter import Coordinate, InputError, System, Term, parameter, total_derivative
from ...rewriter.rules import Rule, Run, Step
from ...rewriter.rules.patterns import REST, Binding, Pattern, Place, Power
from ...rewriter.terms import INDEX, ZERO, ranking
from ..errors import ReadError
from .formulas import WORD, Setting, compiled, symbols

MONOMIAL = "monomial"
# These are fields even where no derivative or site shows it.
USUAL_FIELDS = ("u", "v", "w")
# Alternatives, each a list of comparisons (left, relation, right) that must all hold.
Condition: TypeAlias = Sequence[Sequence[tuple[str, str, str]]]
# The functions that formulas may call, given the system of a run.
Vocabulary: TypeAlias = Callable[[System | None], Mapping[str, Callable[..., Term]]]
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Factor(NamedTuple):
    """The text of a factor of a pattern. `sign` is * or /."""

    sign: str
    base: str
    exponent: str


class Written(Rule):
    """A rule whose formulas are compiled once for each system and set of fields."""

    def __init__(
        self,
        name: str,
        texts: Sequence[str],
        variables: Sequence[str],
        names: Mapping[str, Term],
        vocabulary: Vocabulary,
    ) -> None:
        self.name, self._names, self._vocabulary = name, dict(names), vocabulary
        found = (symbol for text in texts for symbol in symbols(text, variables))
        self._fields = {*USUAL_FIELDS, *(s.name for s in found if s.decorated)} - {*variables}
        self._compiled: dict[object, Any] = {}

    def compile(self, setting: Setting) -> Any:
        raise NotImplementedError

    def prepared(self, monomial: Term, run: Run) -> Any:
        fields = frozenset(jet.field for term in (monomial, run.term) for jet in term.jets())
        key = fields, run.system, run.axis
        if key not in self._compiled:
            system, names = run.system, dict(self._names)
            if system:
                names |= {name: Term.constant(parameter(name)) for name in system.parameters}
            if run.axis == "n":
                names["n"] = Term.of(INDEX)
            known = {*fields, *(system.fields if system else ()), *self._fields.difference(names)}
            functions = {**self._vocabulary(system), "partialt": _time_derivative}
            names = {name: value for name, value in names.items() if name not in known}
            self._compiled[key] = self.compile(Setting(tuple(sorted(known)), names, functions))
        return self._compiled[key]


def _time_derivative(term: Term, times: Term) -> Term:
    count = times.as_constant()
    if not isinstance(count, int) or not 0 <= count <= 1000:
        raise InputError(f"the order of a derivative must be 0, 1, 2 and so on, not {times}")
    return total_derivative(term, "t", count)


def _test(
    condition: Condition, variables: Sequence[str], setting: Setting
) -> Callable[[Binding], bool]:
    read = partial(compiled, variables=variables, setting=setting)
    options = [[(read(a), relation, read(b)) for a, relation, b in all_] for all_ in condition]
    return lambda binding: any(
        all(_holds(left(binding), relation, right(binding)) for left, relation, right in option)
        for option in options
    )


def _holds(left: Term, relation: str, right: Term) -> bool:
    if relation not in _ORDERINGS:
        return (left == right) != (relation == "!=")
    difference = (left - right).as_constant()
    if isinstance(difference, int | Fraction):
        return bool(_ORDERINGS[relation](difference, 0))
    jets = [jet for side in (left, right) for jet in side.jets() if side == Term.of(jet)]
    if len(jets) < 2:
        raise InputError(f"cannot tell whether {left} {relation} {right}; compare numbers or jets")
    return bool(_ORDERINGS[relation](*map(ranking, jets)))


class Guarded(Written):
    """`when(condition, rule)`, where the condition is a text about `monomial`."""

    def __init__(
        self,
        text: str,
        condition: Condition,
        rule: Rule,
        names: Mapping[str, Term],
        vocabulary: Vocabulary,
    ) -> None:
        super().__init__(f"when({text}, {rule.name})", [text], [MONOMIAL], names, vocabulary)
        self.condition, self.rule, self.terminates = condition, rule, rule.terminates

    def compile(self, setting: Setting) -> Callable[[Binding], bool]:
        return _test(self.condition, [MONOMIAL], setting)

    def rewrite(self, monomial: Term, run: Run) -> Step | None:
        holds = self.prepared(monomial, run)({MONOMIAL: monomial})
        return self.rule.rewrite(monomial, run) if holds else None

    def author(self, monomial: Term, run: Run) -> Rule:
        return self.rule.author(monomial, run)


class PatternRule(Written):
    """`pattern -> replacement + D(flux) if condition`. The first match that meets it is used."""

    def __init__(
        self,
        name: str,
        variables: Sequence[str],
        factors: Sequence[Factor],
        right: str,
        condition: Condition,
        names: Mapping[str, Term],
        vocabulary: Vocabulary,
    ) -> None:
        sides = [right, *(side for option in condition for test in option for side in test[::2])]
        self.variables = [*variables, REST, MONOMIAL]
        super().__init__(
            name, [*(factor.base for factor in factors), *sides], self.variables, names, vocabulary
        )
        self.right, self.condition = right, condition
        self.open = Factor("*", REST, "") in factors
        own = list(factors)
        if self.open:
            own.remove(Factor("*", REST, ""))
        self.powers = [factor for factor in own if factor.exponent in variables]
        self.fixed = "1" + "".join(
            f"{sign}({base})" + (exponent and f"^({exponent})")
            for sign, base, exponent in own
            if exponent not in variables
        )
        self._classify(variables, sides)

    def _classify(self, variables: Sequence[str], sides: Sequence[str]) -> None:
        """Where a variable stands in the pattern tells what it stands for."""
        bases = " ".join(factor.base for factor in self.powers)
        found = list(symbols(f"{self.fixed} {bases}", variables))
        self.places = [
            Place(match[1], axis, int(match[2] or 0))
            for symbol in found
            for axis, count in symbol.counts
            if (match := re.fullmatch(rf"({WORD.pattern})([-+]\d+)?", count.replace(" ", "")))
            and match[1] in variables
        ]
        numbers = {place.variable for place in self.places}
        named = {symbol.name for symbol in found}
        exponents = {factor.exponent for factor in self.powers} - numbers
        inexact = {w for e in re.findall(r"\^\((.*?)\)", self.fixed) for w in WORD.findall(e)}
        self.fields = [v for v in variables if v in named - numbers - exponents - inexact]
        for variable in variables:
            known = variable in numbers or variable in self.fields
            if not known and (variable not in exponents or variable in named):
                raise InputError(
                    f"the pattern does not determine {variable}; use it as a field, an order, a "
                    "shift or a whole exponent, as in f_kx, f_(k+1)x, f[n+k] or f^p"
                )
        if named & {REST, MONOMIAL}:
            raise InputError("a pattern may have rest once, as a plain factor, and not monomial")
        if not self.open and any(s.name == REST for side in sides for s in symbols(side, ())):
            raise InputError("rest is used, but the pattern lacks it; end the pattern with * rest")

    def _mentioned(self, text: str) -> set[str]:
        found = list(symbols(text, self.variables))
        counts = (word for s in found for _, count in s.counts for word in WORD.findall(count))
        return {*(symbol.name for symbol in found), *counts}.intersection(self.variables)

    def compile(self, setting: Setting) -> Callable[[Term], Step | None]:
        read = partial(compiled, variables=self.variables, setting=setting)
        anchored = self._mentioned(self.fixed)
        powers = [
            Power(read(f"1{sign}({base})"), exponent, self._mentioned(base) <= anchored)
            for sign, base, exponent in self.powers
        ]
        pattern = Pattern(self.fields, self.places, read(self.fixed), powers, open=self.open)
        holds = _test(self.condition or [[]], self.variables, setting)
        fluxes: dict[Term, Term] = {}

        def mark(flux: Term) -> Term:
            """Each D(flux) is a new coordinate at first, whose factor is then read off."""
            marker = Term.of(Coordinate(f"#{len(fluxes)}"))
            fluxes[marker] = flux
            return marker

        functions = {**setting.functions, "D": mark}
        right = read(self.right, setting=setting._replace(functions=functions))

        def step(monomial: Term) -> Step | None:
            for binding, coefficient in pattern.matches(monomial):
                binding[MONOMIAL] = monomial
                if holds(binding):
                    fluxes.clear()
                    return _separated(right(binding) / coefficient, fluxes)
            return None

        return step

    def rewrite(self, monomial: Term, run: Run) -> Step | None:
        try:
            step: Step | None = self.prepared(monomial, run)(monomial)
        except (InputError, ZeroDivisionError) as error:
            reason = error.reason if isinstance(error, ReadError) else error
            raise InputError(
                f"the rule {self.name} fails on {monomial}: {reason}\n"
                "Mend the rule, or exclude this monomial with a condition after `if`."
            ) from None
        return step


def _is_marker(generator: object) -> bool:
    return isinstance(generator, Coordinate) and generator.name.startswith("#")


def _separated(value: Term, fluxes: Mapping[Term, Term]) -> Step:
    parts = value.collect(_is_marker)
    replacement, flux, linear = parts.pop((), ZERO), ZERO, True
    for powers, factor in parts.items():
        (marker, exponent), *others = powers
        linear &= exponent == 1 and not others and factor.as_constant() is not None
        flux += factor * fluxes[Term.of(marker)]
    if not linear or any(map(_is_marker, replacement.variables() | flux.variables())):
        raise InputError(
            "D(...) marks the flux, so it can only be added, times a constant; for a derivative "
            "or a difference within a formula, write Dx(...) or delta(...)"
        )
    return Step(replacement, flux)
