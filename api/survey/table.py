"""The result of a survey, and its table of laws by rank."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, overload

from ..answers.answer import Answer
from ..answers.layout import prose, to_json
from ..rewriter import InputError

_TROUBLES = ("stopped", "failed", "lost")


@dataclass(frozen=True)
class Row:
    """One problem. Its `status` is "answered", "stopped" by a limit, "failed", "lost" by the
    executor, or left "open" by Ctrl-C.

    `counts` gives the number of laws of each rank, and `special` the number of further ones that
    need special values of the parameters. A law without a rank counts under its scope.
    """

    name: str
    values: Mapping[str, str] = field(hash=False)
    status: str
    message: str
    complete: bool
    counts: Mapping[str, int] = field(hash=False)
    special: Mapping[str, int] = field(hash=False)
    _stored: str = field(repr=False)

    @classmethod
    def _of(cls, name: str, values: Mapping[str, str], ending: Mapping[str, Any]) -> Row:
        answer = ending.get("answer") or {"laws": [], "complete": False}
        counts = {False: Counter[str](), True: Counter[str]()}
        for law in answer["laws"]:
            place = law["scope"] if law["rank"] is None else str(Fraction(law["rank"]))
            counts[bool(law["conditions"])][str(place)] += 1
        return cls(
            name, values, ending["status"], ending["message"], answer["complete"],
            dict(counts[False]), dict(counts[True]), json.dumps(ending.get("answer")),
        )  # fmt: skip

    def answer(self) -> Answer[Any] | None:
        """The laws, proved again from their record. It is None if the search left nothing."""
        from ..exports.stored import from_json

        stored = json.loads(self._stored)
        return from_json(stored) if stored else None

    @property
    def _label(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return _printable(f"{self.name} {values}")

    @property
    def _trouble(self) -> str:
        first_line = self.message.partition("\n")[0]
        return f"{self._label}: {_printable(first_line)}"

    @property
    def _blank(self) -> str:
        """What stands for a rank without a law. Only a search that ended may say "none"."""
        return "." if self.status == "answered" else "?"

    @property
    def _verdict(self) -> str:
        if self.status != "answered":
            return self.status.upper()
        return "complete" if self.complete else "not proved complete"

    def _cell(self, place: str) -> str:
        count, special = self.counts.get(place, 0), self.special.get(place, 0)
        return f"{count or ''}{f'+{special}' if special else ''}"


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))


def _order(place: str) -> tuple[int, Fraction, int, str]:
    """Ranks by value, and then other scopes."""
    try:
        return 0, Fraction(place), 0, ""
    except ValueError:
        return 1, Fraction(0), len(place), place


@dataclass(frozen=True, repr=False)
class Survey(Sequence[Row]):
    """A row for each problem, in the order in which they were given."""

    _rows: tuple[Row, ...]

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The table of laws by rank, as "text" or "json"."""
        if syntax == "json":
            rows = [{k: v for k, v in vars(row).items() if k[0] != "_"} for row in self]
            return to_json({"problems": rows})
        if syntax != "text":
            raise InputError(f"a survey has no format {syntax!r}; choose text or json")
        lines = self._table(width)
        if any(row.special for row in self):
            lines += ["", "+k: k more laws at special values of the parameters."]
        troubles = [row._trouble for row in self if row.status in _TROUBLES]
        tally = Counter(row.status for row in self)
        summary = ", ".join(f"{count} {status}" for status, count in sorted(tally.items()))
        lines += ["", *(prose(trouble, width) for trouble in troubles)]
        return "\n".join([*lines, f"{len(self)} problem{'s' * (len(self) != 1)}: {summary}."])

    def _table(self, width: int) -> list[str]:
        """A column for each rank, or a list of ranks in each row where those do not fit."""
        places = sorted(
            {place for row in self for place in (*row.counts, *row.special)}, key=_order
        )
        table = [["Laws of rank", *places, "Search"]]
        table += [[r._label, *(r._cell(p) or r._blank for p in places), r._verdict] for r in self]
        lines = _aligned(table)
        if max(map(len, lines)) <= width:
            return lines
        table = [["Problem", "Search", "Ranks (number of laws, unless 1)"]]
        for row in self:
            cells = [(place, row._cell(place)) for place in places if row._cell(place)]
            listed = ", ".join(p if cell == "1" else f"{p} ({cell})" for p, cell in cells)
            table.append([row._label, row._verdict, listed or row._blank.replace(".", "none")])
        return _aligned(table)

    def __repr__(self) -> str:
        return self.format()


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
