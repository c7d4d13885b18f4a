"""Numbered results, and the references to them: `%`, `%3`, `%density2`, `%3.density2`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ... import Answer, Equations, InputError, Term, Verdict, parse
from ...experiments.calculator import written
from ...experiments.rewriting import labelled
from ...grammar import wrap

REFERENCE = re.compile(r"%(\d{0,9})(?:\.?([A-Za-z][A-Za-z0-9]*))?")


@dataclass
class Formulas:
    """A calculator's result: one term without a label, or several under a heading."""

    rows: Sequence[tuple[str, Term]]
    lattice: bool
    heading: str = ""
    syntax: str = "plain"

    def _formulas(self) -> Sequence[tuple[str, Term]]:
        return self.rows

    def format(self, syntax: str, width: int) -> str:
        if self.syntax != "plain":
            texts = {label: written(term, self.lattice, self.syntax) for label, term in self.rows}
            return "\n".join(f"{label}: " * bool(self.heading) + texts[label] for label in texts)
        if not self.heading:
            return wrap(written(self.rows[0][1], self.lattice), width)
        return "\n".join([self.heading, *labelled(self.rows, self.lattice, width)])


@dataclass
class Result:
    """What a line showed. `saved` is its number in a saved script, if the line can be saved."""

    value: Any
    lattice: bool
    saved: int | None = None

    @cached_property
    def parts(self) -> dict[str, Term]:
        """The terms in the result, by label. Those of a search carry the number of their item."""
        value = self.value
        if isinstance(value, Answer):
            numbered = ((k, item._formulas()) for k, item in enumerate(value, 1))
            return {key: t for k, rows in numbered for key, t in _keyed(rows, k).items()}
        if isinstance(value, Verdict):
            rows = value.law._formulas() if value.law else [("density", value.density)]
            return _keyed([*rows, ("obstruction", value.obstruction)])
        return _keyed(value._formulas()) if hasattr(value, "_formulas") else {}

    def term(self, label: str | None, reference: str) -> Term:
        if label in self.parts:
            return self.parts[label]
        if not self.parts:
            raise InputError(
                f"{reference} holds no formula; if it is a system, write system {reference}"
            )
        several = isinstance(self.value, Formulas) and len(self.parts) > 1
        if label or several or isinstance(self.value, Answer):
            raise InputError(f"{reference} names no one formula; choose from {self.listed()}")
        return next(iter(self.parts.values()))

    def has_kind(self, label: str) -> bool:
        """`%density5` is of the latest search for laws, even if only an earlier one had five."""
        if isinstance(self.value, Answer) and not self.parts:
            return bool(re.search(r"\d", label))
        return re.sub(r"\d+", "1", label) in self.parts or label in self.parts

    def listed(self) -> str:
        """The references to the first few parts."""
        labels = [f"%{label}" for label in self.parts]
        return ", ".join(labels if len(labels) <= 4 else [*labels[:3], "...", labels[-1]])

    def derived(self) -> Equations | None:
        """The equations that a continuum limit or a Lax pair holds."""
        held = (getattr(self.value, name, None) for name in ("equations", "lattice"))
        return next((value for value in held if isinstance(value, Equations)), None)

    def equations(self, reference: str) -> Equations:
        """The system that the result is, or is about."""
        if derived := self.derived():
            return derived
        text = self.value.format("json", 100) if isinstance(self.value, Answer | Verdict) else ""
        body = json.loads(text) if text else {}
        if not body.get("system"):
            raise InputError(f"{reference} holds no equations; give the number of another result")
        return parse("; ".join(body["system"]), limits=False)


def _keyed(rows: Iterable[tuple[str, Term]], number: int | str = "") -> dict[str, Term]:
    """ "flux y" of the second law is `flux2y`."""
    keyed = {}
    for label, term in rows:
        word, _, rest = label.partition(" ")
        keyed[re.sub(r"[^A-Za-z0-9]", "", f"{word}{number}{rest}")] = term
    return keyed


class Results:
    """The results of a session. A script that is being run counts its own from 1."""

    def __init__(self) -> None:
        self.all: list[Result] = []
        self.offset = 0

    def find(self, match: re.Match[str]) -> Result:
        own, label = self.all[self.offset :], match[2]
        if not self.all:
            raise InputError(f"{match[0]} refers to a result, and there is none yet")
        if not match[1]:
            fitting = (r for r in reversed(self.all) if not label or r.has_kind(label))
            return next(fitting, self.all[-1])
        if not 1 <= int(match[1]) <= len(own):
            raise InputError(f"there is no result %{match[1]}; the last is %{len(own)}")
        return own[int(match[1]) - 1]
