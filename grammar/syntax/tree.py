"""The syntax tree, and how each rule of the grammar builds its node."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lark import Token


class Node:
    """One construct of a text, covering `Source.clean[start:end]`.

    kind         text               children
    number       its digits
    name         the name
    function     the name
    partial
    subscript    what is below      the operand
    mark         ' or ˙ or *        the operand
    call         its bracket        the head, then the arguments
    group        its bracket        the items between commas
    modulus                         the operand
    power                           the base and the exponent
    negation                        the operand
    product      an operator each   the factors; the operator is *, / or a space, the first is *
    sum                             the terms
    relation     its signs          the sides
    rule, repetition, replacement   the two sides
    declaration  its keyword        the names
    """

    __slots__ = ("children", "depth", "end", "kind", "size", "start", "text")

    def __init__(
        self, kind: str, text: str, children: tuple[Node, ...], start: int, end: int
    ) -> None:
        self.kind, self.text, self.children = kind, text, children
        self.start, self.end = start, end
        depth, size = 0, 1
        for child in children:
            size += child.size
            if child.depth >= depth:
                depth = child.depth + 1
        self.depth: int = depth
        self.size: int = size

    def __repr__(self) -> str:
        if not self.children:
            return self.text or self.kind
        return f"{self.kind}({', '.join(map(repr, self.children))})"

    def like(self, kind: str, text: str, *children: Node) -> Node:
        """Another node that stands for the same text as this one."""
        return Node(kind, text, children, self.start, self.end)

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in the order of the text."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.children))

    def bare(self) -> Node:
        """This node without the brackets around it."""
        node = self
        while node.kind == "group" and len(node.children) == 1:
            node = node.children[0]
        return node


def span(token: Token) -> tuple[int, int]:
    """Where a token starts and ends."""
    return token.start_pos or 0, token.end_pos or 0


def _leaf(kind: str, token: Token) -> Node:
    return Node(kind, token.value, (), *span(token))


def _joined(kind: str, text: str, children: list[Node]) -> Node:
    return Node(kind, text, tuple(children), children[0].start, children[-1].end)


def _negated(node: Node, start: int) -> Node:
    if node.kind == "negation":
        return node.children[0]
    return Node("negation", "", (node,), start, node.end)


class Builder:
    """The parser calls the method named after a rule with the parts that the rule matched."""

    def start(self, parts: list[Node]) -> list[Node]:
        return parts

    def declaration(self, parts: list[Token]) -> Node:
        names = tuple(_leaf("name", token) for token in parts[1:])
        return Node("declaration", parts[0].value, names, span(parts[0])[0], names[-1].end)

    def relation(self, parts: list[Any]) -> Node:
        return _joined("relation", " ".join(parts[1::2]), parts[::2])

    def replacement(self, parts: list[Node]) -> Node:
        return _joined("replacement", "", parts)

    def rule(self, parts: list[Node]) -> Node:
        return _joined("rule", "", parts)

    def repetition(self, parts: list[Node]) -> Node:
        return _joined("repetition", "", parts)

    def sum(self, parts: list[Any]) -> Node:
        terms = [self.signed(parts[k : k + 2]) for k in range(1, len(parts), 2)]
        return _joined("sum", "", [parts[0], *terms])

    def product(self, parts: list[Any]) -> Node:
        """Signs move in front of the product, so that `-sin u` has `sin` as a factor."""
        factors, operators, operator, negative = [], [], "*", False
        for part in parts:
            if not isinstance(part, Node):
                operator = part.value
                continue
            negative ^= part.kind == "negation"
            factors.append(part.children[0] if part.kind == "negation" else part)
            operators.append(operator)
            operator = " "
        node = _joined("product", "".join(operators), factors)
        return _negated(node, parts[0].start) if negative else node

    def signed(self, parts: list[Any]) -> Node:
        operand: Node = parts[1]
        return _negated(operand, span(parts[0])[0]) if parts[0].value == "-" else operand

    def power(self, parts: list[Node]) -> Node:
        return _joined("power", "", parts)

    def subscript(self, parts: list[Any]) -> Node:
        operand, token = parts
        text = token.value[1:].strip("{}()").strip()
        return Node("subscript", text, (operand,), operand.start, max(operand.end, token.end_pos))

    def mark(self, parts: list[Any]) -> Node:
        operand, token = parts
        text = "*" if "*" in token.value else token.value
        return Node("mark", text, (operand,), operand.start, token.end_pos)

    def call(self, parts: list[Any]) -> Node:
        head, bracket, *arguments, close = parts
        return Node("call", bracket.value, (head, *arguments), head.start, close.end_pos)

    def method(self, parts: list[Any]) -> Node:
        """`u.diff(x)` is the call `diff(u, x)`, and `sympy.sin(u)` is `sin(u)`."""
        operand, token, _, *arguments, close = parts
        head = Node("function", token.value[1:], (), *span(token))
        if operand.kind != "name" or operand.text not in ("sympy", "sym", "sp"):
            arguments.insert(0, operand)
        return Node("call", "(", (head, *arguments), operand.start, close.end_pos)

    def number(self, parts: list[Token]) -> Node:
        return _leaf("number", parts[0])

    def name(self, parts: list[Token]) -> Node:
        return _leaf("name", parts[0])

    def function(self, parts: list[Token]) -> Node:
        return _leaf("function", parts[0])

    def partial(self, parts: list[Token]) -> Node:
        return _leaf("partial", parts[0])

    def group(self, parts: list[Any]) -> Node:
        bracket, *items, close = parts
        return Node("group", bracket.value, tuple(items), bracket.start_pos, close.end_pos)

    def modulus(self, parts: list[Any]) -> Node:
        return Node("modulus", "", (parts[1],), parts[0].start_pos, parts[2].end_pos)
