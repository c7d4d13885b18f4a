"""Runs the grammar on a source, and says what is wrong when it does not fit."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING

from ..errors import ReadError
from ..limits import LIFT
from .source import Source
from .tree import Builder, Node, span

if TYPE_CHECKING:
    from lark import Lark, Token

    from .tokens import Splits

_TITLE = "start a title or a comment with #"
_CHARACTERS = {
    "_": "a subscript is missing here; write u_x, or u_{n+1} with braces",
    ".": "a stray point; write * for a product, and a digit beside a decimal point",
    "!": "factorials and != are not read; write the number out",
    "<": "conslaw reads equations, not inequalities; write =",
    ">": "conslaw reads equations, not inequalities; write =",
    '"': "quotation marks are not part of an equation; remove them, or write '' for two primes",
    "%": "cannot read %; start a comment with #",
}


@cache
def _grammar() -> Lark:
    from lark import Lark

    path = os.path.join(os.path.dirname(os.path.dirname(__file__)), "equations.lark")
    with open(path, encoding="utf-8") as file:
        return Lark(file.read(), parser="lalr", lexer="basic", transformer=Builder())


def parse(
    source: Source,
    *,
    functions: Collection[str] = (),
    splits: Splits | None = None,
    part: tuple[int, int] | None = None,
) -> list[Node]:
    """The statements of `source`, or of a `part` of its clean text.

    `functions` are further names that take arguments in round brackets.

    >>> parse(Source("u_t = 6 u u_x"))
    [relation(subscript(u), product(6, u, subscript(u)))]
    """
    from lark import UnexpectedCharacters, UnexpectedToken

    from .tokens import made, refine

    offset, last = part or (0, len(source.clean))
    _check_brackets(source, offset, last)
    parser = _grammar().parse_interactive(source.clean[offset:last])
    try:
        tokens = list(parser.lexer_thread.lex(parser.parser_state))  # type: ignore[no-untyped-call]
    except UnexpectedCharacters as error:
        shown = error.char if error.char.isprintable() else f"U+{ord(error.char):04X}"
        reason = _CHARACTERS.get(error.char, f"cannot read the character {shown}; remove it")
        position = offset + (error.pos_in_stream or 0)
        raise source.error_at(reason, position, position + 1) from None
    for token in tokens if offset else ():
        token.start_pos, token.end_pos = (offset + position for position in span(token))
    tokens = refine(tokens, source, functions, splits or {})
    end = span(tokens[-1])[1] if tokens else offset
    tokens.append(made("$END", "", end, end + 1))
    statements: list[Node] = []
    previous = None
    for token in tokens:
        try:
            statements = parser.feed_token(token)
        except UnexpectedToken as error:
            raise _unexpected(source, previous, token, error.expected) from None
        previous = token
    for statement in statements:
        if statement.depth > source.limits.nesting:
            reason = f"this nests more than {source.limits.nesting} levels deep; {LIFT}"
            raise source.error(reason, statement)
    return statements


def _check_brackets(source: Source, start: int, end: int) -> None:
    """Refuses deep nesting before any time is spent on the text."""
    depth = 0
    for found in re.compile(r"[()\[\]{}]").finditer(source.clean, start, end):
        depth += 1 if found[0] in "([{" else -1
        if depth > source.limits.nesting:
            reason = f"brackets nest more than {source.limits.nesting} deep here; {LIFT}"
            raise source.error_at(reason, *found.span())


def _unexpected(
    source: Source, previous: Token | None, token: Token, expected: Collection[str]
) -> ReadError:
    ending = token.type in ("_END", "$END")
    if token.type == "_COLON":
        reason = "a colon belongs to a declaration, such as `fields: u, v`; " + _TITLE
    elif previous is not None and previous.type == "EQUALS" and ending:
        reason = "the right side of this equation is missing; write 0 if it is zero"
    elif previous is not None and "NUMBER" in expected and previous.type != "_END":
        if "SIGN" in expected and "_CARET" in expected:
            reason = _misplaced(token, expected)
        else:
            reason = f"a term is missing after {previous}; add it, or remove the {previous}"
    elif "NUMBER" in expected:
        reason = f"a term is missing in front of {token[:20]}; add it, or remove the {token[:20]}"
    else:
        reason = _misplaced(token, expected)
    return source.error_at(reason, *span(token))


def _misplaced(token: Token, expected: Collection[str]) -> str:
    if "CLOSING_BAR" in expected and token.type in ("_END", "$END", "CLOSE", "EQUALS"):
        return "a bracket or a | is still open here; close it, as in |u|^2"
    if set(expected) <= {"NAME", "_COMMA", "_END", "$END"}:
        return "a declaration lists plain names between commas, as in `fields: u, v`; " + _TITLE
    return (
        f"{token.strip()[:20] or 'the end'} is not expected here; remove it, or add what is missing"
    )
