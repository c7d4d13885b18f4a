"""The pieces that every printed answer shares."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..grammar import format_equations, format_term, wrap
from ..rewriter import System, Term, parameter

if TYPE_CHECKING:
    from .items import Case

SCHEMA = 1
FORMATS = ("text", "json", "latex", "mathematica", "maple")
PARAMETER_VALUES = {
    "nonzero": " (taken as nonzero)",
    "generic": " (at generic values; special ones were not examined)",
    "any": " (any values, zero too)",
    "": "",
}


def to_json(body: Mapping[str, Any]) -> str:
    return json.dumps({"schema": SCHEMA, **body}, indent=1)


def system_json(system: System) -> dict[str, Any]:
    return {
        "system": format_equations(system, "plain"),
        "fields": list(system.fields),
        "parameters": list(system.parameters),
        "directions": list(system.axes),
    }


def heading(system: System, width: int, values: str = "") -> list[str]:
    """The system as it was understood. `values` is a key of PARAMETER_VALUES."""
    lines = ["Lattice:" if system.lattice else "Equations:"]
    lines += [hanging("  ", equation, width, 6) for equation in format_equations(system, "plain")]
    lines.append(f"Fields: {', '.join(system.fields)}")
    if system.parameters:
        lines.append(f"Parameters: {', '.join(system.parameters)}{PARAMETER_VALUES[values]}")
    return lines


def hanging(lead: str, formula: str, width: int, indent: int) -> str:
    """A formula after a lead, wrapped between terms."""
    return wrap(lead + formula, width, " " * indent)


def formulas(entries: Sequence[tuple[str, Term]], system: System, width: int) -> list[str]:
    """Labelled formulas in two columns."""
    column = max((len(label) for label, _ in entries), default=0) + 4
    return [
        hanging(f"  {label}".ljust(column), format_term(term, system=system), width, column)
        for label, term in entries
    ]


def prose(text: str, width: int, indent: str = "") -> str:
    return textwrap.fill(
        text, width, initial_indent=indent, subsequent_indent=indent + "  ",
        break_long_words=False, break_on_hyphens=False,
    )  # fmt: skip


class Section(NamedTuple):
    """Labelled formulas under a title. They hold in `case`, or else for all parameter values."""

    title: str
    formulas: Sequence[tuple[str, Term]]
    case: Case | None = None
    rank: Fraction | None = None


class Page(NamedTuple):
    """What an answer says, in no syntax yet.

    A computer algebra system gets the equations of `system`, and the sections in a list called
    `name`. `preface` and `notes` are plain sentences, which stand before and after the sections.
    Each of `cases` comes with a sentence about it.
    """

    system: System
    sections: Sequence[Section] = ()
    notes: Sequence[str] = ()
    name: str = "results"
    preface: Sequence[str] = ()
    show_system: bool = True
    weights: Mapping[str, Fraction] | None = None
    cases: Sequence[tuple[Case, str]] = ()


class Exported:
    """Gives whatever has a `_page` the formats of other programs, and its display in Jupyter."""

    def _page(self) -> Page:
        raise NotImplementedError

    def _export(self, syntax: str, width: int) -> str:
        from ..exports import export

        return export(self._page(), syntax, width)

    def _repr_latex_(self) -> str:
        from ..exports.latex import notebook

        return notebook(self._page())


def case_relations(case: Case) -> list[tuple[Term, bool, Term]]:
    """A case as pairs of sides, with whether they are equal or unequal."""
    zero = Term.constant(0)
    return [
        *((Term.constant(parameter(name)), True, value) for name, value in case.solved.items()),
        *((relation, True, zero) for relation in case.relations),
        *((factor, False, zero) for factor in case.nonzero),
    ]
