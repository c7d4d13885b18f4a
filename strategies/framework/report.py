"""What a search returns: proved results, the cases in which they hold, and what was covered."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...rewriter import Coefficient
from ...rewriter.coefficients import Locus
from .protocol import Plan, Result, Status


@dataclass(frozen=True)
class Found:
    """A proved result. It holds where the locus's conditions vanish and no `nonzero` does."""

    result: Result
    scope: str
    locus: Locus
    nonzero: tuple[Coefficient, ...]


@dataclass(frozen=True)
class Covered:
    """What one task concluded in one case. `count` is the dimension of its results there."""

    scope: str
    locus: Locus
    status: Status
    count: int = 0
    detail: str = ""
    data: Mapping[str, Any] = field(default_factory=dict)
    notes: Any = None


@dataclass
class Report:
    """A search's results so far. `stopped` says why it ended early, if it did.

    Unless cases were `split`, the results span the answer at generic parameter values only.
    """

    strategy: str
    plan: Plan
    generic: Locus
    split: bool
    found: list[Found] = field(default_factory=list)
    coverage: list[Covered] = field(default_factory=list)
    # Cases that have no result of their own, but in which those of wider cases hold together.
    meetings: list[Locus] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    stopped: str = ""
