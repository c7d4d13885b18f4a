"""The statements of a data file. Switches and notes are never parsed, so they may hold anything."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..syntax import Node, Source, parse

_STRUCTURE = re.compile(r"[()\[\]{};\n]")
_ASSIGNMENT = re.compile(
    r"\s*+([A-Za-z][A-Za-z0-9]*+)((?: *+\[[^\[\]=]*+\]| *+')*+)\s*+(:=|=(?!=)|[-+*/]=)"
)
_CLEAR = re.compile(r"\s*+(?:Clear|ClearAll|Remove)\[([^\]]*+)\]\s*+")
_ANY_ASSIGNMENT = re.compile(r"([A-Za-z][A-Za-z0-9]*+)(?: *+\[[^\[\]=]*+\]| *+')*+ *+:?=(?!=)")
_REARRANGED = re.compile(r"//\s*(?:Expand|ExpandAll|Factor|Simplify|FullSimplify|Together)\s*$")


class Assignment(NamedTuple):
    """`name[brackets]... = body`, where the body lies at `start:end` of the clean text."""

    name: str
    brackets: tuple[tuple[str, ...], ...]
    operator: str
    """`=`, `:=`, `clear`, or `program` for what only Mathematica itself could work out."""
    primes: int
    position: int
    start: int
    end: int

    def body(self, source: Source) -> Node:
        """The tree of the right side."""
        text = source.clean[self.start : self.end]
        if self.operator == "program":
            raise source.error_at(
                f"{self.name} is set by a program, and data files are read, never run; "
                "write its value out, in a plain assignment",
                self.position,
                self.position + len(self.name),
            )
        suffix = _REARRANGED.search(text)
        part = (self.start, self.start + suffix.start() if suffix else self.end)
        trees = parse(source, part=part)
        if len(trees) != 1:
            reason = f"{self.name} needs one value here; end each statement with ;"
            raise source.error_at(reason, self.start, self.end)
        return trees[0]


def assignments(source: Source) -> Iterator[Assignment]:
    """The assignments of a file, in order."""
    text = source.clean
    for start, end in _statements(source):
        if found := _ASSIGNMENT.match(text, start, end):
            name, head, operator = found.groups()
            brackets = tuple(
                tuple(inside.replace(" ", "").split(","))
                for inside in re.findall(r"\[(.*?)\]", head)
            )
            if text[found.end() : end].strip() == ".":
                operator = "clear"
            elif operator not in ("=", ":="):
                operator = "program"
            primes = head.count("'")
            yield Assignment(name, brackets, operator, primes, found.start(1), found.end(), end)
        elif found := _CLEAR.fullmatch(text, start, end):
            for name in found[1].split(","):
                yield Assignment(name.strip(), (), "clear", 0, start, start, end)
        else:
            for found in _ANY_ASSIGNMENT.finditer(text, start, end):
                yield Assignment(found[1], (), "program", 0, found.start(), start, end)


def _statements(source: Source) -> Iterator[tuple[int, int]]:
    """A statement ends at a semicolon, or at a line end where it is complete."""
    text, start = source.clean, 0
    opened: list[int] = []
    last, seen = "", 0
    for found in _STRUCTURE.finditer(text):
        sign, position = found[0], found.start()
        last, seen = text[seen:position].rstrip()[-1:] or last, position
        if sign in "([{":
            opened.append(position)
        elif sign in ")]}":
            if not opened:
                reason = f"this {sign} closes nothing; remove it, or add the opening bracket"
                raise source.error_at(reason, position, position + 1)
            opened.pop()
        elif not opened and (sign == ";" or not last or last not in "+-*/^=>,&|"):
            yield start, position
            start = position + 1
    if opened:
        reason = "this bracket is never closed; add the closing one"
        raise source.error_at(reason, opened[-1], opened[-1] + 1)
    yield start, len(text)
