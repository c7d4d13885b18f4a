"""Definitions, `Sum`, `Product` and `/.`, replaced in the tree. Nothing is ever run."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import prod

from ..limits import LIFT
from ..syntax import Node, Source

Bindings = Mapping[str, Node]
_LARGEST = 10**12


def rational(node: Node) -> Fraction | None:
    """The value of a tree that is plain arithmetic on small numbers."""
    node = node.bare()
    if node.kind == "number":
        small = len(node.text) < 12 and "e" not in node.text.lower()
        return Fraction(node.text) if small else None
    if node.kind not in ("negation", "sum", "product", "power"):
        return None
    values = []
    for child in node.children:
        if (value := rational(child)) is None:
            return None
        values.append(value)
    if node.kind == "negation":
        result = -values[0]
    elif node.kind == "sum":
        result = sum(values, Fraction())
    elif node.kind == "power":
        if values[1].denominator != 1 or not 0 <= values[1] < 40:
            return None
        result = values[0] ** int(values[1])
    else:
        pairs = list(zip(node.text, values, strict=True))
        if len(pairs) > 40 or any(sign == "/" and not value for sign, value in pairs):
            return None
        result = prod((1 / v if sign == "/" else v for sign, v in pairs), start=Fraction(1))
    return result if max(abs(result.numerator), result.denominator) < _LARGEST else None


def whole(node: Node) -> int | None:
    """The value of a tree that is plain arithmetic with a whole result."""
    value = rational(node)
    return int(value) if value is not None and value.denominator == 1 else None


def number(value: int, where: Node) -> Node:
    """A whole number as a tree."""
    size = where.like("number", str(abs(value)))
    return where.like("negation", "", size) if value < 0 else size


def check_size(node: Node, source: Source) -> Node:
    """Refuses a tree that rewriting has made too large or too deep."""
    limits = source.limits
    if node.size > limits.expansion + 2 * len(source.clean):
        reason = f"written out, this has {node.size:,} parts, and the limit is {limits.expansion:,}"
        raise source.error(f"{reason}; {LIFT}", node)
    if node.depth > limits.nesting:
        reason = f"written out, this nests more than {limits.nesting} levels deep; {LIFT}"
        raise source.error(reason, node)
    return node


class Expander:
    """Replaces names by the trees that define them, and writes sums and products out."""

    def __init__(self, source: Source, definitions: Bindings) -> None:
        self.source, self.definitions = source, definitions
        self.used: set[str] = set()
        self._open: list[object] = []
        self._steps = 0

    def expand(self, node: Node, bound: Bindings) -> Node:
        """The tree with every definition in place. `bound` are the variables of outer sums."""
        self._steps += 1
        if self._steps > self.source.limits.expansion // 2 + 2 * len(self.source.clean):
            raise self.source.error(
                f"the definitions and sums are too long written out; {LIFT}", node
            )
        if node.kind == "name":
            return bound.get(node.text) or self.defined(node)
        if node.kind == "replacement":
            return self._replaced(node, bound)
        head = node.children[0] if node.kind == "call" else node
        if head.kind == "function" and head is not node and head.text in ("Sum", "Product"):
            return self._written_out(node, bound)
        children = [self.expand(child, bound) for child in node.children]
        return check_size(node.like(node.kind, node.text, *children), self.source)

    def defined(self, name: Node) -> Node:
        """What a name stands for."""
        if name.text not in self.definitions:
            return name
        self.used.add(name.text)
        return self.body(name.text, name, self.definitions[name.text], {})

    def body(self, key: object, use: Node, definition: Node, bound: Bindings) -> Node:
        """The expansion of the definition `key`, which must not depend on itself."""
        if key in self._open:
            reason = f"{self.source.quote(use)} is defined in terms of itself; rename one of them"
            raise self.source.error(reason, use)
        if len(self._open) >= self.source.limits.nesting // 2:
            raise self.source.error(f"definitions nest too deeply here; {LIFT}", use)
        self._open.append(key)
        result = self.expand(definition, bound)
        self._open.pop()
        return result

    def _replaced(self, node: Node, bound: Bindings) -> Node:
        target, rules = node.children
        values = {}
        for rule in rules.children if rules.kind == "group" else [rules]:
            if rule.kind != "rule" or rule.children[0].kind != "name":
                raise self.source.error("only rules for a name are read, such as p -> 2", rule)
            values[rule.children[0].text] = self.expand(rule.children[1], bound)
        return self._substituted(self.expand(target, bound), values)

    def _substituted(self, node: Node, values: Bindings) -> Node:
        if node.kind == "name":
            return values.get(node.text, node)
        children = [self._substituted(child, values) for child in node.children]
        return check_size(node.like(node.kind, node.text, *children), self.source)

    def _written_out(self, node: Node, bound: Bindings) -> Node:
        head, body, *ranges = node.children
        if not ranges:
            raise self.source.error(f"write this as {head.text}[term, {{i, 1, 3}}]", node)
        if ranges[1:]:
            body = node.like("call", "[", head, body, *ranges[1:])
        name, values = self.iterator(ranges[0], bound)
        parts = [self.expand(body, {**bound, name: number(k, ranges[0])}) for k in values]
        if not parts:
            return number(int(head.text == "Product"), node)
        kind, text = ("sum", "") if head.text == "Sum" else ("product", "*" * len(parts))
        return check_size(node.like("group", "(", node.like(kind, text, *parts)), self.source)

    def iterator(self, node: Node, bound: Bindings) -> tuple[str, range]:
        """The variable and the values of `{i, 1, 3}`."""
        name, *limits = node.children if node.kind == "group" else [node]
        found = [whole(self.expand(limit, bound)) for limit in limits]
        values = [value for value in found if value is not None]
        if name.kind != "name" or not 1 <= len(values) == len(found) <= 3 or values[2:] == [0]:
            raise self.source.error("a range needs whole limits, as in {i, 1, 3}", node)
        first, last, step = (*([1, *values] if len(values) == 1 else values), 1)[:3]
        return name.text, range(first, last + (1 if step > 0 else -1), step)
