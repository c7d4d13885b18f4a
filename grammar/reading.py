"""The ways in: a system from a text or a file, and a term from a text."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from ..rewriter import System, Term, solve_equations
from ..rewriter.errors import InputError
from ..rewriter.limits import TimeLimitError, limited
from .encoding import decode
from .limits import DEFAULT_LIMITS, LIFT, Limits
from .meaning.arithmetic import Arithmetic
from .meaning.evaluator import Evaluator
from .meaning.scope import Context, Scope
from .meaning.statements import abbreviations, expressions, understand
from .syntax import Node, Source
from .syntax.source import check_length

_DATA_FILE = re.compile(r"^ *eq\[\d+\](?:\[[^\]\n]*\])? *:?=|\[ *n_ *\] *'", re.MULTILINE)
_LONG_SUM = 4_000


class Reading(NamedTuple):
    """A system, with its file's weights, the choices made in reading it, and its abbreviations."""

    system: System
    weights: dict[str, Fraction]
    remarks: tuple[str, ...]
    names: dict[str, Term]


@contextmanager
def guarded() -> Iterator[None]:
    """Turns the two failures of Python's own that an input can cause into InputError."""
    try:
        yield
    except RecursionError:
        raise InputError("the input nests too deeply to be read; use fewer brackets") from None
    except ZeroDivisionError:
        raise InputError("division by zero: a denominator vanishes on the equations") from None


def read_system(text: str, *, limits: Limits = DEFAULT_LIMITS) -> Reading:
    """The system of equations in a text, which may also be the text of a data file.

    >>> read_system("u_t + 6uu_x + u_{xxx} = 0").system
    u_t = -6*u*u_x - u_3x
    """
    check_length(text, limits)
    return _read(text, limits, data_file=bool(_DATA_FILE.search(text)))


def read_file(path: str | os.PathLike[str], *, limits: Limits = DEFAULT_LIMITS) -> Reading:
    """The system in a file of equations, or in a Mathematica data file `*.m`."""
    name, text = os.fspath(path), read_text(path, limits)
    if not text.strip():
        raise InputError(f"{name} is empty; write an equation in it, such as u_t + u*u_x = 0")
    program = name.lower().endswith(".m") and bool(re.search(r"\beq *\[", text))
    return _read(text, limits, data_file=program or bool(_DATA_FILE.search(text)))


def read_text(path: str | os.PathLike[str], limits: Limits = DEFAULT_LIMITS) -> str:
    """The text of a file, in whatever encoding, within the limit on length."""
    name = os.fspath(path)
    most = min(4 * limits.characters + 4, 2**31)
    try:
        with open(name, "rb") as file:
            data = b"".join(_blocks(file.read, most))
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a valid name"
        raise InputError(f"cannot read {name}: {cause.lower()}; check the path") from None
    if len(data) > most:
        raise InputError(f"{name} has more than {limits.characters:,} characters; {LIFT}")
    text = decode(data)
    check_length(text, limits)
    return text


def _blocks(read: Callable[[int], bytes], most: int) -> Iterator[bytes]:
    """The blocks of a file, until they exceed `most` bytes."""
    while most >= 0 and (block := read(1 << 16)):
        most -= len(block)
        yield block


def _read(text: str, limits: Limits, *, data_file: bool) -> Reading:
    with guarded():
        weights: dict[str, Fraction] = {}
        if data_file:
            from .datafiles import read_data_file

            scope, equations, weights = read_data_file(Source(text, limits, program=True))
        else:
            scope, equations = understand(Source(text, limits), Context(equations=True))
        terms = expressions(scope, equations)
        names = abbreviations(scope) if scope.definitions else {}
        system = _solved(terms, names, scope, limits)
    return Reading(system, weights, tuple(scope.remarks), names)


def _solved(terms: list[Term], names: dict[str, Term], scope: Scope, limits: Limits) -> System:
    """Solving puts equations into each other, at a cost that cannot be told in advance.

    The limit is on processor time, so that a busy machine refuses nothing that an idle one reads.
    """
    fields = scope.declarations.fields
    allowed = wait = limits.solving * (1 + sum(map(len, terms)) // 1000) * 10**6
    while True:
        deadline, start = time.monotonic_ns() + wait, time.thread_time_ns()
        try:
            with limited(deadline):
                return solve_equations(terms, fields, lattice=scope.lattice, names=names)
        except TimeLimitError as error:
            if error.deadline != deadline:
                raise
        if time.thread_time_ns() - start > allowed * 3 // 4:
            raise InputError(
                f"the equations grow too large when they are solved for their derivatives; {LIFT}"
            )
        wait *= 2


def read_term(
    text: str,
    system: System | None = None,
    *,
    fields: Sequence[str] = (),
    names: Mapping[str, Term] = MappingProxyType({}),
    functions: Mapping[str, Callable[..., Term]] = MappingProxyType({}),
    limits: Limits = DEFAULT_LIMITS,
) -> Term:
    """The term that a formula stands for.

    With a system, the fields are its fields. Without one, they are `fields` and every name that
    has a derivative or a site. `names` stand for terms, and `functions` are called on terms.

    >>> read_term("(u^2)_x / 2", fields=["u"])
    u*u_x
    """
    check_length(text, limits)
    context = Context(system, fields, names, functions)
    with guarded():
        term = _read_long_sum(text, context, limits) if len(text) >= _LONG_SUM else None
        if term is not None:
            return term
        source = Source(text, limits)
        scope, trees = understand(source, context)
        if not trees:
            raise InputError("there is no formula; write one such as u^2 + u_x")
        if len(trees) > 1:
            raise source.error("one formula is expected, and a second starts here", trees[1])
        if trees[0].kind == "relation":
            left, right = trees[0].children[:2]
            reason = "a formula is expected, and not an equation; remove the ="
            raise source.error_at(reason, left.end, right.start)
        return Evaluator(scope).value(trees[0])


def _read_long_sum(text: str, context: Context, limits: Limits) -> Term | None:
    """A printed result. None leaves other texts, and all errors, to the full reader."""
    from .meaning.flat import read_flat

    def read_all(formulas: Sequence[str]) -> list[Term]:
        scope, trees = understand(Source(";".join(formulas), limits), context)
        if len(trees) != len(formulas) or scope.remarks:
            raise InputError("not a printed result")
        return list(map(Evaluator(scope).value, trees))

    text = " ".join(map(str.strip, text.strip().split("\n")))
    arithmetic, nowhere = Arithmetic(Source("", limits)), Node("", "", (), 0, 0)
    try:
        return read_flat(text, read_all, lambda a, b: arithmetic.product(nowhere, a, b))
    except InputError:
        return None
