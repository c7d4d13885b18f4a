"""Parameters and helper expressions of a data file, put in place as Mathematica would."""

from __future__ import annotations

from collections.abc import Iterable

from ..meaning.macros import Bindings, Expander, whole
from ..syntax import Node, Source
from .assignments import Assignment


class Definitions(Expander):
    """Expands the right sides of a file's assignments. `u[1]` becomes the name `u1`.

    In `a = b`, b has the value that it had at that point of the file, or else its last one. In
    `a := b`, it has the value that it has where a is used.
    """

    def __init__(self, source: Source, assignments: Iterable[Assignment]) -> None:
        super().__init__(source, {})
        self.assignments: dict[str, list[Assignment]] = {}
        for assignment in assignments:
            if not assignment.primes:
                self.assignments.setdefault(assignment.name, []).append(assignment)
        self._bodies: dict[Assignment, Node] = {}
        self._now = len(source.clean)

    def value(
        self, assignment: Assignment, use: Node | None = None, bound: Bindings | None = None
    ) -> Node:
        """The right side of an assignment, with all that it refers to in place."""
        if assignment not in self._bodies:
            self._bodies[assignment] = assignment.body(self.source)
        body, before = self._bodies[assignment], self._now
        if assignment.operator == "=":
            self._now = assignment.position
        key = (assignment, repr(sorted((bound or {}).items())))
        result = self.body(key, use or body, body, bound or {})
        self._now = before
        return result

    def expand(self, node: Node, bound: Bindings) -> Node:
        head, calls = node, []
        while head.kind == "call":
            calls.append(head)
            head = head.children[0]
        if head.kind != "name" or not calls or head.text in bound:
            return super().expand(node, bound)
        calls.reverse()
        brackets = [[self.expand(argument, bound) for argument in c.children[1:]] for c in calls]
        result, used = self._lookup(head, brackets) or (head, 0)
        if (
            result is head
            and len(brackets[0]) == 1
            and (index := whole(brackets[0][0])) is not None
        ):
            result, used = calls[0].like("name", f"{head.text}{index}".replace("-", "m")), 1
        for call, arguments in zip(calls[used:], brackets[used:], strict=True):
            result = call.like("call", call.text, result, *arguments)
        return result

    def defined(self, name: Node) -> Node:
        return (self._lookup(name, []) or (name, 0))[0]

    def _lookup(self, name: Node, brackets: list[list[Node]]) -> tuple[Node, int] | None:
        """The value of `name[...]...`, and how many of the brackets its definition takes."""
        candidates = self.assignments.get(name.text, [])
        earlier = [each for each in candidates if each.position < self._now]
        for visible in (earlier, candidates):
            matches = []
            for assignment in reversed(visible):
                if assignment.operator == "clear":
                    break
                if (bound := _match(assignment, brackets)) is not None:
                    matches.append((assignment, bound))
            if matches:
                assignment, bound = min(matches, key=lambda match: len(match[1]))
                return self.value(assignment, name, bound), len(assignment.brackets)
        return None


def _match(assignment: Assignment, brackets: list[list[Node]]) -> Bindings | None:
    """The values of the patterns such as `k_` on the left of an assignment, if it applies."""
    if len(assignment.brackets) > len(brackets):
        return None
    bound = {}
    for patterns, arguments in zip(assignment.brackets, brackets, strict=False):
        if len(patterns) != len(arguments):
            return None
        for pattern, argument in zip(patterns, arguments, strict=True):
            name, underscore, _ = pattern.partition("_")
            if underscore:
                bound[name] = argument
            elif pattern != (argument.text if argument.kind == "name" else str(whole(argument))):
                return None
    return bound
