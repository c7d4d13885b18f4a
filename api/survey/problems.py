"""The problems of a survey: each source, at each point of a grid of parameter values."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from math import prod
from typing import Any, NamedTuple, TypeAlias

from ..catalogue import is_file_or_name
from ..equations import Equations, Formula, load, parse
from ..options import Options, problem_of
from ..rewriter import ConslawError, InputError, LimitError

Source: TypeAlias = str | os.PathLike[str] | Equations
MOST_PROBLEMS = 100_000
RESOURCES = ("timeout", "max_memory", "max_cases", "limits")
"""The options that can stop a search, but do not change what it looks for."""


class Problem(NamedTuple):
    """One search. If its equations could not be made, `failure` says why."""

    name: str
    values: Mapping[str, str]
    options: Mapping[str, Any]
    equations: Equations | None
    failure: str = ""

    def description(self) -> dict[str, Any]:
        """What is asked, in JSON's terms. An option that has its default is left out."""
        given = {k: _plain(v) for k, v in sorted(self.options.items()) if k not in RESOURCES}
        return {"name": self.name, "values": dict(self.values), "options": given}

    def resources(self) -> dict[str, Any]:
        return {name: _plain(self.options[name]) for name in RESOURCES if name in self.options}

    def key(self) -> str:
        """The same for two problems just if they ask the same of the same equations."""
        equations = self.equations
        content = [repr(equations), _plain(equations._weights)] if equations else self.failure
        text = json.dumps([self.description(), content], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:24]


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(inner) for name, inner in value.items()}
    return value if isinstance(value, bool) else str(value).strip()


def _read(name: str, source: Source, limits: bool) -> Problem:
    try:
        if isinstance(source, str) and not is_file_or_name(source):
            source = parse(source, limits=limits)
        equations = source if isinstance(source, Equations) else load(source, limits=limits)
    except ConslawError as error:
        return Problem(name, {}, {}, None, str(error))
    return Problem(name, {}, {}, equations)


def _name(source: Source) -> str:
    if isinstance(source, Equations):
        return repr(source).replace("\n", "; ")
    text = os.fspath(source).strip()
    return os.path.normpath(text) if os.path.exists(text) else text


def _points(read: Problem, grid: Mapping[str, Sequence[str]]) -> Iterator[Problem]:
    """A source at each point of the grid. Parameters that it has not are left out."""
    if read.equations is None:
        yield read
        return
    names = [name for name in grid if name in read.equations.parameters]
    for point in product(*(grid[name] for name in names)):
        values = dict(zip(names, point, strict=True))
        try:
            yield read._replace(values=values, equations=read.equations.at(**values))
        except ConslawError as error:
            yield read._replace(values=values, equations=None, failure=str(error))


def _listed(name: str, values: Iterable[Formula], most: int | None) -> list[str]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    listed = list(dict.fromkeys(str(value).strip() for value in islice(values, most)))
    if not listed:
        raise InputError(f"the grid has no value for {name}; give at least one")
    return listed


def problems_of(
    sources: Mapping[str, Source] | Iterable[Source] | Source,
    grid: Mapping[str, Iterable[Formula]],
    options: Mapping[str, Any],
) -> dict[str, Problem]:
    """The problems under their keys. What would make all of them fail raises an error at once."""
    if isinstance(sources, str | os.PathLike | Equations):
        sources = [sources]
    named = sources.items() if isinstance(sources, Mapping) else ((_name(s), s) for s in sources)
    limits = options.get("limits", True)
    read = [_read(str(name), source, limits) for name, source in named]
    systems = [problem.equations.system for problem in read if problem.equations]
    if not systems:
        raise InputError(read[0].failure if read else "there is nothing to scan; give equations")
    search: Options = {k: v for k, v in options.items() if k != "strategy"}  # type: ignore[assignment]
    problem_of(systems[0], {}, search)
    known = sorted({name for system in systems for name in system.parameters})
    for name in sorted(grid.keys() - set(known)):
        raise InputError(
            f"{name} is no parameter of the systems, whose parameters are: "
            + (", ".join(known) or "none")
        )
    values = {
        name: _listed(name, grid[name], MOST_PROBLEMS + 1 if limits else None) for name in grid
    }
    count = sum(prod(len(values[p]) for p in s.parameters if p in values) for s in systems)
    if limits and count > MOST_PROBLEMS:
        raise LimitError(
            f"the grid makes more than {MOST_PROBLEMS:,} problems; thin it, or give --no-limits"
        )
    problems = [p._replace(options=options) for each in read for p in _points(each, values)]
    return {problem.key(): problem for problem in problems}
