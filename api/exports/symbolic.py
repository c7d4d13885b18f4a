"""Terms and equations to SymPy and back. Both ways walk a tree: no text is given to `sympify`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from ..answers.items import Item
from ..equations import Equations
from ..grammar import NO_LIMITS, format_term, read_term
from ..grammar.meaning.evaluator import Evaluator
from ..grammar.meaning.scope import Context
from ..grammar.meaning.statements import understand
from ..grammar.syntax import Node, Source
from ..rewriter import (
    Coefficient,
    Coordinate,
    I,
    InputError,
    Jet,
    Scalar,
    System,
    Term,
    UnsupportedError,
    apply_function,
    solve_equations,
    total_derivative,
)
from ..rewriter.coefficients import Polynomial, divide
from ..rewriter.system import space_axes
from ..rewriter.terms import FUNCTIONS, ONE, conjugate_field

_RECIPROCALS = {
    "sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh",
}  # fmt: skip


def _sympy() -> Any:
    try:
        import sympy
    except ImportError:
        raise UnsupportedError("this needs SymPy; pip install 'conslaw[sympy]'") from None
    return sympy


def to_sympy(
    value: Term | Equations | Item | Mapping[str, Term], like: Equations | None = None
) -> Any:
    """A term as an expression, equations as a list of `Eq`, and a result or a flux as a dict.

    Fields become functions, `u(x, t)` or `u(n + 1, t)`. A term does not know all the coordinates
    that its fields depend on, so give the equations that it belongs to as `like`.

    >>> from conslaw import parse
    >>> burgers = parse("u_t + u*u_x = 0")
    >>> to_sympy(burgers)
    [Eq(Derivative(u(x, t), t), -u(x, t)*Derivative(u(x, t), x))]
    >>> to_sympy(burgers.verify("u^2").law)
    {'density': u(x, t)**2, 'flux': 2*u(x, t)**3/3}
    """
    if isinstance(value, Equations):
        writer = _Writer(value.system.axes)
        return [
            writer.sympy.Eq(writer.term(Term.of(leader)), writer.term(right), evaluate=False)
            for leader, right in value.system.equations.items()
        ]
    if isinstance(value, Item):
        return to_sympy(dict(value._formulas()), Equations(value._system))
    if isinstance(value, Mapping):
        return {key: to_sympy(term, like) for key, term in value.items()}
    if not isinstance(value, Term):
        raise InputError(
            f"to_sympy takes a term, a law, a symmetry or equations, not {type(value).__name__}"
        )
    axes = like.system.axes if like else space_axes(value.variables())
    return _Writer(axes).term(value)


class _Writer:
    def __init__(self, axes: str) -> None:
        self.sympy, self.axes = _sympy(), axes
        self._variables: dict[Any, Any] = {}

    def term(self, term: Term) -> Any:
        """Functions are written as they are printed: cos(u), and not exp(I*u)."""
        if not term.calls():
            return self._monomials(term)
        fields = sorted({jet.field for jet in term.jets()})
        context = Context(System({Jet(f).along("t"): ONE for f in fields}, self.axes), (), {}, {})
        scope, trees = understand(Source(format_term(term), NO_LIMITS), context)
        return self._tree(trees[0], Evaluator(scope))

    def _tree(self, node: Node, evaluator: Evaluator) -> Any:
        sympy, node = self.sympy, node.bare()
        if node.kind == "call" and (head := node.children[0]).kind == "function":
            if head.text in FUNCTIONS:
                return getattr(sympy, head.text)(self._tree(node.children[1], evaluator))
        elif node.kind in ("sum", "product", "negation", "power"):
            parts = [self._tree(child, evaluator) for child in node.children]
            if node.kind == "product":
                pairs = zip(node.text, parts, strict=True)
                return sympy.Mul(*(1 / part if sign == "/" else part for sign, part in pairs))
            if node.kind == "power":
                return sympy.Pow(*parts)
            return sympy.Add(*parts) if node.kind == "sum" else -parts[0]
        return self._monomials(evaluator.value(node))

    def _monomials(self, term: Term) -> Any:
        return self.sympy.Add(
            *(
                self.sympy.Mul(
                    self._coefficient(coefficient),
                    *(self._variable(g) ** self._coefficient(e) for g, e in powers),
                )
                for powers, coefficient in term.items()
            )
        )

    def _variable(self, variable: Any) -> Any:
        if variable not in self._variables:
            coordinate = isinstance(variable, Coordinate)
            value = self.sympy.Symbol(variable.name) if coordinate else self._jet(variable)
            self._variables[variable] = value
        return self._variables[variable]

    def _jet(self, jet: Jet) -> Any:
        symbol, conjugated = self.sympy.Symbol, jet.field.startswith("conj(")
        place = [symbol("n") + jet.shift] if self.axes == "n" else map(symbol, self.axes)
        name = conjugate_field(jet.field) if conjugated else jet.field
        value = self.sympy.Function(name)(*place, symbol("t"))
        value = self.sympy.conjugate(value) if conjugated else value
        along = [(symbol(axis), jet.times(axis)) for axis in "txyz" if jet.times(axis)]
        return self.sympy.Derivative(value, *along) if along else value

    def _coefficient(self, value: Coefficient) -> Any:
        if not isinstance(value, Scalar):
            return self.sympy.Rational(value.numerator, value.denominator)
        above, below = (self._polynomial(p, value) for p in (value.numerator, value.denominator))
        return above / below

    def _polynomial(self, polynomial: Polynomial, within: Scalar) -> Any:
        def named(name: str) -> Any:
            if name == "I":
                return self.sympy.I
            if name in within.radicands:
                return self.sympy.sqrt(self._coefficient(within.radicands[name]))
            return self.sympy.Symbol(name)

        return self.sympy.Add(
            *(
                self.sympy.Mul(number, *(named(name) ** k for name, k in dict(powers).items()))
                for powers, number in polynomial.terms()
            )
        )


def from_sympy(value: Any, like: Equations | None = None) -> Any:
    """An `Eq`, or a list of them, as Equations; any other expression as a Term.

    In a list, an expression stands for `expression = 0`. Fields are functions of t and of x, y, z
    or n. With `like`, a term is read in the fields of those equations.

    >>> import sympy
    >>> n, t = sympy.symbols("n t")
    >>> u = sympy.Function("u")
    >>> from_sympy(sympy.Eq(u(n, t).diff(t), u(n, t) * (u(n + 1, t) - u(n - 1, t))))
    u_t[n] = u[n]*u[n+1] - u[n-1]*u[n]
    """
    sympy = _sympy()
    system = isinstance(value, list | tuple | sympy.Eq)
    given = list(value) if isinstance(value, list | tuple) else [value]
    sides = [part.lhs - part.rhs if isinstance(part, sympy.Eq) else part for part in given]
    for side in sides:
        if not isinstance(side, sympy.Expr):
            raise InputError(
                f"from_sympy takes SymPy expressions and equations, not {type(side).__name__}; "
                "give text to conslaw.parse"
            )
    reader = _Reader(sides, like.system if like else None)
    try:
        terms = list(map(reader.term, sides))
    except ZeroDivisionError:
        raise InputError("division by zero: a denominator of the expression vanishes") from None
    if not system:
        return terms[0]
    solved = solve_equations(terms, lattice=reader.axes == "n")
    return Equations(System(solved.equations, reader.axes or solved.axes))


class _Reader:
    def __init__(self, expressions: Sequence[Any], system: System | None) -> None:
        self.sympy, self.system = _sympy(), system
        applied = self.sympy.core.function.AppliedUndef
        found = {atom for expression in expressions for atom in expression.atoms(applied)}
        self.known = {call: Term.of(self._jet(call)) for call in sorted(found, key=str)}
        self.axes = self._common_axes(found)
        fields = {jet.field for term in self.known.values() for jet in term.jets()}
        own = system.fields if system else ()
        self.real = [field for field in own if conjugate_field(field) not in own]
        symbols = {atom for e in expressions for atom in e.atoms(self.sympy.Symbol)}
        for symbol in sorted(symbols, key=str):
            self.known[symbol] = self._symbol(symbol.name, fields)
        spellings: dict[Term, str] = {}
        for symbol in sorted(symbols, key=str):
            if spellings.setdefault(self.known[symbol], symbol.name) != symbol.name:
                other = spellings[self.known[symbol]]
                raise InputError(f"{other} and {symbol.name} are one name here; rename one")

    def _coordinates(self, call: Any) -> dict[str, int]:
        """The coordinates among a field's arguments, each with its shift."""
        found = {}
        for argument in call.args:
            shift, symbol = argument.as_coeff_Add()
            name = symbol.name if symbol.is_Symbol else ""
            if (name == "n" and shift.is_Integer) or (name in tuple("txyz") and not shift):
                found[name] = int(shift)
        if len(found) < len(call.args) or "t" not in found:
            raise InputError(
                f"{call} is no field: its arguments must be t, and either some of x, y, z, or n "
                "plus a whole number; rename the coordinates with subs"
            )
        return found

    def _jet(self, call: Any) -> Jet:
        name = call.func.__name__
        jets = self._named(name, None, [name]).generators()
        if len(jets) != 1 or jets[0] != Jet(getattr(jets[0], "field", "")):
            raise InputError(f"a field cannot be called {name}; rename the function")
        assert isinstance(jets[0], Jet)
        if self.system and jets[0].field not in self.system.fields:
            raise InputError(f"{name} is none of the fields {', '.join(self.system.fields)}")
        return jets[0].along("n", self._coordinates(call).get("n", 0))

    def _common_axes(self, calls: Iterable[Any]) -> str:
        found = {"".join(sorted(self._coordinates(call).keys() - {"t"})) for call in calls}
        found |= {self.system.axes} if self.system else set()
        if len(found) > 1 or any("n" in axes and axes != "n" for axes in found):
            raise InputError(
                "all fields must depend on the same coordinates, either n or some of x, y, z, "
                f"but here they are {' and '.join(', '.join(a + 't') for a in sorted(found))}"
            )
        return found.pop() if found else ""

    @staticmethod
    def _named(name: str, system: System | None, fields: Sequence[str] = ()) -> Term:
        """What a name means in the plain syntax, in which every result must read back."""
        try:
            if re.fullmatch(r"\w+", name):
                return read_term(name, system, fields=fields)
        except InputError:
            pass
        raise InputError(f"{name!r} cannot be a name here; rename it, in letters and digits")

    def _symbol(self, name: str, fields: set[str]) -> Term:
        if name in tuple("txyzn"):
            if name != "t" and self.axes and name not in self.axes:
                raise InputError(f"{name} is a coordinate's name, but of no field; rename it")
            return Term.of(Coordinate(name))
        term = self._named(name, self.system)
        single = len(term.variables()) + len(term.parameters()) == 1
        if name in fields or not single or (term.variables() and not self.system):
            raise InputError(
                f"the symbol {name} would be no parameter here; rename it, or make it a function "
                "of the coordinates if it is a field"
            )
        return term

    def term(self, expression: Any) -> Term:
        if expression not in self.known:
            self.known[expression] = self._converted(expression)
        return self.known[expression]

    def _converted(self, expression: Any) -> Term:
        sympy = self.sympy
        if expression.is_Rational:
            return Term.constant(divide(int(expression.p), int(expression.q)))
        if expression.is_Float:
            return self.term(sympy.Rational(*Fraction(str(expression)).as_integer_ratio()))
        if expression is sympy.I:
            return Term.constant(I)
        if isinstance(expression, sympy.Derivative):
            return self._derivative(expression)
        if expression.is_Add:
            return Term.sum(map(self.term, expression.args))
        if expression.is_Mul:
            return prod(map(self.term, expression.args), start=ONE)
        if expression.is_Pow:
            return self.term(expression.base) ** self.term(expression.exp)
        name = type(expression).__name__
        if name in FUNCTIONS or name in _RECIPROCALS:
            value = apply_function(_RECIPROCALS.get(name, name), self.term(expression.args[0]))
            return 1 / value if name in _RECIPROCALS else value
        if name in ("conjugate", "Abs"):
            value = self.term(expression.args[0])
            other = value.conjugate(self.real)
            if name == "Abs" and other == value:
                raise UnsupportedError(f"{expression} is not smooth; write it for one sign")
            return other if name == "conjugate" else apply_function("sqrt", value * other)
        raise UnsupportedError(
            f"conslaw has nothing like {str(expression)[:60]}; it takes arithmetic, derivatives, "
            f"conjugate, {', '.join(FUNCTIONS)}, and parameters for other constants"
        )

    def _derivative(self, derivative: Any) -> Term:
        term = self.term(derivative.expr)
        for symbol, times in derivative.variable_count:
            if not (symbol.is_Symbol and symbol.name in tuple("txyz") and times.is_Integer):
                raise UnsupportedError(
                    f"{derivative} is no derivative of a whole order along t, x, y or z"
                )
            for _ in range(times):
                term = total_derivative(term, symbol.name)
        return term
