"""Statements, which may take several lines. Rule files and scripts share these conventions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

QUOTED = r"""(?<![^\s=,])(?:"[^"]*"|'[^']*')"""
"""Quotation marks count at the start of a word only, so a prime is not one."""
_COMMENT = re.compile(rf"({QUOTED})|#.*")
_DANGLING = re.compile(r"(?:[+=,:\\]|->|\S\s+[-/^]|(?<!\^)\*|\s(?:if|and|or|with))\Z")


def without_comment(line: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "", line).strip()


def is_unfinished(text: str) -> bool:
    """Whether a statement goes on: a bracket is open, or it ends with an operator or a backslash.

    An empty line ends any statement.
    """
    lines = text.split("\n")
    if not lines[-1].strip():
        return False
    bare = re.sub(QUOTED, "''", " ".join(map(without_comment, lines))).rstrip()
    depth = sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))
    return depth > 0 or bool(_DANGLING.search(bare[-80:]))


def statements(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each statement on one line, with the number of its first. A lone comment counts as one."""
    held: list[str] = []
    start = 0
    for number, line in enumerate(lines, 1):
        if not held and not without_comment(line):
            if line.strip():
                yield number, line.strip()
            continue
        start = start if held else number
        held.append(line.rstrip("\r\n"))
        if not is_unfinished("\n".join(held)):
            yield start, _joined(held)
            held = []
    if held:
        yield start, _joined(held)


def _joined(lines: Iterable[str]) -> str:
    return " ".join(without_comment(line).removesuffix("\\").strip() for line in lines).strip()
