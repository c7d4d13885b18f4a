"""Several strategies on one problem: their steps, peak size and time, and whether they agree."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter
from typing import Any, Unpack

from ..answers.answer import Answer
from ..answers.items import Law
from ..answers.layout import prose, to_json
from ..equations import Equations, Formula, IncompleteWarning
from ..options import Options, problem_of, settings_of, within_limits
from ..rewriter import InputError, LimitError, ProofError, System, Term
from ..rewriter.coefficients import Locus
from ..rewriter.linear import coordinates, independent
from ..rewriter.rules.combinators import name_of
from ..strategies.framework import modulo_exact
from ..strategies.registry import strategy_named, strategy_names
from .calculator import written
from .rewriting import is_proved, running, start_of
from .rules import rewriter_of

INTERRUPTED = "interrupted"
USUAL = {
    "x": ["normal_form", "highest_first(by_parts)", "repeat(by_parts)", "repeat(quadrature)"],
    "n": ["normal_form", "canonical_shift", "lexicographic_shift", "repeat(split_identity)"],
}
MEANINGS = {
    "equivalent": "another result, which differs by an exact term",
    "wrong": "the result does not equal the start modulo D(flux); check the steps",
    "fewer": "its laws are among the first one's, which has more",
    "more": "it has the first one's laws, and others",
    "no": "each has a law that the other lacks",
}


@dataclass(frozen=True)
class Row:
    """How one strategy did. `result` is a term, an answer, or None if `note` says why not."""

    strategy: str
    steps: int
    peak: int
    seconds: float
    result: Any = None
    note: str = ""
    agrees: str = "-"


@dataclass(frozen=True, repr=False)
class Comparison:
    """A row for each strategy. Each `agrees` or not with the first that finished."""

    rows: tuple[Row, ...]
    _lattice: bool

    @property
    def agree(self) -> bool:
        """Whether all finished, with the same results up to exact terms."""
        return all(row.agrees in ("first", "same", "equivalent") for row in self.rows)

    def _result(self, row: Row) -> str:
        if isinstance(row.result, Term):
            return written(row.result, self._lattice)
        return "-" if row.result is None else f"{len(row.result)} law{'s' * (len(row.result) != 1)}"

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The table as "text" or "json"."""
        if syntax == "json":
            rows = [{**vars(row), "result": self._result(row)} for row in self.rows]
            return to_json({"comparison": rows, "agree": self.agree})
        table = [("strategy", "steps", "peak size", "time", "agrees", "result")]
        for row in self.rows:
            cells = str(row.steps), str(row.peak), f"{row.seconds:.3f} s", row.agrees
            table.append((row.strategy, *cells, self._result(row)))
        sizes = [max(len(cells[k]) for cells in table) for k in range(5)]
        lines = []
        values = [None, *(row.result for row in self.rows)]
        for (*leading, text), value in zip(table, values, strict=True):
            lead = "".join(map("{:{}{}}  ".format, leading, "<>>><", sizes))
            if isinstance(value, Term) and len(lead + text) > width:
                text = f"{len(value)} monomial{'s' * (len(value) != 1)}"
            lines.append(lead + text)
        notes = [f"{key}: {MEANINGS[key]}." for key in MEANINGS if key in (c[4] for c in table)]
        lines += ["", *(prose(note, width) for note in notes)]
        for row in self.rows:
            first, *rest = f"{row.strategy}: {row.note}".split("\n")
            lines += [prose(first, width), *rest] if row.note else []
        return "\n".join(lines).rstrip()

    def __repr__(self) -> str:
        return self.format()


