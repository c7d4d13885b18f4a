"""The dependency graph of the corrections, whose components are solved one after another.

A block of terms points to the blocks of corrections that can cancel it, and a block of
corrections to the terms that it produces. Blocks on a common cycle must be solved together.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ..lattice.edges import Edges
from .partials import Factor, factors_up_to


class Block(NamedTuple):
    """The corrections of one level, edge and factor, or the terms a step wider than those."""

    level: Fraction
    edge: Fraction
    factor: Factor


def components(edges: Edges, side: int, levels: list[Fraction], explicit: int) -> list[Block]:
    """One block of corrections from each component, in the order in which they are solved."""
    import networkx

    graph: networkx.DiGraph[int] = networkx.DiGraph()
    blocks = [
        Block(*place) for place in product(levels, edges.classes(side), factors_up_to(explicit))
    ]
    number = {block: index for index, block in enumerate(blocks)}
    # Nodes are numbers: corrections from 0 up, and the terms of each below 0.
    for block, index in number.items():
        for edge in (block.edge, (block.edge + side * edges.step) % 1):
            terms = ~number[block._replace(edge=edge)]
            graph.add_edges_from([(terms, index), (index, terms)])
        graph.add_edges_from((index, ~number[b]) for b in blocks if _feeds(block, b))
    condensed = networkx.condensation(graph)
    first = {
        node: blocks[min(index for index in condensed.nodes[node]["members"] if index >= 0)]
        for node in condensed
    }
    order = networkx.lexicographical_topological_sort(
        condensed, key=lambda node: (-first[node].level, number[first[node]])
    )
    return [first[node] for node in order]


def _feeds(correction: Block, later: Block) -> bool:
    """Whether a correction's time derivative can hold terms that a later block must cancel."""
    own, other = correction.factor, later.factor
    if later.level == correction.level:
        return other.times == own.times and other.sites < own.sites
    return later.level < correction.level and other.times <= own.times and other.sites <= own.sites
