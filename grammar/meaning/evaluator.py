"""The term that a syntax tree stands for."""

from __future__ import annotations

from fractions import Fraction

from ...rewriter import Coordinate, I, Jet, Term, parameter
from ...rewriter.terms import AXES, conjugate_field
from ..errors import ReadError
from ..syntax import Node
from ..words import FUNCTIONS, GREEK
from .arithmetic import Arithmetic
from .chains import KNOWN_FUNCTIONS, Chain, is_chain
from .forms import LOOSE
from .scope import Scope

_FUNCTION_LETTERS = frozenset("fgFGHUVW")
_MINUS_ONE = Term.constant(-1)
_NOT_A_VALUE = {
    "relation": "an = is not expected here; put ; or a line end between equations",
    "rule": "-> belongs after /. as in u^p /. p -> 2; write = for an equation",
    "repetition": "$ belongs in a derivative, as in diff(u(x, t), x$3); remove it",
    "partial": "this derivative lacks its coordinate or its operand; write ∂_x u or ∂u/∂x",
    "declaration": "a declaration belongs on a line of its own",
}


class Evaluator:
    """Gives values to the trees that a scope has seen. A subclass may extend `value`."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.source, self.context = scope, scope.source, scope.context
        self.arithmetic = Arithmetic(scope.source)
        self._jets: dict[Jet, Term] = {}
        self._letter_e: dict[tuple[str, bool], Node] = {}

    def value(self, node: Node) -> Term:
        """The term that `node` stands for."""
        kind, children = node.kind, node.children
        if is_chain(node):
            return self._chain(self.scope.chains[node])
        if kind == "number":
            return self.arithmetic.number(node)
        if kind == "product":
            return self._product(node)
        if kind == "sum":
            return self.arithmetic.sum(node, [self.value(child) for child in children])
        if kind == "negation":
            return -self.value(children[0])
        if kind == "power":
            return self._power(node)
        if kind == "group":
            return self._group(node)
        if kind == "call":
            return self._call(node)
        if kind == "modulus":
            return self._modulus(node, children[0], Term.constant(1))
        if kind == "function":
            reason = f"{node.text} needs an argument; write {node.text}(u)"
            raise self.source.error(reason, node)
        raise self.source.error(_NOT_A_VALUE.get(kind, "this is not a formula"), node)

    def _chain(self, chain: Chain) -> Term:
        node, orders = chain.node, dict(chain.orders)
        name, shift = self.scope.resolve(chain)
        if chain.primes:
            axis = self.scope.prime_axis(chain)
            orders[axis] = orders.get(axis, 0) + chain.primes
        self._check_directions(node, orders, shift)
        if name in self.scope.fields and name not in self.context.names:
            term = self._jet(node, Jet(name, tuple(orders.get(a, 0) for a in AXES), shift or 0))
        else:
            term = self._named(name, chain) if name else self.value(chain.base)
            for axis, times in orders.items():
                term = self.arithmetic.derivative(node, term, axis, times)
            if shift:
                term = self.arithmetic.shift(node, term, shift)
        return self._conjugate(node, term) if chain.conjugate else term

    def _check_directions(self, node: Node, orders: dict[str, int], shift: int | None) -> None:
        system = self.context.system
        if system is None:
            return
        if shift is not None and not system.lattice:
            raise self.source.error("the system is not a lattice; remove the site", node)
        if system.lattice and set(orders) - {"t"}:
            reason = (
                "the system is a lattice, with derivatives in t alone; write a site, as in u[n+1]"
            )
            raise self.source.error(reason, node)

    def _jet(self, node: Node, jet: Jet) -> Term:
        if jet not in self._jets:
            self._check_name(jet.field, node)
            self.arithmetic.count(node, jet)
            self._jets[jet] = Term.of(jet)
        return self._jets[jet]

    def _check_name(self, name: str, node: Node) -> None:
        """Results write the coordinates as t, x, y, z and n, so nothing else may have that name."""
        scope = self.scope
        if name in scope.axes and (self.context.equations or name == "t"):
            raise self.source.error(
                f"results use {name} for a coordinate, so it cannot name a field or a parameter; "
                "rename it, or declare other coordinates, as in `time: tau` or `space: xi`",
                node,
            )

    def _named(self, name: str, chain: Chain) -> Term:
        """The value of a name that is not a field."""
        scope, node = self.scope, chain.node
        if name in self.context.names:
            return self.context.names[name]
        axis = None if name in scope.parameters else scope.declarations.axes.get(name)
        if chain.varies and axis not in scope.axes:
            fields = ", ".join(scope.fields) or "none"
            reason = (
                f"{name} is not a field, so it has no derivative or site; the fields are {fields}"
            )
            raise self.source.error(reason, node)
        if axis is not None and axis in scope.axes:
            return Term.of(Coordinate(axis))
        if name == "I" or (name == "i" and name not in scope.parameters):
            if name == "i":
                scope.remark("The letter i is read as the imaginary unit I.")
            return Term.constant(I)
        self._check_name(name, node)
        if name in ("e", "E") and name not in scope.parameters:
            self._note_letter_e(name, node, exponential=False)
        if name in ("pi", "Pi") and name not in scope.parameters:
            scope.remark(f"{name} is read as a parameter, and not as the number.")
        if chain.label and not chain.label.isdigit():
            scope.remark(f"{chain.name}_{chain.label} is read as the parameter {name}.")
        self.arithmetic.count(node, name)
        return Term.constant(parameter(name))

    def _note_letter_e(self, name: str, node: Node, *, exponential: bool) -> None:
        self._letter_e[name, exponential] = node
        if (name, not exponential) in self._letter_e:
            raise self.source.error(
                f"is {name} a parameter or the base of the exponential? Write exp(u) for "
                f"{name}^u, or rename the parameter",
                node,
            )

    def _conjugate(self, node: Node, term: Term) -> Term:
        system, real = self.context.system, []
        if system:
            real = [name for name in system.fields if conjugate_field(name) not in system.fields]
            used = sorted({jet.field for jet in term.jets()}.intersection(real))
            if (
                used
                and (right := system.equations[system.leaders[used[0]]]).conjugate(real) != right
            ):
                reason = f"the system has no equation for conj({used[0]}); add one to it"
                raise self.source.error(reason, node)
        return self.arithmetic.attempt(node, lambda: term.conjugate(real))

    def _modulus(self, node: Node, operand: Node, exponent: Term) -> Term:
        term = self.value(operand)
        square = self.arithmetic.product(node, term, self._conjugate(node, term))
        half = exponent * Fraction(1, 2)
        value = half.as_constant()
        if not isinstance(value, (int, Fraction)) or value.denominator != 1:
            real = square == self.arithmetic.product(node, term, term)
            if real and (term.variables() or term.parameters()):
                reason = "the absolute value of something real is not smooth; choose its sign"
                raise self.source.error(reason, node)
            if term.jets():
                self.scope.remark("|u| is read as sqrt(u*conj(u)), so its field is complex.")
        return self.arithmetic.power(node, square, half)

    def _is_letter_e(self, node: Node) -> bool:
        name, scope = node.text, self.scope
        free = name not in scope.known and name not in scope.fields
        return node.kind == "name" and name in ("e", "E") and free

    def _power(self, node: Node) -> Term:
        base, exponent = node.children[0].bare(), self.value(node.children[1])
        if self._is_letter_e(base) and not isinstance(exponent.as_constant(), (int, Fraction)):
            self._note_letter_e(base.text, base, exponential=True)
            return self.arithmetic.function(node, "exp", exponent)
        if base.kind == "modulus" or _function_called(base) == "abs":
            return self._modulus(node, base.children[-1], exponent)
        return self.arithmetic.power(node, self.value(base), exponent)

    def _group(self, node: Node) -> Term:
        if len(node.children) > 1:
            reason = "a list is not expected here; for a decimal number write a point, as in 0.5"
            raise self.source.error(reason, node)
        inner = node.children[0]
        if node.text == LOOSE and any(self.value(f).variables() for f in inner.children[:-1]):
            reason = "how much of this is the operand? Add brackets, as in sin(u)*v or sin(u*v)"
            raise self.source.error(reason, node)
        return self.value(inner)

    def _call(self, node: Node) -> Term:
        head, *arguments = node.children
        if head.text in self.context.functions:
            return self._given_function(node, [self.value(argument) for argument in arguments])
        name = FUNCTIONS.get(head.text)
        if name is None:
            reason = (
                f"cannot read this use of {head.text}; for a derivative, write diff(u, x) or u_x"
            )
            raise self.source.error(reason, node)
        if len(arguments) != 1:
            raise self.source.error(f"{head.text} takes one argument; remove the others", node)
        if name == "abs":
            return self._modulus(node, arguments[0], Term.constant(1))
        if name == "conj":
            return self._conjugate(node, self.value(arguments[0]))
        return self.arithmetic.function(node, name, self.value(arguments[0]))

    def _given_function(self, node: Node, arguments: list[Term]) -> Term:
        from inspect import signature

        name = node.children[0].text
        function = self.context.functions[name]
        try:
            signature(function).bind(*arguments)
        except TypeError:
            reason = f"{name} does not take {len(arguments)} argument(s); see its help"
            raise self.source.error(reason, node) from None
        return function(*arguments)

    def _product(self, node: Node) -> Term:
        signs, factors = node.text, node.children
        for position in range(1, len(factors)):
            if signs[position] == " ":
                self._check_juxtaposition(
                    signs[position - 1], *factors[position - 1 : position + 1]
                )
        result = self.value(factors[0])
        for position in range(1, len(factors)):
            sign, previous, factor = signs[position], factors[position - 1], factors[position]
            term = self.value(factor)
            if sign == "/":
                if previous.kind == "power" and previous.children[1].text == "1":
                    reason = "is the fraction an exponent? Add brackets, as in u^(1/2)"
                    raise self.source.error_at(reason, previous.start, factor.end)
                term = self.arithmetic.power(factor, term, _MINUS_ONE)
            result = self.arithmetic.product(node, result, term)
        return result

    def _check_juxtaposition(self, sign: str, left: Node, right: Node) -> None:
        """Asks about a product without `*` that may have been meant as something else."""
        source, base = self.source, right
        if source.mathematica:
            return
        while base.kind in ("power", "subscript", "mark"):
            base = base.children[0]
        spaced = left.end < right.start
        if sign == "/" and not (left.kind == "number" and spaced):
            reason = "is this factor above the line or below it? Write a/(b*c) or a/b*c"
            raise source.error(reason, right)
        if left.kind == "power" and self._is_letter_e(left.children[0]):
            exponent = left.children[1]
            if exponent.kind in ("number", "negation") and not spaced:
                raise source.error("is this in the exponent? Write exp(2*u) or exp(u)*v", right)
        if left.kind == "name" and left.text == "Delta" and "Delta" not in self.scope.known:
            raise source.error(
                "is Delta a parameter or an operator? Write Delta*u for a product, or write "
                "the Laplacian or the difference out",
                left,
            )
        if base.kind != "group" or base.text != "(":
            return
        if right is base and base.children[0].kind == "number":
            reason = "is this the number of the equation? Remove it, or write * for a product"
            raise source.error(reason, base)
        if not (spaced and source.clean.startswith(("({", "(("), base.start)):
            self._check_not_a_call(left, base, decorated=right is not base)

    def _check_not_a_call(self, left: Node, group: Node, *, decorated: bool) -> None:
        """`alpha(u + v)` and `u(v - w)` are products, but `f(u)` is an unknown function."""
        chain = self.scope.chains.get(left)
        if chain is None or not chain.name or left.kind == "group":
            return
        name, inner, scope = chain.name, group.children[0], self.scope
        tight = left.end == group.start
        if chain.primes and tight and chain.shift is None:
            raise self._unknown_function(left, group)
        if left.kind != "name" or name in scope.fields or name in ("i", "I", *scope.parameters):
            return
        if name in scope.declarations.axes or name in self.context.names:
            return
        plain = name in GREEK or (
            len(name.rstrip("0123456789")) == 1 and name not in _FUNCTION_LETTERS
        )
        several = inner.kind == "sum" or decorated
        if not (plain and several) and (tight or not several):
            raise self._unknown_function(left, group)
        if tight:
            scope.remark(f"{name}(...) is read as a product, {name}*(...).")

    def _unknown_function(self, left: Node, group: Node) -> ReadError:
        from difflib import get_close_matches

        name = self.source.quote(left)
        known = sorted({*FUNCTIONS.values(), *self.context.functions})
        close = get_close_matches(name.lower(), known, 1, 0.7)
        mend = f"did you mean {close[0]}?" if close else f"the functions are {KNOWN_FUNCTIONS}."
        reason = f"unknown function {name}; {mend} For a product, write {name}*(...)"
        return self.source.error_at(reason, left.start, group.start + 1)


def _function_called(node: Node) -> str | None:
    if node.kind == "call" and len(node.children) == 2 and node.children[0].kind == "function":
        return FUNCTIONS.get(node.children[0].text)
    return None
