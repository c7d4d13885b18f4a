"""The protocol between a search strategy and the search that runs it.

A strategy turns a problem into a plan: a sequence of tasks. A task is a function of the system.
The search calls it for generic parameters, and again for each case of parameter values that the
task's linear algebra has singled out. It then finds the fluxes, and proves every result.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from math import comb
from typing import TYPE_CHECKING, Any, Protocol, Self

from ...rewriter import InputError, System, Term
from ...rewriter.limits import refuse_if_huge

if TYPE_CHECKING:
    from ..scaling import Scaling

MAX_PREFACTORS = 1000


@dataclass(frozen=True)
class Bounds:
    """Which densities are wanted. With no bound at all, the strategy picks the first few."""

    rank: Fraction | None = None
    max_rank: Fraction | None = None
    max_shift: int | None = None
    max_degree: int | None = None
    max_order: int | None = None
    explicit: int = 0

    def __post_init__(self) -> None:
        if self.rank is not None and self.max_rank is not None:
            raise InputError("--rank and --max-rank exclude each other; give one of them")
        for name in ("max_shift", "max_degree", "max_order", "explicit"):
            value, least = getattr(self, name), int(name == "max_degree")
            if value is not None and (type(value) is not int or value < least):
                flag = "--" + name.replace("_", "-")
                raise InputError(f"{flag} must be a whole number from {least} up, not {value}")

    @property
    def top_rank(self) -> Fraction | None:
        return self.max_rank if self.rank is None else self.rank

    @property
    def automatic(self) -> bool:
        """Whether the choice of bounds is left to the strategy."""
        return self == Bounds(explicit=self.explicit)


@dataclass(frozen=True)
class Problem:
    """What a strategy is asked. With `limited`, it refuses a search that it expects to be huge."""

    system: System
    bounds: Bounds = Bounds()
    weights: Mapping[str, Fraction] = field(default_factory=dict)
    limited: bool = True

    def __post_init__(self) -> None:
        coordinates, degree = len(self.system.axes) + 1, self.bounds.explicit
        count = comb(degree + coordinates, coordinates)
        refuse_if_huge(f"--explicit {degree} alone", count, MAX_PREFACTORS, self.limited)


class Result(Protocol):
    """What a search can find: a conservation law, or a symmetry."""

    @property
    def rank(self) -> Fraction | None: ...

    def terms(self) -> list[Term]:
        """Every term in the result."""

    def mapped(self, function: Callable[[Term], Term]) -> Self:
        """The result with a function applied to each of its terms."""

    def proved(self, system: System) -> Self:
        """The result, completed and checked. Raises ProofError if it is false."""

    @classmethod
    def identities(cls, system: System, results: Sequence[Self]) -> Sequence[Mapping[Any, Term]]:
        """Labelled terms for each result, linear in it, that vanish just for a trivial one."""


class Status(StrEnum):
    """What may be concluded from a task, from the strongest to the weakest."""

    COMPLETE = "complete"  # Proved: the bounds hold nothing else.
    CLASS = "class"  # Nothing else in the narrower class that the detail states.
    PARTIAL = "partial"  # There is or may be more, which the detail describes.
    OPEN = "open"  # A limit stopped the work before this was done.


@dataclass(frozen=True)
class Outcome:
    """What a task found, and what it covered. `results` are independent, modulo trivial ones.

    `data` goes into the JSON answer as it is. `notes` are for the library and the command line.
    """

    results: Sequence[Any]
    status: Status = Status.COMPLETE
    detail: str = ""
    data: Mapping[str, Any] = field(default_factory=dict)
    notes: Any = None


@dataclass(frozen=True)
class Task:
    """One piece of a search, such as "rank 6". For `--jobs`, `run` must be picklable.

    A result that earlier results of the same `group` already span is dropped. Tasks may be in
    different groups only if their results are independent of each other.
    """

    scope: str
    run: Callable[[System], Outcome]
    group: Hashable = None


@dataclass(frozen=True)
class Plan:
    """Tasks, in the order of their results, and in words the class of results that they search.

    With `enough`, the search ends at the first new scope once it has that many generic results,
    and `further` then says how to go on: it is formatted with the last `scope`.
    """

    tasks: Iterable[Task]
    searched: str
    scaling: Scaling | None = None
    remarks: Sequence[str] = ()
    enough: int | None = None
    further: str = ""


class Strategy(Protocol):
    """A way to find results. Other packages add theirs as entry points in `conslaw.strategies`."""

    @property
    def name(self) -> str: ...

    def plan(self, problem: Problem) -> Plan:
        """The plan for a problem. Raises UnsupportedError, with the reason, if there is none."""
