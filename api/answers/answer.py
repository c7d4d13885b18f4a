"""The answer of a search: its results, its cases, and what it covered."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, overload

from ..rewriter import Coefficient, System, Term
from ..rewriter.coefficients import Locus
from ..strategies.framework import Covered, Report, Status
from .items import Case, Coverage, Item
from .layout import Exported, Page
from .weights import Weights

ItemType = TypeVar("ItemType", bound=Item)


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer(Exported, Sequence[ItemType]):
    """A sequence of proved results, with an account of the search.

    At any allowed values of the parameters, the results whose case holds span all that `coverage`
    states within the class `searched`. `cases` gives the results that hold in each special case.
    `stopped` is empty, or says why the search ended early.
    """

    strategy: str
    searched: str
    coverage: tuple[Coverage, ...]
    cases: Mapping[Case, tuple[ItemType, ...]] = field(hash=False)
    weights: Weights | None = field(default=None, hash=False)
    remarks: tuple[str, ...] = ()
    stopped: str = ""
    _items: tuple[ItemType, ...]
    _kind: type[ItemType]
    _system: System
    _parameters: str  # "nonzero", "generic" or "any": the values for which the answer stands
    _notes: tuple[Any, ...] = field(default=(), compare=False)

    @property
    def complete(self) -> bool:
        """Whether it is proved that the bounds hold nothing else, in the class searched."""
        return not self.stopped and all(c.status == Status.COMPLETE for c in self.coverage)

    @overload
    def __getitem__(self, index: int) -> ItemType: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[ItemType]: ...
    def __getitem__(self, index: int | slice) -> ItemType | Sequence[ItemType]:
        return self._items[index]

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[ItemType]:
        return iter(self._items)

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The whole answer as "text", "json", "latex", "mathematica" or "maple"."""
        from .formats import format_answer

        return format_answer(self, syntax, width)

    def explain(self, width: int = 100) -> str:
        """The derivation of a leading-order search, step by step.

        >>> import conslaw
        >>> answer = conslaw.parse("u_t = u*(u[n+1] - u[n-1])").laws(max_shift=1)
        >>> "leading term" in answer.explain()
        True
        """
        from .derivation import explanation

        return explanation(self, width)

    def graph(self, syntax: str = "dot") -> str:
        """The dependency graph of a leading-order search, as "dot" or "svg".

        >>> import conslaw
        >>> conslaw.parse("u_t = u*(u[n+1] - u[n-1])").laws(max_shift=1).graph()[:7]
        'digraph'
        """
        from .derivation import graph

        return graph(self, syntax)

    def _page(self) -> Page:
        from .formats import page_of

        return page_of(self)

    def __repr__(self) -> str:
        return self.format()


def case_of(locus: Locus, nonzero: Sequence[Coefficient] | None = None) -> Case:
    return Case(
        tuple(map(Term.constant, locus.conditions)),
        tuple(map(Term.constant, locus.nonzero if nonzero is None else nonzero)),
        {name: Term.constant(value) for name, value in locus.solved.items()},
        tuple(map(Term.constant, locus.relations)),
    )


def answer_of(report: Report, kind: type[ItemType], system: System) -> Answer[ItemType]:
    """The public form of a search's report."""
    scopes = {scope: k for k, scope in enumerate(dict.fromkeys(c.scope for c in report.coverage))}
    found = sorted(
        report.found,
        key=lambda f: (scopes[f.scope], f.locus.codimension, f.result.rank or 0),
    )
    items = [kind._of(f, case_of(f.locus, f.nonzero), system) for f in found]
    loci = sorted(
        dict.fromkeys([report.generic, *(f.locus for f in found), *report.meetings]), key=_width
    )
    cases = {
        case_of(locus): tuple(
            item
            for item, f in zip(items, found, strict=True)
            if locus.within(f.locus) and all(map(locus.specialise, f.nonzero))
        )
        for locus in loci
    }
    scaling, zero = report.plan.scaling, not report.generic.nonzero_parameters
    return Answer(
        strategy=report.strategy,
        searched=report.plan.searched,
        coverage=_merged(report.coverage, set(loci)),
        cases=cases,
        weights=Weights._of(scaling, system) if scaling else None,
        remarks=tuple(report.remarks),
        stopped=report.stopped,
        _items=tuple(items),
        _kind=kind,
        _system=system,
        _parameters="generic" if not report.split else "any" if zero else "nonzero",
        _notes=tuple((c.scope, case_of(c.locus), c.notes) for c in report.coverage if c.notes),
    )


def _width(locus: Locus) -> int:
    return locus.codimension


def _merged(covered: Sequence[Covered], listed: set[Locus]) -> tuple[Coverage, ...]:
    """One statement for each scope and case. A case that brought no news is left out."""
    merged: dict[tuple[str, Locus], Coverage] = {}
    usual = {(c.scope, c.status, c.detail) for c in covered if not c.locus.codimension}
    weakness = list(Status).index
    for entry in covered:
        routine = (
            entry.status == Status.COMPLETE or (entry.scope, entry.status, entry.detail) in usual
        )
        if entry.locus.codimension and routine and (entry.locus not in listed or not entry.count):
            continue
        key = entry.scope, entry.locus
        own = Coverage(
            entry.scope,
            case_of(entry.locus),
            entry.status.value,
            entry.count,
            entry.detail,
            entry.data,
        )
        if earlier := merged.get(key):
            weaker = max(earlier, own, key=lambda c: weakness(Status(c.status)))
            details = "; ".join(dict.fromkeys(filter(None, (earlier.detail, own.detail))))
            own = replace(weaker, count=earlier.count + own.count, detail=details)
        merged[key] = own
    return tuple(merged.values())
