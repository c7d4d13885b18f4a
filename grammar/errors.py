"""The error that points at the text."""

from __future__ import annotations

from ..rewriter.errors import InputError

_CONTEXT = 48


class ReadError(InputError):
    """A text that cannot be read. Its message names the cause and shows the line with a caret.

    `line` and `column` count from 1, and `reason` is the message without the quoted line.

    >>> print(ReadError("a term is missing here", "u_t = u +* v", 9, 10))
    line 1, column 10: a term is missing here
        u_t = u +* v
                 ^
    """

    def __init__(self, reason: str, text: str, start: int, end: int) -> None:
        super().__init__(reason, text, start, end)
        self.reason = reason
        self.line = text.count("\n", 0, start) + 1
        self.column = start - text.rfind("\n", 0, start)
        self.excerpt = _excerpt(text, start, end)

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.reason}\n{self.excerpt}"


def _excerpt(text: str, start: int, end: int) -> str:
    """The line around text[start:end], cut to fit a terminal, above a row of carets."""
    first = text.rfind("\n", 0, start) + 1
    last = text.find("\n", start)
    last = len(text) if last < 0 else last
    end = min(end, last, start + _CONTEXT // 2)
    left, right = max(first, start - _CONTEXT), min(last, start + _CONTEXT)
    before = ("..." if left > first else "") + _visible(text[left:start])
    marked = _visible(text[start:end])
    after = _visible(text[end:right]) + ("..." if right < last else "")
    line = (before + marked + after).rstrip()
    return f"    {line}\n    {' ' * _width(before)}{'^' * max(1, _width(marked))}"


def _visible(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _width(text: str) -> int:
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
