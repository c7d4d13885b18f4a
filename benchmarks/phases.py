"""The time of each phase of one search, in a fresh process. Usage: phases.py SYSTEM RANK"""

from __future__ import annotations

import gc
import json
import sys
import time
from fractions import Fraction

import conslaw
import conslaw.strategies.lattice  # so that loading it does not count as search
from conslaw.strategies import Bounds, Problem
from conslaw.strategies.framework import find_flux
from conslaw.strategies.registry import strategy_named


def phases(text: str, rank: Fraction) -> dict[str, float]:
    """Each phase gets a system of its own, so that none profits from the work of another."""
    searching, integrating, proving = (conslaw.parse(text).system for _ in range(3))
    start = time.perf_counter()
    plan = strategy_named("undetermined").plan(Problem(searching, Bounds(rank=rank)))
    (law,) = [law for task in plan.tasks for law in task.run(searching).results]
    searched = time.perf_counter()
    flux, _ = find_flux(integrating, law.density)
    integrated = time.perf_counter()
    if proving.defect(law.density, flux):
        sys.exit("the law is false")
    return {
        "search": searched - start,
        "flux": integrated - searched,
        "proof": time.perf_counter() - integrated,
        "terms": len(law.density) + sum(map(len, flux.values())),
    }


if __name__ == "__main__":
    gc.disable()
    print(json.dumps(phases(sys.argv[1], Fraction(sys.argv[2]))))
