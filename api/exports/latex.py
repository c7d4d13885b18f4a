"""A page as LaTeX: a fragment of a paper, or one formula for a notebook."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from heapq import nsmallest

from ..answers.items import Case
from ..answers.layout import Page, Section, case_relations
from ..grammar import format_term
from ..rewriter import Jet, System, Term, parameter
from .breaking import lines

# In the generous estimates of `breaking`: a line of an article and of a notebook, and a letter.
_PAPER, _NOTEBOOK, _LETTER = 3650, 5200, 50
_MARGIN = 350
_NOTEBOOK_TERMS = 100
_NOTEBOOK_COLUMNS = 100
_IN_TEXT = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": "$<$", ">": "$>$", "|": "$|$", "*": "$*$", "`": "'", '"': "''",
    **{character: "\\" + character for character in "{}$&#%_"},
}  # fmt: skip
# MathJax reads no commands inside \text, so these stand between two of them.
_IN_MATHEMATICS = {
    "\\": r"\backslash ", "^": r"\hat{\;}", "~": r"{\sim}", "<": r"\lt ", ">": r"\gt ",
    "$": r"\$", **{character: "\\" + character for character in "{}&#%_"},
}  # fmt: skip
_SPECIAL = re.compile(r"([\\^~<>{}$&#%_])")


def _ascii(text: str) -> str:
    return ascii(" ".join(text.split()))[1:-1].replace("\\'", "'").replace("\\\\", "\\")


def _escaped(text: str) -> str:
    return "".join(_IN_TEXT.get(c, c) for c in _ascii(text)).replace("--", "-{}-")


def _words(text: str) -> str:
    """Text inside a formula, in the commands that MathJax and KaTeX share."""
    parts = filter(None, _SPECIAL.split(_ascii(text)))
    return "".join(_IN_MATHEMATICS.get(part, rf"\text{{{part}}}") for part in parts)


def _latex(term: Term, system: System | None = None) -> str:
    return format_term(term, "latex", system)


def _conditions(case: Case | None) -> list[str]:
    return [
        _latex(left) + (" = " if equal else r" \neq ") + _latex(right)
        for left, equal, right in (case_relations(case) if case else ())
    ]


def _weights(page: Page) -> list[str]:
    def symbol(name: str) -> str:
        if name.startswith("D_"):
            return rf"\mathrm{{D}}_{{{name[2:]}}}"
        field = name in page.system.fields
        return _latex(Term.of(Jet(name)) if field else Term.constant(parameter(name)))

    return [f"W({symbol(name)}) = {weight}" for name, weight in (page.weights or {}).items()]


def _equations(system: System) -> list[tuple[str, Term]]:
    return [(_latex(Term.of(leader), system), right) for leader, right in system.equations.items()]


def _rows(
    formulas: Sequence[tuple[str, Term]], system: System, room: int, most: int | None = None
) -> list[str]:
    """The rows of an alignment. A sum of more than `most` terms is cut short, and says so."""
    rows = []
    for left, term in formulas:
        shown, rest = term, []
        if most and len(term) > most:
            shown = Term(term.layout, {m: term.data[m] for m in nsmallest(most, term.data)})
            note = _words(f"({len(term) - most} more terms; print() shows them all)")
            rest = [rf"+ \cdots \quad {note}"]
        first, *others = *lines(_latex(shown, system), room - _MARGIN), *rest
        rows += [f"{left} &= {first}", *(rf"&\quad {{}}{line}" for line in others)]
    return rows


def _label_width(section: Section) -> int:
    return _LETTER * max((len(label) for label, _ in section.formulas), default=0)


def fragment(page: Page) -> str:
    """Paragraphs and displays, to be put in a document that loads amsmath."""
    return "\n".join(
        [
            r"% Put this in a document that has \usepackage{amsmath}.",
            r"\begingroup\allowdisplaybreaks\raggedright",
            *_paragraphs(page),
            r"\endgroup",
        ]
    )


def _paragraphs(page: Page) -> Iterator[str]:
    def display(rows: Sequence[str]) -> str:
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def inline(formulas: Sequence[str]) -> str:
        return ", ".join(f"${formula}$" for formula in formulas)

    system = page.system
    if page.show_system:
        yield rf"\textbf{{{'Lattice' if system.lattice else 'Equations'}}}\nopagebreak"
        yield display(_rows(_equations(system), system, _PAPER - 4 * _LETTER))
    if page.weights:
        yield rf"Weights: {inline(_weights(page))}.\par"
    yield from (rf"{_escaped(sentence)}\par" for sentence in page.preface)
    for section in page.sections:
        title = [rf"\textbf{{{_escaped(section.title)}}}"] if section.title else []
        if conditions := _conditions(section.case):
            title.append(f"if {inline(conditions)}")
        yield "\n\\medskip\\pagebreak[2]" + ("\n" + ", ".join(title) if title else "")
        labelled = [(rf"\text{{{_escaped(label)}}}", term) for label, term in section.formulas]
        if labelled:
            yield display(_rows(labelled, system, _PAPER - _label_width(section)))
    if page.notes or page.cases:
        yield "\n\\medskip"
    yield from (rf"{_escaped(sentence)}\par" for sentence in page.notes)
    for case, sentence in page.cases:
        where = f"If {inline(_conditions(case))}" if _conditions(case) else "At all values"
        yield rf"{where}: {_escaped(sentence)}\par"


def notebook(page: Page) -> str:
    """The whole page as one formula, which is what every notebook can show."""
    return "$\\begin{array}{l}\n" + " \\\\\n".join(_notebook_rows(page)) + "\n\\end{array}$"


def _notebook_rows(page: Page) -> Iterator[str]:
    def display(formulas: Sequence[tuple[str, Term]], room: int) -> str:
        rows = _rows(formulas, page.system, room, _NOTEBOOK_TERMS)
        return "\\quad \\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"

    def prose(sentences: Sequence[str]) -> list[str]:
        return [_words(line) for s in sentences for line in textwrap.wrap(s, _NOTEBOOK_COLUMNS)]

    comma = r",\;"  # not a control space: MathJax refuses macros in a long formula
    if page.show_system:
        yield display(_equations(page.system), _NOTEBOOK)
    if page.weights:
        yield r"\text{Weights: }" + comma.join(_weights(page))
    yield from prose(page.preface)
    for section in page.sections:
        title = [_words(section.title)] if section.title else []
        if conditions := _conditions(section.case):
            title.append(r"\text{if }" + comma.join(conditions))
        if title:
            yield r"\rule{0pt}{1.5em}" + comma.join(title)
        labelled = [(_words(label), term) for label, term in section.formulas]
        if labelled:
            yield display(labelled, _NOTEBOOK - _label_width(section))
    yield from prose(page.notes)
    for case, sentence in page.cases:
        conditions = _conditions(case)
        where = r"\text{If }" + comma.join(conditions) if conditions else r"\text{At all values}"
        yield rf"{where}\text{{: }}{_words(sentence)}"
