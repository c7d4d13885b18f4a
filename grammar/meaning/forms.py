"""Other systems' derivatives and prefix operators, rewritten as subscripts and calls.

`D[u, x]`, `diff(u, x)`, `Derivative[1, 0][u][x, t]` and `∂_x u` all become the tree of `u_x`, and
`sin u` becomes that of `sin(u)`. An operand without brackets that has several factors, as in
`sin 2u`, becomes a group with the text LOOSE, which the evaluator checks for ambiguity.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..syntax import Node, Source
from ..words import DERIVATIVES, FUNCTIONS, REARRANGEMENTS, TOTAL_DERIVATIVES
from .coordinates import Declarations
from .macros import check_size, whole

LOOSE = "?"


class Forms:
    """Rewrites the trees of one text. Calls of the `reserved` names are left alone."""

    def __init__(self, source: Source, declarations: Declarations, reserved: Collection[str]):
        self.source, self.declarations, self.reserved = source, declarations, reserved

    def rewrite(self, node: Node) -> Node:
        """The tree with subscripts and calls alone."""
        if not node.children:
            return node
        result = self._operator_on_function(node)
        if result is None:
            result = node.like(node.kind, node.text, *map(self.rewrite, node.children))
            if result.kind == "product":
                result = self._product(result)
            elif result.kind == "call":
                result = self._call(result)
        return check_size(result, self.source)

    def _operator_on_function(self, node: Node) -> Node | None:
        """`Derivative[1, 0][u][x, t]`, `u^(1, 0)[x, t]` and `D[1, 2](u)(x, t)`."""
        if node.kind == "power" and node.children[1].kind == "call":
            function, (counts, *arguments) = node.children[0], node.children[1].children
            if counts.kind != "group" or len(counts.children) < 2:
                return None
            orders, maple = counts.children, False
        elif node.kind == "call" and (middle := node.children[0]).kind == "call":
            inner, arguments = middle.children[0], list(node.children[1:])
            if inner.kind != "call" or inner.children[0].text not in ("D", "Derivative"):
                return None
            function, orders = middle.children[-1], inner.children[1:]
            maple = inner.children[0].text == "D"
        else:
            return None
        numbers = [self._order(order) for order in orders]
        if maple and all(1 <= k <= len(arguments) for k in numbers):
            pairs = [(arguments[k - 1], 1) for k in numbers]
        elif not maple and len(numbers) == len(arguments):
            pairs = [pair for pair in zip(arguments, numbers, strict=True) if pair[1]]
        else:
            raise self.source.error("the orders do not fit the arguments; give one for each", node)
        applied = node.like("call", "[", self.rewrite(function), *arguments)
        return self._differentiated(node, applied, pairs)

    def _order(self, node: Node) -> int:
        value = whole(node)
        if value is None or not 0 <= value < 10**9:
            raise self.source.error("the order of a derivative must be 0, 1, 2 and so on", node)
        return value

    def _differentiated(
        self, where: Node, operand: Node, pairs: Sequence[tuple[Node, int]]
    ) -> Node:
        for variable, _ in pairs:
            if variable.kind != "name" or not self.declarations.derivatives(variable.text):
                name = self.source.quote(variable)
                raise self.source.error(
                    f"{name} is not a coordinate; use t, x, y, z, or declare it on a line of its "
                    f"own, as in `space: {name}` or `time: {name}`",
                    variable,
                )
        word = "".join(f"{times if times > 1 else ''}{v.text}" for v, times in pairs if times)
        return where.like("subscript", word, operand) if word else where.like("group", "(", operand)

    def _call(self, node: Node) -> Node:
        head, *arguments = node.children
        if _is_operator(head) and len(arguments) == 1:
            return self._applied(head, arguments[0], node)
        name = head.text
        if head.kind != "function" or name in self.reserved or name in FUNCTIONS:
            return node
        count = len(arguments)
        if name in DERIVATIVES and count > 1:
            return self._differentiated(node, arguments[0], self._variables(arguments[1:]))
        if name in TOTAL_DERIVATIVES and count == 1:
            variable = head.like("name", TOTAL_DERIVATIVES[name])
            return self._differentiated(node, arguments[0], [(variable, 1)])
        if name in REARRANGEMENTS and count == 1:
            return node.like("group", "(", *arguments)
        if name == "Eq" and count <= 2:
            return node.like("relation", "==", *arguments) if count == 2 else arguments[0]
        if name == "Subscript" and count > 1:
            word = ",".join(self.source.quote(argument) for argument in arguments[1:])
            return node.like("subscript", word, arguments[0])
        if name in ("Rational", "Power") and count == 2:
            kind, text = ("product", "*/") if name == "Rational" else ("power", "")
            return node.like("group", "(", node.like(kind, text, *arguments))
        return node

    def _variables(self, arguments: Sequence[Node]) -> list[tuple[Node, int]]:
        """From `x, x`, `x, 2`, `{x, 2}`, `(x, 2)`, `[x, x]` and `x$2`."""
        pairs: list[tuple[Node, int]] = []
        for argument in arguments:
            if argument.kind == "repetition":
                pairs.append((argument.children[0], self._order(argument.children[1])))
            elif argument.kind == "group" and whole(argument) is None:
                pairs += self._variables(argument.children)
            elif pairs and argument.kind != "name":
                pairs[-1] = pairs[-1][0], self._order(argument)
            else:
                pairs.append((argument, 1))
        return pairs

    def _product(self, node: Node) -> Node:
        """Applies each prefix operator, from the right. `done` is the rest, last factor first."""
        done: list[tuple[str, Node]] = []
        applied: set[Node] = set()
        for sign, factor in zip(reversed(node.text), reversed(node.children), strict=True):
            function = _function_of(factor)
            if done and done[-1][0] == " " and (function or _is_operator(factor)):
                operand = self._operand(done, applied, function is not None)
                where = Node("", "", (), factor.start, operand.end)
                factor = self._applied(factor, operand, where)
                applied.add(factor)
            done.append((sign, factor))
        signs, factors = zip(*reversed(done), strict=True)
        return node.like("product", "".join(signs), *factors) if signs[1:] else factors[0]

    def _operand(self, done: list[tuple[str, Node]], applied: set[Node], of_function: bool) -> Node:
        first = done.pop()[1]
        base = first.children[0] if first.kind == "power" else first
        if first in applied or (base.kind == "group" and whole(base) is None):
            return first
        run = [first]
        while done and done[-1][0] == " " and done[-1][1] not in applied:
            following = done[-1][1]
            if of_function and following.kind == "call" and _function_of(following.children[0]):
                break
            run.append(done.pop()[1])
        if done and done[-1][0] == "/" and (of_function or whole(done[-1][1]) is None):
            reason = "is the division inside or outside? Add brackets, as in sin(u/2) or sin(u)/2"
            raise self.source.error_at(reason, first.start, done[-1][1].end)
        if len(run) == 1:
            return first
        product = Node("product", "*".ljust(len(run)), tuple(run), first.start, run[-1].end)
        return product.like("group", LOOSE, product)

    def _applied(self, operator: Node, operand: Node, where: Node) -> Node:
        """A function, a power of one, or a polynomial in ∂, applied to an operand."""
        kind, children = operator.kind, operator.children
        if kind == "function":
            return where.like("call", "(", operator, operand)
        if kind == "power" and children[0].kind == "function":
            if (whole(children[1]) or 0) < 1:
                reason = "is this a power or the inverse function? Write 1/tan(u) or atan(u)"
                raise self.source.error(reason, operator)
            return where.like("power", "", self._applied(children[0], operand, where), children[1])
        if not _is_operator(operator):
            return where.like("product", "**", operator, operand)
        if kind == "subscript":
            return where.like("subscript", self._word(operator), operand)
        if kind == "power":
            times = self._order(children[1])
            if times > self.source.limits.order:
                word = f"{times}{self._word(children[0])}"
                return where.like("subscript", word, operand)
            if children[0].kind == "subscript" and times:
                return where.like("subscript", self._word(children[0]) * times, operand)
            for _ in range(times):
                operand = check_size(self._applied(children[0], operand, where), self.source)
            return operand
        if kind == "product":
            return self._applied_product(operator, operand, where)
        parts = [self._applied(child, operand, where) for child in children]
        return check_size(where.like(kind, operator.text, *parts), self.source)

    def _applied_product(self, operator: Node, operand: Node, where: Node) -> Node:
        """`a ∂_x ∂_t` or `∂_x/2`."""
        for sign, factor in zip(reversed(operator.text), reversed(operator.children), strict=True):
            if sign != "/":
                operand = self._applied(factor, operand, where)
            elif whole(factor) is not None:
                operand = where.like("product", "*/", operand, factor)
            else:
                raise self.source.error("move this division in front of the operator", factor)
            check_size(operand, self.source)
        return operand

    def _word(self, operator: Node) -> str:
        word = operator.text.replace(" ", "").replace(",", "")
        if operator.kind != "subscript" or not self.declarations.derivatives(word):
            raise self.source.error(
                "cannot read this derivative; write ∂_x, or declare other coordinates on a line "
                "of their own, as in `space: xi` or `time: tau`",
                operator,
            )
        return word


def _function_of(node: Node) -> Node | None:
    """The function in `sin`, `{sin}` or `sin^2`."""
    base = (node.children[0] if node.kind == "power" else node).bare()
    return base if base.kind == "function" else None


def _is_operator(node: Node) -> bool:
    """Whether a tree holds a ∂ that still lacks its operand."""
    if node.kind == "subscript":
        return node.children[0].kind == "partial"
    if node.kind == "power":
        return _is_operator(node.children[0])
    return node.kind in ("group", "sum", "negation", "product") and any(
        map(_is_operator, node.children)
    )
