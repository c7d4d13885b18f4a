"""A user's text, beside the same text in the characters of the grammar."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Protocol

from ...rewriter.errors import InputError
from ..errors import ReadError
from ..limits import DEFAULT_LIMITS, LIFT, Limits

_COMMENT = re.compile(r"#.*|^ *+%.*|(?<= )%(?: .*)?$|\(\*(?!\))", re.MULTILINE)
_IN_PROGRAM = re.compile(r'\(\*|"(?:[^"\\]|\\.)*+"', re.DOTALL)
_LATEX = re.compile(r"\\[A-Za-z,;!(\[\\]|[_^]\{|^ *\$|\$[ .,]*$", re.MULTILINE)
_MATHEMATICA = re.compile(r"\b(?:D|Derivative|Sin|Cos|Exp|Sqrt|Log)\[|\]\[t\]|\\\[[A-Z]\w+\]")


class Span(Protocol):
    """Anything that covers `Source.clean[start:end]`."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


class Source:
    """`text` is what the user wrote, and `clean` is what the grammar reads.

    A `program` is a Mathematica file: its strings are blanked, and # starts no comment.
    """

    def __init__(self, text: str, limits: Limits = DEFAULT_LIMITS, *, program: bool = False):
        check_length(text, limits)
        self.text = re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text)
        self.limits = limits
        self._starts, self._origins = [0], [(0, 0)]
        spaced = re.sub("[\t\f\v]", " ", self.text)
        self.clean = self._without_comments(spaced, _IN_PROGRAM if program else _COMMENT)
        self.mathematica = program or bool(_MATHEMATICA.search(self.clean))
        """Whether `a/b c` means `(a/b)*c`, as Mathematica defines it."""
        self.latex = not self.mathematica and bool(_LATEX.search(self.clean))
        self.letters = self.latex and "*" not in re.sub(r"\^\{?\*|\*\}", "", self.clean)
        """Whether each letter is a name, as in LaTeX that writes no `*`."""
        if self.latex or "\\" in self.clean or not self.clean.isascii():
            self._respell()

    def error(self, reason: str, where: Span) -> ReadError:
        """An error whose caret is under the text that `where` came from."""
        return self.error_at(reason, where.start, where.end)

    def error_at(self, reason: str, start: int, end: int) -> ReadError:
        """An error whose caret is under the text that clean[start:end] came from."""
        return ReadError(reason, self.text, *self._original(start, end))

    def quote(self, where: Span) -> str:
        """The text of `where`, short enough for a message."""
        text = " ".join(self.clean[where.start : where.end].split())
        return text if len(text) <= 40 else text[:37] + "..."

    def _original(self, start: int, end: int) -> tuple[int, int]:
        return self._origin(start)[0], self._origin(max(start, end - 1))[1]

    def _origin(self, position: int) -> tuple[int, int]:
        piece = bisect_right(self._starts, position) - 1
        start, end = self._origins[piece]
        if start == end:
            start += position - self._starts[piece]
            end = start + 1
        return min(start, len(self.text)), end

    def _without_comments(self, text: str, comment: re.Pattern[str]) -> str:
        pieces, position = [], 0
        while found := comment.search(text, position):
            end = _comment_end(text, found.start()) if found[0] == "(*" else found.end()
            if end < 0:
                raise self.error_at("this comment is never closed; end it with *)", *found.span())
            blank = ('"' if found[0][0] == '"' else "").ljust(end - found.start())
            pieces += [text[position : found.start()], blank]
            position = end
        return "".join(pieces) + text[position:]

    def _respell(self) -> None:
        from .spelling import respell

        pieces = respell(self.clean, self.latex, self.error_at)
        length = 0
        for piece, start, end in pieces:
            self._starts.append(length)
            self._origins.append((start, end))
            length += len(piece)
        self.clean = "".join(piece for piece, _, _ in pieces)


def check_length(text: str, limits: Limits) -> None:
    """Refuses a text that is longer than the limits allow."""
    if len(text) > limits.characters:
        raise InputError(
            f"the input has {len(text):,} characters, and the limit is {limits.characters:,}; "
            + LIFT
        )


def _comment_end(text: str, start: int) -> int:
    """The end of the comment `(* ... *)` at `start`, which may hold others; -1 if it has none."""
    depth = 0
    for found in re.compile(r"\(\*|\*\)").finditer(text, start):
        depth += 1 if found[0] == "(*" else -1
        if not depth:
            return found.end()
    return -1
