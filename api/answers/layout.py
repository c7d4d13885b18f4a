"""The pieces that every printed answer shares."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from ..grammar import format_equations, format_term, wrap
from ..rewriter import System, Term

SCHEMA = 1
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
