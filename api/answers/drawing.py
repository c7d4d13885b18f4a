"""Chains of boxes with arrows, as DOT for Graphviz, or as SVG that needs no other program."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

FILLS = {
    "leading term": "#d6e6fa",
    "to cancel": "#fdf0cf",
    "correction": "#dcf2dc",
    "obstruction": "#f9d6d5",
    "law": "#d6e6fa",
    "remark": "#eeeeee",
}
INK = "#222222"
# Characters in a line of a box; the rest are pixels.
COLUMNS = 64
CHARACTER, LINE, PADDING, GAP, MARGIN, LANE = 8, 17, 8, 22, 16, 12


class Node(NamedTuple):
    """A box, of a kind in FILLS, and the earlier boxes of its chain that point to it."""

    kind: str
    text: str
    sources: tuple[int, ...] = ()

    @property
    def lines(self) -> list[str]:
        text = self.text if self.kind == "remark" else f"{self.kind}: {self.text}"
        return textwrap.wrap(text, COLUMNS, break_on_hyphens=False)


class Chain(NamedTuple):
    title: str
    nodes: Sequence[Node]


def as_dot(chains: Sequence[Chain]) -> str:
    def quoted(lines: Sequence[str]) -> str:
        safe = (line.replace("\\", "\\\\").replace('"', '\\"') for line in lines)
        return '"' + "\\n".join(safe) + '"'

    lines = ["digraph corrections {", '  node [shape=box, style=filled, fontname="monospace"];']
    for number, chain in enumerate(chains):
        lines += [f"  subgraph cluster_{number} {{", f"    label={quoted([chain.title])};"]
        for index, node in enumerate(chain.nodes):
            name, fill = f"n{number}_{index}", FILLS[node.kind]
            lines.append(f'    {name} [label={quoted(node.lines)}, fillcolor="{fill}"];')
            lines += [f"    n{number}_{source} -> {name};" for source in node.sources]
        lines.append("  }")
    return "\n".join([*lines, "}"])


def as_svg(chains: Sequence[Chain]) -> str:
    """One column. An arrow that passes other boxes runs beside them, in a lane for its source."""
    box = COLUMNS * CHARACTER + 2 * PADDING
    right, y, lanes = MARGIN + box, MARGIN, 0
    shapes: list[str] = []
    for chain in chains:
        title = textwrap.wrap(chain.title, COLUMNS)
        shapes += _text(title, MARGIN, y, ' font-weight="bold"')
        y += LINE * len(title) + PADDING
        bottoms: list[int] = []
        for index, node in enumerate(chain.nodes):
            y += GAP if node.sources else PADDING // 2 * bool(index)
            height = LINE * len(node.lines) + 2 * PADDING
            shapes.append(
                f'<rect x="{MARGIN}" y="{y}" width="{box}" height="{height}" rx="4" '
                f'fill="{FILLS[node.kind]}" stroke="{INK}"/>'
            )
            shapes += _text(node.lines, MARGIN + PADDING, y + PADDING)
            for source in node.sources:
                path = f"M{MARGIN + box // 2} {bottoms[source]} V{y}"
                if source != index - 1:
                    lane = source // 2 + 2
                    lanes = max(lanes, lane)
                    start, end = bottoms[source] - 2 * PADDING, y + height // 2
                    path = f"M{right} {start} h{lane * LANE} V{end} H{right}"
                shapes.append(f'<path d="{path}" fill="none" stroke="{INK}" marker-end="url(#a)"/>')
            y += height
            bottoms.append(y)
        y += GAP
    width = right + lanes * LANE + MARGIN
    head = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{y}" '
        f'viewBox="0 0 {width} {y}" font-family="monospace" font-size="13">',
        "<title>Dependency graph of the corrections</title>",
        '<defs><marker id="a" markerWidth="9" markerHeight="8" refX="9" refY="4" orient="auto">'
        f'<path d="M0 0 L9 4 L0 8 z" fill="{INK}"/></marker></defs>',
        f'<rect width="{width}" height="{y}" fill="white"/>',
    ]
    return "\n".join([*head, *shapes, "</svg>"])


def _text(lines: Sequence[str], x: int, top: int, style: str = "") -> list[str]:
    return [
        f'<text x="{x}" y="{top + LINE * k - 4}" fill="{INK}"{style}>{escape(line)}</text>'
        for k, line in enumerate(lines, 1)
    ]
