"""The derivation of a leading-order search: told step by step, or drawn as a graph."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..rewriter import InputError, UnsupportedError
from ..strategies.lattice.edges import LEFT, RIGHT, Edges
from ..strategies.leading_order.notes import Derivation, Reason, Step, abridged
from .answer import Answer
from .drawing import Chain, Node, as_dot, as_svg
from .items import Case
from .layout import hanging, prose

DRAWINGS = {"dot": as_dot, "svg": as_svg}
# Longer formulas are abridged to this many terms.
TOLD_TERMS, DRAWN_TERMS = 12, 3


def _derivations(answer: Answer[Any]) -> Iterator[tuple[str, Derivation]]:
    """Each derivation once, with its heading; special cases only if they brought a law."""
    if answer.strategy != "leading-order":
        raise UnsupportedError(
            "only the strategy leading-order records a derivation; search a lattice with "
            "--max-shift, and with no rank or degree"
        )
    fruitful = {(item.scope, item.case.conditions) for item in answer}
    seen = set()
    for scope, case, derivations in answer._notes:
        if case.conditions and (scope, case.conditions) not in fruitful:
            continue
        for derivation in derivations:
            if (key := (case, derivation.level or scope)) not in seen:
                seen.add(key)
                own = derivation.level is not None and scope != f"span {derivation.level}"
                heading = scope + (f", level {derivation.level}" if own else "")
                yield heading + ("" if case == Case() else f", if {case}"), derivation


def _opening(derivation: Derivation) -> str:
    reason, count = derivation.reason, derivation.leading
    if reason == Reason.UNEQUAL_REACH:
        reach = Edges(derivation.system).reach
        return (
            f"The equations reach {reach[LEFT]} to the left and {reach[RIGHT]} to the right, so "
            "the widest terms of a time derivative cannot cancel."
        )
    if reason == Reason.NO_LEADING_TERM:
        return "The leading-term equation has no solution."
    if count:
        solutions = "one solution" if count == 1 else f"{count} independent solutions"
        return f"The leading-term equation has {solutions}."
    if reason == Reason.ONE_SITE:
        ending = "." if derivation.densities else ", and has no solution."
        return f"The equation for a density on one site is solved among all functions{ending}"
    return "The leading-term equation does not decide this span."


def _closing(derivation: Derivation) -> Iterator[str]:
    if derivation.constants:
        levels = ", ".join(map(str, derivation.constants))
        yield f"Leading terms of level {levels} were carried along, with free constants."
    if derivation.reason == Reason.CLASS:
        yield f"Only this class was searched for the narrowest terms: {derivation.detail}."
    elif derivation.reason == Reason.UNFINISHED:
        yield f"The derivation is unfinished: {derivation.detail}."


def explanation(answer: Answer[Any], width: int) -> str:
    lines = ["Derivation (all terms are modulo differences):"]
    for heading, derivation in _derivations(answer):
        lines += ["", prose(f"{heading[0].upper()}{heading[1:]}. {_opening(derivation)}", width)]
        for steps, conserved in derivation.attempts():
            for label, text in _told(steps, conserved, derivation):
                lines.append(hanging(f"  {label}".ljust(18), text, width, 18))
        lines += [prose(sentence, width, "  ") for sentence in _closing(derivation)]
    return "\n".join(lines)


def _told(steps: list[Step], conserved: bool, derivation: Derivation) -> Iterator[tuple[str, str]]:
    first = "leading term" if derivation.leading else "density"
    yield first, abridged(steps[0].part, TOLD_TERMS)
    for step in steps[1:]:
        yield "  to cancel" if step.part else "  obstruction", abridged(step.terms, TOLD_TERMS)
        if step.part:
            yield "  correction", abridged(step.part, TOLD_TERMS)
    if derivation.leading:
        yield "  result", "nothing is left: a law" if conserved else _dead_end(derivation)


def _dead_end(derivation: Derivation) -> str:
    proved = derivation.reason == Reason.OBSTRUCTION
    return "no correction cancels it" if proved else "no correction that was tried cancels it"


def graph(answer: Answer[Any], syntax: str) -> str:
    if syntax not in DRAWINGS:
        raise InputError(f"there is no graph format {syntax}; choose from {', '.join(DRAWINGS)}")
    chains = []
    for heading, derivation in _derivations(answer):
        attempts = list(derivation.attempts())
        if derivation.leading and attempts:
            chains += [_chain(heading, *attempt, derivation) for attempt in attempts]
            continue
        nodes = [Node("law", abridged(steps[0].part, DRAWN_TERMS)) for steps, _ in attempts]
        verdict = "none in the class searched" if derivation.detail else _opening(derivation)
        chains.append(Chain(heading, nodes or [Node("remark", verdict)]))
    return DRAWINGS[syntax](chains)


def _chain(heading: str, steps: list[Step], conserved: bool, derivation: Derivation) -> Chain:
    """The part of step k is node 2k, and the terms that it cancels are the node before."""
    nodes = [Node("leading term", abridged(steps[0].part, DRAWN_TERMS))]
    for step in steps[1:]:
        kind = "to cancel" if step.part else "obstruction"
        causes = tuple(2 * index for index in step.causes)
        nodes.append(Node(kind, abridged(step.terms, DRAWN_TERMS), causes))
        if step.part:
            nodes.append(Node("correction", abridged(step.part, DRAWN_TERMS), (len(nodes) - 1,)))
    return Chain(f"{heading}: {'a law' if conserved else _dead_end(derivation)}", nodes)
