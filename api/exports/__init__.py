"""Answers for other programs, and back from them. Nothing here is loaded until it is used.

latex      a page as LaTeX, for a paper or a notebook
breaking   long LaTeX formulas on several lines
programs   a page as input for Mathematica or Maple
stored     an answer read back from JSON
proofs     a stored result proved again, under its conditions
symbolic   to and from SymPy
"""

from __future__ import annotations

from ..answers.layout import FORMATS, Page
from ..rewriter import InputError


def export(page: Page, syntax: str, width: int) -> str:
    """A page as "latex", "mathematica" or "maple"."""
    if syntax == "latex":
        from .latex import fragment

        return fragment(page)
    from .programs import LANGUAGES, program

    if syntax not in LANGUAGES:
        raise InputError(f"there is no format {syntax!r}; choose from {', '.join(FORMATS)}")
    return program(page, LANGUAGES[syntax], width)
