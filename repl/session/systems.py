"""From typed lines to a system. Equations that belong together may come one line at a time."""

from __future__ import annotations

import re
from contextlib import suppress

from ... import Equations, InputError, parse
from ...experiments.calculator import written
from .workspace import WORD, Workspace

DECLARATION = re.compile(r"(time|space|index|fields?|parameters?)\s*:([^=]*)")
_CALCULATOR = re.compile(
    r"%|\b(?:euler|homotopy|integrate|shift|delta|sum|canonical)\(|\bD[txyz]\([^=;]*,\s*\d+\s*\)"
)
_EVOLVING = re.compile(rf"({WORD.pattern})(?:\[[^\]]*\])?(?:_\{{?\w*t|')")
_LACKING = re.compile(r"the field (\S+) has no equation")


def expanded(text: str, workspace: Workspace) -> str:
    """Equations without the session's names, references and calculator functions."""
    fields = set(_EVOLVING.findall(text))
    names = workspace.names.keys() & set(WORD.findall(text)) - fields
    if not names and not _CALCULATOR.search(text):
        return text
    fields |= set(re.findall(rf"({WORD.pattern})[_\[]", text)) - workspace.names.keys()
    lattice = bool(re.search(r"\[\s*n\b", text))

    def side(formula: str) -> str:
        return written(workspace.formula(formula, None, sorted(fields), quietly=True), lattice)

    return "; ".join(
        part if DECLARATION.fullmatch(part) else " = ".join(map(side, re.split("==?", part)))
        for part in filter(None, map(str.strip, text.split(";")))
    )


class Draft:
    """The equations and declarations on the latest lines, until another kind of line comes."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.equations: Equations | None = None
        self.lacking = ""

    def declare(self, line: str) -> None:
        self.lines = [line] if self.equations else [*self.lines, line]
        self.equations = None

    def add(self, line: str) -> Equations | None:
        """The system so far, or None while a field lacks its equation.

        A line joins those before it if either needs the other. Otherwise it starts a new system.
        """
        line = line.rstrip("; ")
        if self.lines and (self.equations is None or self._is_coupled(line)):
            try:
                return self._attempt([*self.lines, line])
            except InputError:
                # A declared field may have been meant for the calculator alone.
                binding = any(not held.startswith("field") for held in self.lines)
                if binding and self.equations is None and not self.lacking:
                    raise
        return self._attempt([line])

    def _is_coupled(self, line: str) -> bool:
        assert self.equations is not None
        with suppress(InputError):
            alone = parse(line)
            return bool(
                {*alone.fields} & {*self.equations.parameters}
                or {*alone.parameters} & {*self.equations.fields}
            )
        return True

    def _attempt(self, lines: list[str]) -> Equations | None:
        try:
            equations, lacking = parse("; ".join(lines)), ""
        except InputError as error:
            if not _LACKING.match(str(error)):
                raise
            equations, lacking = None, str(error)
        self.lines, self.equations, self.lacking = lines, equations, lacking
        return equations

    def close(self) -> None:
        """Forget the lines. If they were waiting for an equation, that is an error."""
        lacking = self.lacking
        self.lines, self.equations, self.lacking = [], None, ""
        if lacking:
            raise InputError(f"the equations typed before this were not taken: {lacking}")
