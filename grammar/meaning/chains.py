"""A name or a bracket with all that follows it: derivatives, a site, a label and marks."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..errors import ReadError
from ..limits import LIFT
from ..syntax import Node, Source
from .coordinates import Declarations
from .forms import LOOSE
from .macros import whole

KNOWN_FUNCTIONS = "exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, atan, atanh and conj"


def is_chain(node: Node) -> bool:
    """Whether a node is a name, or something with a subscript, a mark or a site."""
    if node.kind == "call":
        return node.children[0].kind != "function"
    return node.kind in ("name", "subscript", "mark")


class Chain:
    """`u_{1,xx}[n+1]'` has the base u, the label 1, the order 2 along x, a shift and a prime."""

    def __init__(
        self, node: Node, source: Source, declarations: Declarations, components: Collection[str]
    ) -> None:
        """`components` are names such as u2, for which `u_{2x}` is a first derivative."""
        self.node, self._source, self._declarations = node, source, declarations
        self.orders: dict[str, int] = {}
        self.primes = 0
        self.shift: int | None = None
        self.label = ""
        self.offset = False
        """Whether the site was a subscript with a sign and no index, as in u_{-1}."""
        self.conjugate = False
        self.arguments: frozenset[str] | None = None
        """The axes in an argument list such as (x, t)."""
        steps = []
        while True:
            if node.kind == "group" and len(node.children) == 1 and node.text != LOOSE:
                node = node.children[0]
            elif node.kind != "name" and is_chain(node):
                steps.append(node)
                node = node.children[0]
            else:
                break
        self.base = node
        self.name = node.text if node.kind == "name" else ""
        self.steps = steps[::-1]
        for position, step in enumerate(self.steps):
            if step.kind == "subscript":
                for word in step.text.replace(" ", "").split(","):
                    self._subscript(word, step, components)
            elif step.kind == "mark":
                self._mark(step.text)
            elif not self._component(step, self.steps[position + 1 :]):
                self._arguments(step)
        self._check_limits()

    @property
    def varies(self) -> bool:
        """Whether the base is treated as something that depends on time, space or the site."""
        return bool(self.orders or self.primes or self.arguments) or self.shift is not None

    @property
    def in_time(self) -> bool:
        """Whether there is a time derivative, or a prime."""
        return "t" in self.orders or self.primes > 0

    def _mark(self, mark: str) -> None:
        if mark == "*":
            self.conjugate = not self.conjugate
        elif mark == "'":
            self.primes += 1
        else:
            self.orders["t"] = self.orders.get("t", 0) + 1

    def _subscript(self, word: str, step: Node, components: Collection[str]) -> None:
        declarations, name = self._declarations, self.name or "u"
        derivatives = declarations.derivatives(word)
        digits = word[: len(word) - len(word.lstrip("0123456789"))]
        if derivatives and digits and name + digits in components and name not in components:
            self.label += digits
            derivatives = declarations.derivatives(word[len(digits) :])
        elif derivatives and digits and int(digits) < 2:
            raise self._source.error(
                f"is {digits} a component or an order? Write {name}{digits}_{word[len(digits) :]} "
                f"for a component, or {name}_{word[len(digits) :]} for the first derivative",
                step,
            )
        if derivatives:
            for axis, times in derivatives:
                self.orders[axis] = self.orders.get(axis, 0) + times
        elif (site := declarations.site(word)) is not None:
            self.shift = (self.shift or 0) + site
        elif re.fullmatch("[-+][0-9]{1,9}", word):
            self.shift, self.offset = (self.shift or 0) + int(word), True
        elif word.isalnum() and self.name and not self.label:
            self.label = word
        else:
            raise self.unreadable_subscript(word, step)

    def unreadable_subscript(self, word: str, where: Node) -> ReadError:
        """The error for a subscript that is neither a derivative nor a site."""
        index, letters = self._declarations.index, re.findall("[A-Za-z]+", word)
        reason = (
            f"the subscript {word[:20]} is neither a derivative, such as 2x, nor a site, such as "
            f"{index}+1"
        )
        if letters and not any(name in self._declarations.axes for name in letters):
            name = letters[0][:20] if len(set(letters[0])) > 1 else letters[0][0]
            reason += (
                f"; declare other names on a line of their own, as in `index: {name}`, "
                f"`space: {name}` or `time: {name}`"
            )
        return self._source.error(reason, where)

    def _component(self, step: Node, later: list[Node]) -> bool:
        """The 1 of `u[1][x, t]` and of `u[1][n]` is a label, and not a site."""
        if len(step.children) != 2 or step.children[1].kind != "number" or self.label:
            return False
        calls = [call for call in later if call.kind == "call"]
        names = {n.text for call in calls for a in call.children[1:] for n in a.walk()}
        if not any(self._declarations.axes.get(name, "t") != "t" for name in names):
            return False
        self.label = step.children[1].text
        return bool(self.name) and self.label.isdigit()

    def _arguments(self, step: Node) -> None:
        axes, sites = [], []
        for argument in step.children[1:]:
            axis = self._declarations.axes.get(argument.text) if argument.kind == "name" else None
            if axis and axis != "n":
                axes.append(axis)
            elif (site := self._site(argument, step.text == "[")) is not None:
                sites.append(site)
            else:
                raise self._unreadable_argument(argument, step)
        if len(sites) > 1:
            raise self._source.error(
                "a lattice has one index; write one site, such as u[n+1]", step
            )
        if len(set(axes)) < len(axes) or (axes and "t" not in axes):
            raise self._source.error(
                "the arguments of a field name each of its coordinates once, with the time, as "
                "in u(x, t). For a derivative write u_x, and write a given function of x out",
                step,
            )
        if sites:
            self.shift = (self.shift or 0) + sites[0]
        if axes:
            self.arguments = frozenset(axes)

    def _site(self, node: Node, offsets: bool) -> int | None:
        node, index = node.bare(), self._declarations.index
        parts = node.children if node.kind == "sum" else (node,)
        others = [whole(part) for part in parts if part.kind != "name" or part.text != index]
        indices = len(parts) - len(others)
        if None in others or indices > 1 or not (indices or offsets):
            return None
        return sum(value for value in others if value)

    def _unreadable_argument(self, argument: Node, step: Node) -> ReadError:
        text, head = self._source.quote(argument), self._source.quote(step.children[0])
        names = [node.text for node in argument.walk() if node.kind == "name"]
        if self._declarations.index in names:
            reason = f"a site is {self._declarations.index} plus a whole number, and {text} is not"
        elif any(name in self._declarations.axes for name in names):
            reason = f"a field is taken at the point itself, as in u(x, t), and not at {text}"
        else:
            name = names[0] if names else "j"
            reason = (
                f"{text} is neither a coordinate nor a site. Declare a new one on a line of its "
                f"own, as in `index: {name}` or `space: {name}`, or write * after {head} for a "
                f"product. The functions are {KNOWN_FUNCTIONS}"
            )
        return self._source.error(reason, argument)

    def _check_limits(self) -> None:
        limits = self._source.limits
        order = sum(self.orders.values()) + self.primes
        if order > limits.order:
            reason = f"this derivative has order {order:,}, and the limit is {limits.order}"
        elif abs(self.shift or 0) > limits.shift:
            reason = f"this is a shift by {self.shift:,}, and the limit is {limits.shift}"
        else:
            return
        raise self._source.error(f"{reason}; {LIFT}", self.node)
