"""An answer as text, as JSON, and as the page from which the other formats are made."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from .answer import Answer
from .items import Case, Coverage, Item
from .layout import FORMATS as FORMATS
from .layout import PARAMETER_VALUES, Page, Section, formulas, heading, prose, system_json, to_json


def format_answer(answer: Answer[Any], syntax: str, width: int) -> str:
    if syntax == "json":
        return to_json(_json(answer))
    if syntax == "text":
        return "\n".join(_text(answer, width))
    from ..exports import export

    return export(page_of(answer), syntax, width)


def page_of(answer: Answer[Any]) -> Page:
    """All that the text of an answer says, for the formats of other programs."""
    system, plural = answer._system, answer._kind._plural
    preface = [f"INCOMPLETE: {answer.stopped}."] if answer.stopped else []
    if system.parameters:
        values = PARAMETER_VALUES[answer._parameters]
        preface.append(f"Parameters: {', '.join(system.parameters)}{values}.")
    sections = [
        Section(_title(item, number), item._formulas(), item.case, item.rank)
        for number, item in enumerate(answer, 1)
    ]
    cases = [
        (case, f"{plural} of {_places(items)}." if items else f"no {plural}.")
        for case, items in answer.cases.items()
    ]
    return Page(
        system,
        sections,
        notes=[_searched(answer), *_statements(answer), *answer.remarks],
        name=plural,
        preface=preface,
        weights=answer.weights.values if answer.weights else None,
        cases=cases if len(cases) > 1 else (),
    )


def _json(answer: Answer[Any]) -> dict[str, Any]:
    index = {id(item): number for number, item in enumerate(answer)}
    cases = [
        {**case._json(), "results": [index[id(item)] for item in items]}
        for case, items in answer.cases.items()
    ]
    return {
        **system_json(answer._system),
        "parameter_values": answer._parameters,
        "scaling": answer.weights and answer.weights._json(),
        "strategy": answer.strategy,
        answer._kind._plural: [item._json() for item in answer],
        "cases": cases,
        "searched": answer.searched,
        "coverage": [entry._json() for entry in answer.coverage],
        "complete": answer.complete,
        "stopped": answer.stopped or None,
        "remarks": list(answer.remarks),
    }


def _text(answer: Answer[Any], width: int) -> list[str]:
    lines = heading(answer._system, width, answer._parameters)
    if answer.weights:
        lines.append(f"Weights: {answer.weights}")
    for number, item in enumerate(answer, 1):
        lines += ["", prose(title(item, number), width)]
        lines += formulas(item._formulas(), answer._system, width)
    return [*lines, "", *account(answer, width)]


def _title(item: Item, number: int) -> str:
    return f"{item._singular.capitalize()} {number}, {_place(item)}"


def title(item: Item, number: int) -> str:
    text = _title(item, number)
    return text if item.case == Case() else f"{text}, if {item.case}"


def _place(item: Item) -> str:
    return item.scope if item.rank is None else f"rank {item.rank}"


def _places(items: Iterable[Item]) -> str:
    return _joined(map(_place, items))


def account(answer: Answer[Any], width: int) -> list[str]:
    """What was covered, what was not, and the table of cases."""
    lines = [prose(_searched(answer), width)]
    lines += [prose(statement, width, "  ") for statement in _statements(answer)]
    if answer.stopped:
        text = f"INCOMPLETE: {answer.stopped}. Nothing beyond the above was searched."
        lines.append(prose(text, width))
    return lines + (["", *_table(answer, width)] if len(answer.cases) > 1 else [])


def _searched(answer: Answer[Any]) -> str:
    return f"Searched: {answer.searched}."


def _statements(answer: Answer[Any]) -> list[str]:
    groups: defaultdict[tuple[str, str, str, bool], list[Coverage]] = defaultdict(list)
    for entry in answer.coverage:
        if entry.case == Case() or entry.status != "complete":
            case = "" if entry.case == Case() else f"if {entry.case}: "
            groups[case, entry.status, entry.detail, bool(entry.count)].append(entry)
    return [
        case + _statement(answer, entries, status, detail)
        for (case, status, detail, _), entries in groups.items()
    ]


def _statement(answer: Answer[Any], entries: Sequence[Coverage], status: str, detail: str) -> str:
    scopes, count = _joined(entry.scope for entry in entries), sum(e.count for e in entries)
    if status == "open":
        return f"{scopes}: left open."
    kind = answer._kind
    found = f"{count or 'no'} {kind._plural if count > 1 else kind._singular}"
    if len(answer.cases) > 1 and entries[0].case == Case():
        found += " at generic values"
    if status == "complete":
        verdict = ("and no other (proved)" if count else "(proved)") + (
            f": {detail}" if detail else ""
        )
        return f"{scopes}: {found}{',' if count else ''} {verdict}."
    if status == "class":
        return f"{scopes}: {found}{', and no other' if count else ''} in this class: {detail}."
    return f"{scopes}: {found}, but the answer is PARTIAL: {detail}."


def _joined(scopes: Iterable[str]) -> str:
    """ "rank 2, rank 4" as "rank 2, 4"."""
    parts, previous = [], None
    for scope in dict.fromkeys(scopes):
        word, _, value = scope.rpartition(" ")
        parts.append(value if word == previous else scope)
        previous = word
    return ", ".join(parts)


def _table(answer: Answer[Any], width: int) -> list[str]:
    rows = [("Case", f"Has {answer._kind._plural} of")]
    rows += [(str(c), _places(items) or "none") for c, items in answer.cases.items()]
    column = max(len(case) for case, _ in rows if len(case) <= width * 2 // 3) + 3
    return [
        case.ljust(column) + ranks
        if len(case) < column
        else f"{prose(case, width)}\n{' ' * column}{ranks}"
        for case, ranks in rows
    ]
