"""Long LaTeX formulas on several lines, which TeX does not do for a display.

Widths are estimates, in hundredths of an em. Lines break between terms. A term that fits no line
is opened: its brackets, fractions and roots are respelled so that a line may end inside them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_TOKEN = re.compile(r"\\left\(|\\right\)|\\big[lr]?[()/]|\\[A-Za-z]+|.")
_ARGUMENTS = {r"\frac": 2, r"\sqrt": 1, "_": 1, "^": 1}
_WIDTHS = {
    " ": 0, "+": 78, "-": 78, ",": 28, "m": 88, "w": 74,
    r"\dot": 0, r"\ddot": 0, r"\bar": 0, r"\mathit": 0, r"\mathrm": 0, r"\operatorname": 0,
    r"\exp": 170, r"\log": 160, r"\sin": 155, r"\cos": 165, r"\tan": 180,
    r"\sinh": 210, r"\cosh": 220, r"\tanh": 235, r"\arctan": 315,
}  # fmt: skip
_LETTER, _DIGIT, _AROUND_SIGN = 60, 50, 22


class _Atom(NamedTuple):
    """A token, with the groups that belong to it. An opening bracket has its content."""

    token: str
    groups: tuple[list[_Atom], ...] = ()


def _atoms(tokens: Iterator[str]) -> list[_Atom]:
    """The atoms up to the end of the present group."""
    atoms = []
    for token in tokens:
        if token in ("}", r"\right)"):
            break
        if token in ("{", r"\left("):
            atoms.append(_Atom(token, (_atoms(tokens),)))
        else:
            count = _ARGUMENTS.get(token, 0)
            atoms.append(_Atom(token, tuple(_atoms(tokens) for _ in range(count) if next(tokens))))
    return atoms


def _text(atoms: Sequence[_Atom]) -> str:
    parts = []
    for token, groups in atoms:
        if token == r"\left(":
            parts.append(rf"\left({_text(groups[0])}\right)")
        else:
            parts.append(token * (token != "{") + "".join(f"{{{_text(g)}}}" for g in groups))
    return "".join(parts)


def _width(atoms: Sequence[_Atom], script: bool = False) -> int:
    total = 0
    for token, groups in atoms:
        if token in ("_", "^"):
            total += _width(groups[0], True) * 4 // 5 + 5
        elif groups:
            frame = {r"\frac": 24, r"\sqrt": 100, r"\left(": 130}.get(token, 0)
            total += frame + max(_width(group, script) for group in groups)
        else:
            total += _WIDTHS.get(token, _DIGIT if token.isdigit() else _LETTER)
            total += 2 * _AROUND_SIGN * (token in "+-" and not script)
    return total


def _split(atoms: Sequence[_Atom], marks: str) -> list[list[_Atom]]:
    """Runs of atoms, each but the first starting at a mark. A leading sign is no mark."""
    runs: list[list[_Atom]] = [[]]
    for atom in atoms:
        if atom.token in marks and runs[-1] and runs[-1][-1].token != r"\bigl(":
            runs.append([])
        runs[-1].append(atom)
    return runs


def _bracket(atoms: Sequence[_Atom]) -> list[_Atom]:
    return [_Atom(r"\bigl("), *atoms, _Atom(r"\bigr)")]


def _opened(atom: _Atom, room: int) -> list[_Atom]:
    if atom.token == r"\left(":
        return _bracket(atom.groups[0])
    if atom.token == r"\sqrt":
        return [*_bracket(atom.groups[0]), _Atom("^", ([_Atom("1"), _Atom("/"), _Atom("2")],))]
    above, below = atom.groups
    top = _bracket(above) if _split(above, "+-")[1:] else above
    if _width(below) <= room // 2:
        return [_Atom(r"\frac", ([_Atom("1")], below)), _Atom(" "), *top]
    return [*top, _Atom(" "), _Atom(r"\big/"), *_bracket(below)]


def _pieces(atoms: Sequence[_Atom], room: int) -> Iterator[list[_Atom]]:
    """Runs of atoms that stay on one line."""
    for term in _split(atoms, "+-"):
        if _width(term) <= room:
            yield term
            continue
        wide = [
            position
            for position, atom in enumerate(term)
            if atom.token in (r"\left(", r"\sqrt", r"\frac") and _width([atom]) > room * 2 // 3
        ]
        if wide:
            at = wide[0]
            yield from _pieces([*term[:at], *_opened(term[at], room), *term[at + 1 :]], room)
        else:
            sign = 2 * (term[0].token in "+-")
            first, *others = _split(term[sign:], " ")
            yield from [[*term[:sign], *first], *others]


def lines(formula: str, room: int) -> list[str]:
    r"""A formula from `format_term`, on lines of about `room` hundredths of an em.

    >>> lines(r"u^{3} - \frac{u_{x}^{2}}{2} + u u_{2x}", 450)
    ['u^{3} - \\frac{u_{x}^{2}}{2}', '+ u u_{2x}']
    """
    found: list[str] = []
    used = 0
    for piece in _pieces(_atoms(iter(_TOKEN.findall(formula))), room):
        text, width = _text(piece), _width(piece)
        if found and (used + width <= room or not text.strip()):
            found[-1] += text
            used += width
        else:
            factor = found and text[0] == " " and not text.startswith(r" \big/")
            found.append(r"\times" + text if factor else text)
            used = width
    return [line.strip() for line in found]
