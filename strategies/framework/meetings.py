"""Where the cases of an answer meet. Ito's equation is such a place in the fifth-order family."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations, count

from ...rewriter import LimitError, System, UnsupportedError
from ...rewriter.coefficients import Locus
from .cases import on_locus

# Meetings add no law, and only help the reader. So they are left out if they are many or hard.
MAX_MEETINGS = 12
MAX_WORK = 4000


def meetings(system: System, loci: Iterable[Locus]) -> list[Locus]:
    """The intersections of some loci that are not among them."""
    listed = [locus for locus in dict.fromkeys(loci) if locus.codimension]
    found: list[Locus] = []
    work = count()

    def tick() -> None:
        if next(work) > MAX_WORK:
            raise LimitError

    with suppress(LimitError, UnsupportedError):
        pairs = list(combinations(listed, 2))
        while pairs:
            new: list[Locus] = []
            for first, second in pairs:
                tick()
                for locus in first.restrict(second.conditions, tick):
                    repeated = any(_same(locus, other) for other in (*listed, *found, *new))
                    if not repeated and locus.within(first) and locus.within(second):
                        with suppress(ZeroDivisionError):
                            on_locus(system, locus)
                            new.append(locus)
            if len(found) + len(new) > MAX_MEETINGS:
                break
            found += new
            pairs = [(locus, other) for locus in new for other in listed]
    return found


def _same(first: Locus, second: Locus) -> bool:
    return first.codimension == second.codimension and first.within(second)
