"""The strategies by name, and the choice of one for a problem."""

from __future__ import annotations

from contextlib import suppress
from importlib import import_module

from ..rewriter import InputError, UnsupportedError
from .framework import Problem, Strategy
from .hints import quasilinear_fields
from .scaling import find_scaling

ENTRY_POINTS = "conslaw.strategies"
# Each is imported only when it is used.
BUILT_IN = {
    "undetermined": ("polynomial.undetermined", "Undetermined"),
    "functions": ("weightless", "UndeterminedFunctions"),
    "leading-order": ("leading_order", "LeadingOrder"),
    "multipliers": ("multipliers", "Multipliers"),
}


def strategy_names() -> list[str]:
    """The built-in strategies, then those that installed packages add."""
    from importlib.metadata import entry_points

    added = {point.name for point in entry_points(group=ENTRY_POINTS)}
    return [*BUILT_IN, *sorted(added - set(BUILT_IN))]


def strategy_named(name: str) -> Strategy:
    """An entry point may give a strategy, or a class to be called without arguments."""
    if name in BUILT_IN:
        module, attribute = BUILT_IN[name]
        found = getattr(import_module(f".{module}", __package__), attribute)
    else:
        from importlib.metadata import entry_points

        point = next(iter(entry_points(group=ENTRY_POINTS, name=name)), None)
        if point is None:
            raise InputError(
                f"there is no strategy {name}; choose from {', '.join(strategy_names())}"
            )
        try:
            found = point.load()
        except Exception as error:
            raise InputError(
                f"the strategy {name} does not load ({error}); repair or reinstall its package"
            ) from error
    strategy: Strategy = found() if isinstance(found, type) else found
    return strategy


def default_strategy(problem: Problem) -> Strategy:
    """The strategy that suits a problem."""
    system, bounds = problem.system, problem.bounds
    if not (system.evolution or system.light_cone):
        return strategy_named("multipliers")
    polynomial = bounds.top_rank is not None or bounds.max_degree is not None
    if system.lattice:
        spans = not polynomial and (bounds.max_shift is not None or not problem.weights)
        return strategy_named("leading-order" if spans else "undetermined")
    functions = not system.light_cone and _needs_functions(problem, polynomial)
    return strategy_named("functions" if functions else "undetermined")


def _needs_functions(problem: Problem, polynomial: bool) -> bool:
    """Whether the densities of an evolution PDE are to hold unknown functions."""
    system, bounds = problem.system, problem.bounds
    if not polynomial and len(system.axes) == 1:
        scalar = len(system.states) == 1 and not problem.weights
        unusual = not system.polynomial or bool(quasilinear_fields(system))
        if bounds.max_order is not None or (scalar and unusual):
            return True
    if bounds.top_rank is not None or bounds.automatic:
        with suppress(UnsupportedError):
            return bool(find_scaling(system, problem.weights).weightless)
    return False
