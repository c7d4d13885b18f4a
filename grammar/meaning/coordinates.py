"""The declarations of a text, and its names for the coordinates and the lattice index."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..syntax import Node, Source
from ..words import DECLARATIONS

_AXES = {"time": "t", "space": "xyz", "index": "n"}


class Declarations:
    """What lines such as `index: j` and `fields: u, v` say."""

    def __init__(self, source: Source, statements: Iterable[Node] = ()) -> None:
        self.fields: list[str] = []
        self.parameters: list[str] = []
        self.declared: dict[str, str] = {}
        """The axis of each name that was declared as a coordinate or as the index."""
        for statement in statements:
            self._add(statement, source)
        kinds = [axes for axes in _AXES.values() if set(axes) & set(self.declared.values())]
        taken = "".join(kinds)
        self.axes = {axis: axis for axis in "txyzn" if axis not in taken} | self.declared
        """The axis of every name that can be a coordinate or the index."""
        self.index = next((name for name, axis in self.axes.items() if axis == "n"), "")
        continuous = sorted((n for n in self.axes if n != self.index), key=len, reverse=True)
        self._derivative = re.compile(rf"([0-9]{{0,9}})({'|'.join(continuous) or '(?!)'})")

    def _add(self, statement: Node, source: Source) -> None:
        kind = DECLARATIONS.get(statement.text.lower())
        if kind is None:
            raise source.error_at(
                f"{statement.text} is not a declaration; those are time, space, index, fields "
                "and parameters. Start a title or a comment with #",
                statement.start,
                statement.start + len(statement.text),
            )
        for name in statement.children:
            if name.text in (*self.fields, *self.parameters, *self.declared):
                raise source.error(f"{name.text} is declared twice; keep one of the two", name)
            if name.text == "I":
                raise source.error("I is the imaginary unit; choose another name", name)
            if kind not in _AXES:
                (self.fields if kind == "fields" else self.parameters).append(name.text)
                continue
            free = [axis for axis in _AXES[kind] if axis not in self.declared.values()]
            if not free:
                reason = "there can be one time, one lattice index and three space coordinates"
                raise source.error(f"{reason}; remove {name.text}", name)
            self.declared[name.text] = free[0]

    def derivatives(self, word: str) -> list[tuple[str, int]] | None:
        """The axes and orders in a word such as `2xt`, or None if it is something else."""
        if not word or self._derivative.sub("", word):
            return None
        found = self._derivative.findall(word)
        return [(self.axes[name], int(times or 1)) for times, name in found]

    def site(self, word: str) -> int | None:
        """The shift in a word such as `n+1`, or None if it is something else."""
        found = re.fullmatch(
            rf"{self.index}([-+][0-9]{{1,9}})?|(-?[0-9]{{1,9}})\+{self.index}", word
        )
        return int(found[1] or found[2] or 0) if found and self.index else None

    def remarks(self) -> list[str]:
        """How declared names appear in results."""
        renamed = [f"{name} as {axis}" for name, axis in self.declared.items() if name != axis]
        return [f"Results write {', '.join(renamed)}."] if renamed else []