def compare(
    problem: Equations | Formula,
    strategies: Sequence[Any] | Mapping[str, Any] = (),
    *,
    equations: Equations | None = None,
    axis: str | None = None,
    max_steps: int | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Run search strategies on equations, or rewrite strategies on a formula.

    With none, the usual ones are compared. For a search, `options` are those of `Equations.laws`,
    a step is one task in one case, and the peak size is that of the largest density or flux.

    >>> table = compare("u*u_3x + u*u_2x", ["highest_first(by_parts)", "by_parts"])
    >>> [(row.steps, row.agrees) for row in table.rows]
    [(3, 'first'), (2, 'equivalent')]
    """
    if isinstance(strategies, str):
        strategies = [strategies]
    given = list(strategies.items()) if isinstance(strategies, Mapping) else []
    given = given or [(name_of(strategy), strategy) for strategy in strategies]
    if isinstance(problem, Equations):
        return _searches(problem, given, options)
    for name, value in options.items():
        if name not in ("timeout", "max_memory", "limits", "progress") and value:
            flag = "--" + name.replace("_", "-").removesuffix("s" * (name == "weights"))
            raise InputError(f"{flag} is for comparing searches; leave it out with a formula")
    start, axis = start_of(problem, equations, axis)
    given = given or [(text, text) for text in USUAL["n" if axis == "n" else "x"]]
    rows = []
    for name, rewriter in [(name, rewriter_of(strategy)) for name, strategy in given]:
        run = running(start, axis, deepcopy(equations), max_steps)
        began, note, limits = perf_counter(), "", within_limits(options)
        try:
            with limits:
                run.apply(rewriter)
        except (InputError, LimitError) as error:
            note = str(error)
        except KeyboardInterrupt:
            note = INTERRUPTED
        row = Row(name, run.steps, run.peak, perf_counter() - began, note=note)
        if not note:
            row = replace(row, result=run.term, agrees="-" if is_proved(start, run) else "wrong")
        rows.append(row)
        if note == INTERRUPTED:
            break
    # Both results are proved equal to the start modulo exact terms, and so to each other.
    return Comparison(_judged(rows, lambda a, b: "same" if a == b else "equivalent"), axis == "n")


def _judged(rows: Sequence[Row], verdict: Callable[[Any, Any], str]) -> tuple[Row, ...]:
    judged, first = [], None
    for row in rows:
        if not row.note and row.agrees == "-":
            row = replace(row, agrees=verdict(first.result, row.result) if first else "first")
            first = first or row
        judged.append(row)
    return tuple(judged)


def _searches(
    equations: Equations, given: Sequence[tuple[str, Any]], options: Options
) -> Comparison:
    named = given or [(name, name) for name in strategy_names()]
    rows: list[Row] = []
    for name, strategy in [(n, strategy_named(s) if isinstance(s, str) else s) for n, s in named]:
        rows.append(_search(name, strategy, equations, options))
        if rows[-1].note == INTERRUPTED:
            break
    if not given:  # of all the strategies, those that refuse the problem are of no interest
        rows = [row for row in rows if row.result is not None or row.steps] or rows
    return Comparison(_judged(rows, partial(_spans, equations.system)), False)


def _search(name: str, strategy: Any, equations: Equations, options: Options) -> Row:
    steps, show = 0, options.get("progress")

    def count(activity: str) -> None:
        nonlocal steps
        steps += 1
        if show:
            show(f"{name}: {activity}")

    # A bad option is the user's error, and not this strategy's.
    settings_of(options)
    problem_of(equations.system, {}, options)
    fresh, began = deepcopy(equations), perf_counter()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", IncompleteWarning)
            answer = fresh.laws(strategy=strategy, **Options({**options, "progress": count}))
    except (InputError, LimitError, ProofError) as error:
        return Row(name, steps, 0, perf_counter() - began, note=str(error))
    peak = max((len(t) for law in answer for t in (law.density, *law.flux.values())), default=0)
    return Row(name, steps, peak, perf_counter() - began, answer, answer.stopped)


def _spans(system: System, first: Answer[Law], second: Answer[Law]) -> str:
    """How the span of the second answer lies to that of the first, over the cases of both."""
    names, lacks, adds = system.parameters, False, False
    for case in dict.fromkeys([*first.cases, *second.cases]):
        loci = [Locus.generic(names, names if first._parameters == "nonzero" else ())]
        for condition in case.conditions:
            value = condition.as_constant() or 0
            loci = [part for locus in loci for part in _where_zero(locus, value)]
        for locus in loci:
            if all(_at(locus, factor) for factor in case.nonzero):
                ours, theirs = (_densities(answer, locus, system) for answer in (first, second))
                vectors = coordinates(modulo_exact([*ours, *theirs], system.axes))
                both = len(independent(vectors))
                adds |= both > len(independent(vectors[: len(ours)]))
                lacks |= both > len(independent(vectors[len(ours) :]))
    return ("no" if lacks else "more") if adds else "fewer" if lacks else "same"


def _where_zero(locus: Locus, value: Any) -> Sequence[Locus]:
    special = locus.specialise(value)
    return locus.restrict([special]) if special else [locus]


def _at(locus: Locus, term: Term) -> Term:
    return term.substitute({}, locus.specialise) if locus.codimension else term


def _densities(answer: Answer[Law], locus: Locus, system: System) -> list[Term]:
    return [
        _at(locus, system.reduce(law.density))
        for law in answer
        if not any(_at(locus, condition) for condition in law.conditions)
        and all(_at(locus, factor) for factor in law.nonzero)
    ]
