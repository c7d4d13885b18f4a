"""A page as input for Mathematica or Maple: a list of equations, and a list of results."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..answers.layout import Page, Section, case_relations
from ..grammar import format_term, wrap
from ..grammar.words import GREEK, words
from ..rewriter import Term, parameter
from ..rewriter.coefficients import substitute
from ..rewriter.terms import conjugate_field


class Language(NamedTuple):
    """The spelling of a program. In the templates, `{}` stands for the content."""

    syntax: str
    comment: str
    assignment: str
    brackets: tuple[str, str]
    record: tuple[str, str]
    entry: str
    equal: str
    unequal: str
    reserved: frozenset[str]


_MATHEMATICA = Language(
    "mathematica", "(* {} *)", "{} = {};", ("{", "}"), ("<|", "|>"), " -> ", " == ", " != ",
    words("C D E K N O Beta Gamma Pi Zeta"),
)  # fmt: skip
_MAPLE = Language(
    "maple", "# {}", "{} := {}:", ("[", "]"), ("table([", "])"), " = ", " = ", " <> ",
    words(
        "D O Beta Chi Gamma Pi Psi Zeta gamma and assuming break by catch description do done "
        "elif else end error export fi finally for from global if implies in intersect local "
        "minus mod module next not od option options or proc quit read return save stop subset "
        "then to try union until use uses while xor add coeff degree eval false infinity int "
        "length lhs limit list map max min mul norm op order rem rhs seq series set sum table "
        "time true type"
    ),
)  # fmt: skip
LANGUAGES = {language.syntax: language for language in (_MATHEMATICA, _MAPLE)}


def program(page: Page, language: Language, width: int) -> str:
    """Assignments to `equations`, `weights` and the page's name. Prose goes in comments."""
    new_names = _new_names(page, language)

    def text(term: Term) -> str:
        return format_term(_renamed(term, new_names), language.syntax, page.system)

    comments = partial(_comments, language=language, width=width)
    lines = comments(
        [f"{old} is written {new}, as its name may be taken." for old, new in new_names.items()]
    )
    if page.show_system:
        equations = [
            wrap(f"  {text(Term.of(leader))}{language.equal}{text(right)}", width - 1, 4)
            for leader, right in page.system.equations.items()
        ]
        lines.append(_list("equations", equations, language))
    if page.weights:
        pairs = (f'"{new_names.get(k, k)}"{language.entry}{w}' for k, w in page.weights.items())
        lines.append(language.assignment.format("weights", ", ".join(pairs).join(language.record)))
    lines += comments(page.preface)
    if page.sections or page.name != Page._field_defaults["name"]:
        records = [_record(section, language, text, width) for section in page.sections]
        lines.append(_list(page.name, records, language))
    cases = [f"{'If' if case_relations(c) else 'At'} {c}: {about}" for c, about in page.cases]
    return "\n".join(lines + comments([*page.notes, *cases]))


def _list(name: str, entries: Sequence[str], language: Language) -> str:
    content = "\n" + ",\n".join(entries) + "\n" if entries else ""
    return language.assignment.format(name, content.join(language.brackets))


def _record(section: Section, language: Language, text: Callable[[Term], str], width: int) -> str:
    conditions = ", ".join(
        text(left) + (language.equal if equal else language.unequal) + text(right)
        for left, equal, right in (case_relations(section.case) if section.case else ())
    )
    entries = [("rank", str(section.rank))] if section.rank is not None else []
    entries += [(label, text(term)) for label, term in section.formulas]
    entries.append(("conditions", conditions.join(language.brackets)))
    body = ",\n".join(
        wrap(f'    "{_harmless(key).replace(chr(34), "")}"{language.entry}{value}', width - 1, 6)
        for key, value in entries
    )
    title = [f"  {line}" for line in _comments([section.title], language, width - 2)]
    return "\n".join([*title, f"  {language.record[0]}", body, f"  {language.record[1]}"])


def _harmless(text: str) -> str:
    """Text that can neither end a comment nor continue it on the next line."""
    spaced = re.sub(r"(?<=\()(?=\*)|(?<=\*)(?=\))", " ", " ".join(text.split()))
    return "".join(c if " " <= c <= "~" and c != "\\" else "?" for c in spaced)


def _comments(sentences: Sequence[str], language: Language, width: int) -> list[str]:
    room = max(width - len(language.comment), 20)
    return [
        language.comment.format(line)
        for sentence in sentences
        for line in textwrap.wrap(
            _harmless(sentence), room, subsequent_indent="  ", break_long_words=False
        )
    ]


def _terms(page: Page) -> Iterator[Term]:
    yield from page.system.equations.values()
    for section in page.sections:
        yield from (term for _, term in section.formulas)


def _new_names(page: Page, language: Language) -> dict[str, str]:
    """Other names for the fields and parameters that would mean something else, as E would."""
    names = {*page.system.fields}.union(*(term.parameters() for term in _terms(page)))
    taken = language.reserved | {"equations", "weights", page.name}
    new_names = {}
    for name in sorted(names):
        built_in = len(name) > 1 and name.isalpha() and name[0].isupper() and name not in GREEK
        if built_in or name in taken:
            candidates = (f"{name}{number}" for number in range(len(names) + 1))
            new_names[name] = next(new for new in candidates if new not in names)
    return new_names


def _renamed(term: Term, new_names: dict[str, str]) -> Term:
    if not new_names:
        return term
    fields = new_names | {conjugate_field(a): conjugate_field(b) for a, b in new_names.items()}
    return term.substitute(
        {j: Term.of(j._replace(field=fields[j.field])) for j in term.jets() if j.field in fields},
        partial(substitute, values={old: parameter(new) for old, new in new_names.items()}),
    )
