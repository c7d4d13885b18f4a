"""The record of what a computation at generic parameters has assumed.

A computation that treats a coefficient as nonzero says so here. Its result then holds at all
values of the parameters but those at which a recorded set of coefficients vanishes altogether,
and case splitting repeats the computation on just those.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from ..coefficients import Coefficient, Scalar, content, divide, is_unit, numerator, size

# Fewer coefficients vanish on more: dropping some costs time at worst, and never a case.
MAX_SET = 16


@dataclass
class Assumptions:
    """`nonzero` are the parameters taken as nonzero. In each of `sets`, some entry is nonzero."""

    nonzero: Collection[str]
    sets: dict[tuple[Coefficient, ...], None] = field(default_factory=dict)


_current: ContextVar[Assumptions | None] = ContextVar("assumptions", default=None)


@contextmanager
def recording(assumptions: Assumptions | None) -> Iterator[None]:
    """Record the assumptions of a block; with None, let it assume freely."""
    token = _current.set(assumptions)
    try:
        yield
    finally:
        _current.reset(token)


def is_recording() -> bool:
    return _current.get() is not None


def is_safe(coefficient: Coefficient) -> bool:
    """Whether dividing by a nonzero coefficient needs no assumption."""
    if not isinstance(coefficient, Scalar):
        return True
    return is_unit(coefficient, current_nonzero())


def current_nonzero() -> Collection[str]:
    """The parameters that are taken as nonzero."""
    record = _current.get()
    return record.nonzero if record else _EVERY_NAME


def assume_not_all_zero(coefficients: Iterable[Coefficient]) -> None:
    """Record that some of these coefficients, of which one at least is not 0, does not vanish."""
    record = _current.get()
    if record is None:
        return
    tops = [numerator(c) for c in coefficients if c]
    if not any(map(is_safe, tops)):
        distinct = {divide(c, _whole_content(c)): None for c in tops}
        record.sets[tuple(sorted(distinct, key=size)[:MAX_SET])] = None


def _whole_content(coefficient: Coefficient) -> Coefficient:
    assert isinstance(coefficient, Scalar)
    return content([number for _, number in coefficient.numerator.terms()])


class _Everything(frozenset[str]):
    def __contains__(self, name: object) -> bool:
        return True


_EVERY_NAME = _Everything()
