"""An answer read back from JSON. Keys that are not known here are ignored."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..answers.answer import Answer
from ..answers.items import Case, Coverage, Item, Law, LawWithMultiplier
from ..answers.layout import PARAMETER_VALUES, SCHEMA
from ..answers.symmetry import Symmetry
from ..answers.weights import Weights
from ..grammar import DEFAULT_LIMITS, NO_LIMITS, Limits, decode, read_system, read_term
from ..options import rational
from ..rewriter import Coordinate, InputError, ProofError, System, Term
from ..rewriter.terms import Variable
from ..strategies.framework import Found, Status
from ..strategies.framework import Law as FoundLaw
from .proofs import Prover

_KINDS = {
    str: "a string",
    list: "a list",
    dict: "an object",
    int: "a number",
    bool: "true or false",
}
_DIRECTIONS = ("n", "x", "y", "z", "xy", "xz", "yz", "xyz")
_REQUIRED: Any = object()
_COVERAGE_KEYS = ("scope", "status", "count", "conditions", "nonzero", "detail")


def from_json(stored: str | bytes | Mapping[str, Any], *, limits: bool = True) -> Answer[Any]:
    """The answer that `format("json")` wrote, with each result proved again under its conditions.

    A false result raises ProofError. The ranks, and the account of what the search covered, are
    taken as stored. One line of a scan's file stands for the answer in it.

    >>> from conslaw import load
    >>> answer = load("kdv").laws(max_rank=4)
    >>> from_json(answer.format("json")) == answer
    True
    """
    body = _Object(dict(stored) if isinstance(stored, Mapping) else _decoded(stored), "")
    if "problem" in body.content:
        body = body.inner("answer")
    schema = body.get("schema", int)
    if not 1 <= schema <= SCHEMA:
        raise InputError(
            f"the answer has schema {schema}, and this conslaw reads 1 to {SCHEMA}; upgrade conslaw"
        )
    return _Reader(body, limits).answer()


def _decoded(stored: str | bytes) -> Any:
    if not isinstance(stored, str | bytes):
        raise InputError("from_json takes the JSON itself; for a file, give path.read_text()")
    try:
        return json.loads(decode(stored) if isinstance(stored, bytes) else stored)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not one whole JSON answer ({error}); --format json writes one"
        ) from None


class _Object:
    """A JSON object, whose errors say where in the answer they are."""

    def __init__(self, content: Any, path: str) -> None:
        self.content: dict[str, Any] = self._checked(content, dict, path or "the whole")
        self.path = path and f"{path}."

    @staticmethod
    def _checked(value: Any, kind: type, path: str) -> Any:
        if type(value) is not kind:
            raise _damaged(f"{path} should be {_KINDS[kind]}")
        return value

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        if self.content.get(key) is None:
            if default is _REQUIRED:
                raise _damaged(f"{self.path}{key} is missing")
            return default
        return self._checked(self.content[key], kind, self.path + key)

    def values(self, key: str, kind: type) -> list[Any]:
        listed = enumerate(self.get(key, list))
        return [self._checked(value, kind, f"{self.path}{key}[{k}]") for k, value in listed]

    def objects(self, key: str) -> list[_Object]:
        return [_Object(v, f"{self.path}{key}[{k}]") for k, v in enumerate(self.get(key, list))]

    def inner(self, key: str) -> _Object:
        return _Object(self.get(key, dict), self.path + key)

    def numbers(self) -> dict[str, Fraction]:
        return {key: rational(self.get(key, str), self.path + key) for key in self.content}


def _damaged(reason: str) -> InputError:
    return InputError(f"this is no answer of a search, or it was changed: {reason}")


def _varies(variable: Variable, axis: str) -> bool:
    return variable.name == axis if isinstance(variable, Coordinate) else bool(variable.times(axis))


class _Reader:
    def __init__(self, body: _Object, limits: bool) -> None:
        self.body, self.limited = body, limits
        text = "\n".join(body.values("system", str))
        directions = "".join(body.values("directions", str))
        read = read_system(text, limits=self._limits(text)).system
        shown = {a for a in "xyzn" for v in read.variables if _varies(v, a)}
        if directions not in _DIRECTIONS or not shown <= set(directions):
            raise _damaged("the directions are not those of the system")
        self.system = System(read.equations, directions)
        self.values = body.get("parameter_values", str)
        if not self.values or self.values not in PARAMETER_VALUES:
            raise _damaged("parameter_values should be nonzero, generic or any")
        self.prover = Prover(self.system, self.values == "any")

    def _limits(self, text: str) -> Limits:
        """A result may be as long as it likes, but must not grow much when it is expanded."""
        if not self.limited:
            return NO_LIMITS
        size, usual = len(text), DEFAULT_LIMITS
        return usual._replace(
            characters=size + 1,
            digits=max(usual.digits, size),
            expansion=max(usual.expansion, 20 * size),
        )

    def term(self, text: str, path: str) -> Term:
        try:
            return read_term(text, self.system, limits=self._limits(text))
        except InputError as error:
            raise _damaged(f"{path} cannot be read: {error}") from None

    def terms(self, entry: _Object, key: str, names: tuple[str, ...]) -> dict[str, Term]:
        """An object with one formula for each of the names."""
        inner = entry.inner(key)
        if inner.content.keys() != set(names):
            raise _damaged(f"{entry.path}{key} should have the keys {', '.join(names)}")
        return {name: self.term(inner.get(name, str), inner.path + name) for name in names}

    def case(self, entry: _Object) -> Case:
        sides = []
        for key in ("conditions", "nonzero"):
            terms = tuple(self.term(text, entry.path + key) for text in entry.values(key, str))
            if any(term.as_constant() is None for term in terms):
                raise _damaged(f"{entry.path}{key} should hold parameters alone")
            sides.append(terms)
        return self.prover.described(Case(sides[0], sides[1]))

    def item(self, kind: type[Item], entry: _Object, number: int) -> Item:
        rank, case = entry.get("rank", str, None), self.case(entry)
        result = self.symmetry(entry) if kind is Symmetry else self.law(entry)
        result = replace(result, rank=None if rank is None else rational(rank, entry.path + "rank"))
        try:
            self.prover.prove(result, case)
            found = Found(result, entry.get("scope", str, ""), self.prover.loci(case)[0], ())
            item = kind._of(found, case, self.system)
            if isinstance(item, LawWithMultiplier):
                stored = self.terms(entry, "multiplier", tuple(item.multiplier))
                if not all(self.prover.equal(stored[f], item.multiplier[f], case) for f in stored):
                    raise ProofError("its multiplier is another")
        except ProofError as error:
            raise ProofError(
                f"{kind._singular} {number} of the stored answer fails its proof: {error}. The "
                "file was changed or damaged; search again"
            ) from None
        return item

    def law(self, entry: _Object) -> Any:
        density = self.term(entry.get("density", str), entry.path + "density")
        return FoundLaw(density, self.terms(entry, "flux", tuple(self.system.axes)))

    def symmetry(self, entry: _Object) -> Any:
        from ..strategies.symmetries import Symmetry as FoundSymmetry

        return FoundSymmetry(self.terms(entry, "characteristic", self.system.fields))

    def cases(self, items: tuple[Item, ...]) -> dict[Case, tuple[Item, ...]]:
        cases = {}
        for entry in self.body.objects("cases"):
            case, numbers = self.case(entry), entry.values("results", int)
            for number in numbers:
                if not 0 <= number < len(items):
                    raise _damaged(f"{entry.path}results lists a result that is not there")
                if not self.prover.implies(case, items[number].case):
                    raise _damaged(f"{entry.path}results lists a result of another case")
            cases[case] = tuple(items[number] for number in numbers)
        return cases

    def coverage(self, entry: _Object) -> Coverage:
        status = entry.get("status", str)
        if status not in list(Status):
            raise _damaged(f"{entry.path}status should be one of {', '.join(Status)}")
        data = {key: value for key, value in entry.content.items() if key not in _COVERAGE_KEYS}
        scope, count = entry.get("scope", str), entry.get("count", int)
        return Coverage(scope, self.case(entry), status, count, entry.get("detail", str, ""), data)

    def weights(self) -> Weights | None:
        if self.body.get("scaling", dict, None) is None:
            return None
        scaling = self.body.inner("scaling")
        values = scaling.inner("weights").numbers()
        names = {*self.system.fields, *self.system.parameters, *(f"D_{a}" for a in "txyzn")}
        if not values.keys() <= names:
            raise _damaged("scaling.weights has a name that the system has not")
        return Weights(
            values,
            scaling.get("uniform", bool),
            scaling.get("free", bool),
            scaling.inner("hidden").numbers(),
            tuple(each.numbers() for each in scaling.objects("scalings")),
            self.system,
        )

    def answer(self) -> Answer[Any]:
        body = self.body
        kind: type[Item] = Symmetry if Symmetry._plural in body.content else Law
        strategy, searched = body.get("strategy", str), body.get("searched", str)
        entries = body.objects(kind._plural)
        if kind is Law and any("multiplier" in entry.content for entry in entries):
            kind = LawWithMultiplier
        items = tuple(self.item(kind, entry, number) for number, entry in enumerate(entries, 1))
        answer = Answer(
            strategy=strategy,
            searched=searched,
            coverage=tuple(map(self.coverage, body.objects("coverage"))),
            cases=self.cases(items),
            weights=self.weights(),
            remarks=tuple(body.values("remarks", str)),
            stopped=body.get("stopped", str, ""),
            _items=items,
            _kind=kind,
            _system=self.system,
            _parameters=self.values,
        )
        if body.get("complete", bool) and not answer.complete:
            raise _damaged("it is marked complete, and its coverage says otherwise")
        return answer
