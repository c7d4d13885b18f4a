"""The record of a session's work, which is saved as a script."""

from __future__ import annotations

import os

from ... import InputError
from .. import terminal
from .results import REFERENCE, Result

HEADER = "# A conslaw script. Run it with `conslaw run FILE`, or with `load FILE` in the REPL."


class Journal:
    """The lines that were carried out. Those of a loaded script stand in place of its `load`."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._results = 0
        # The files that hold nothing but what these lines hold too, with their texts.
        self._included: dict[str, str] = {}

    def add(self, line: str, spellings: dict[str, str], results: list[Result]) -> None:
        """Record a line, with each reference as the saved script must spell it."""
        if line != HEADER:
            self.lines.append(REFERENCE.sub(lambda match: spellings.get(match[0], match[0]), line))
        for result in results:
            result.saved = self._results = self._results + 1

    def text(self) -> str:
        return "".join(f"{line}\n" for line in [HEADER, *self.lines])

    def include(self, path: str, text: str) -> None:
        self._included[os.path.realpath(path)] = text

    def save(self, path: str, force: bool) -> None:
        terminal.check_writable(path)
        if not force and os.path.isfile(path):
            included = self._included.get(os.path.realpath(path), "")
            if terminal.read_file(path) != included:
                raise InputError(
                    f"{path} holds other work; choose another name, or add --force to replace it"
                )
        terminal.write_file(path, self.text())
        self.include(path, self.text())
