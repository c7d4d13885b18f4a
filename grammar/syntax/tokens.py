"""The terminals that depend on their neighbours: line ends, brackets, bars and functions."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from lark import Token

from ..words import DECLARATIONS, FORMS, FUNCTIONS
from .source import Source
from .tree import span

Splits = Mapping[str, Sequence[str]]
"""Words that stand for several tokens, such as `uu` for `u`, `u` and `_xu` for `_x`, `u`."""

_LOST_SITE = re.compile(r"[-+][0-9]{1,2}(?![\w.*/^(]| [\w(])")
_LOST_STAR = re.compile(r"[A-Za-z]\* +[A-Za-z(]")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ENDS_OPERAND = frozenset({"NAME", "NUMBER", "SUBSCRIPT", "MARK", "CLOSE", "CLOSING_BAR"})
_WANTS_MORE = frozenset({"SIGN", "OPERATOR", "EQUALS", "_CARET", "_ARROW", "_REPLACE"})


def made(kind: str, text: str, start: int, end: int) -> Token:
    """A token that the lexer did not produce."""
    return Token(kind, text, start_pos=start, end_pos=end)


def refine(
    tokens: list[Token], source: Source, functions: Collection[str], splits: Splits
) -> list[Token]:
    """The tokens that the grammar expects, from those of the lexer."""
    if splits:
        tokens = _split_words(tokens, splits)
    tokens = _without_idle_braces(_join_lines(tokens, source))
    variables = _variables(tokens)
    if any(token.type == "PARTIAL" or token[0] == "d" for token in tokens):
        from .leibniz import rewrite_quotients

        tokens = rewrite_quotients(tokens, variables, source)
    _lower_subscripts(tokens, source)
    _check_spacing(source, tokens, variables)
    _classify(tokens, _closers(tokens), variables, functions, source)
    return tokens


def _split_words(tokens: list[Token], splits: Splits) -> list[Token]:
    result = []
    for token in tokens:
        if token.value not in splits:
            result.append(token)
            continue
        start = span(token)[0]
        for part in splits[token.value]:
            kind = "SUBSCRIPT" if part[0] == "_" else "NAME"
            result.append(made(kind, part, start, start + len(part)))
            start += len(part)
    return result


def _lines(tokens: list[Token], source: Source) -> list[list[Token]]:
    """The tokens between line ends outside brackets, once the brackets are seen to match."""
    lines: list[list[Token]] = [[]]
    opened: list[Token] = []
    for token in tokens:
        if token.type == "OPEN":
            opened.append(token)
        elif token.type == "CLOSE":
            if not opened:
                reason = f"this {token} closes nothing; remove it, or add the opening bracket"
                raise source.error_at(reason, *span(token))
            if (wanted := _CLOSING[opened.pop()]) != token.value:
                reason = f"the bracket that is open here needs {wanted}, not {token}"
                raise source.error_at(reason, *span(token))
        if token.value != "\n":
            lines[-1].append(token)
        elif not opened:
            lines.append([])
    if opened:
        reason = f"this {opened[-1]} is never closed; add the {_CLOSING[opened[-1]]}"
        raise source.error_at(reason, *span(opened[-1]))
    return [line for line in lines if line]


def _first_statement_is_equation(tokens: Sequence[Token]) -> bool:
    return next((t.type for t in tokens if t.type in ("EQUALS", "_END")), "") == "EQUALS"


def _join_lines(tokens: list[Token], source: Source) -> list[Token]:
    """Ends a statement at each line end, unless an operator beside it continues the line.

    A line that starts with a sign continues the one above, unless each has its own `=`. In LaTeX,
    so does any line without `=` below one that has it.
    """
    result: list[Token] = []
    has_equals = declaring = False
    depth = 0
    for line in _lines(tokens, source):
        if result and result[-1].type not in _WANTS_MORE:
            separate = has_equals and _first_statement_is_equation(line)
            continues = line[0].type in _WANTS_MORE and not (line[0].type == "SIGN" and separate)
            continues |= source.latex and has_equals and not separate
            if declaring or not continues:
                end = span(result[-1])[1]
                result.append(made("_END", "\n", end, end + 1))
                has_equals = declaring = False
        for position, token in enumerate(line):
            kind = token.type
            depth += (kind == "OPEN") - (kind == "CLOSE")
            if kind == "_COLON":
                declaring = position + 1 < len(line)
                token.type = kind if declaring else "_END"
            elif kind == "_COMMA" and not depth and not declaring:
                _check_comma(token, source)
                token.type = "_END"
            if token.type == "_END":
                has_equals = declaring = False
            has_equals |= kind == "EQUALS"
            result.append(token)
    return result


def _check_comma(comma: Token, source: Source) -> None:
    start, end = span(comma)
    if re.fullmatch(r"\d,\d", source.clean[start - 1 : end + 1]):
        raise source.error_at(
            "is this a decimal comma? Write a point, as in 0.5, or put ; between equations",
            start,
            end,
        )


def _without_idle_braces(tokens: list[Token]) -> list[Token]:
    r"""`{\rm d}` and `{\rm exp}` are the bare names."""
    result: list[Token] = []
    for token in tokens:
        lone = token == "}" and result[-1].type == "NAME" and result[-2] == "{"
        if lone and (len(result) < 3 or result[-3].type != "_CARET"):
            result[-2:] = [made("NAME", result[-1].value, span(result[-2])[0], span(token)[1])]
        else:
            result.append(token)
    return result


def _variables(tokens: list[Token]) -> set[str]:
    """The names of the coordinates and of the lattice index."""
    names, declaring = set("txyzn"), False
    for previous, token in pairwise(tokens):
        if token.type == "_COLON":
            declaring = DECLARATIONS.get(previous.lower()) in ("time", "space", "index")
        elif token.type == "_END":
            declaring = False
        elif declaring and token.type == "NAME":
            names.add(token.value)
    return names


def _closers(tokens: list[Token]) -> dict[int, int]:
    """The position of the closing bracket, for the position of each opening one."""
    closers, opened = {}, []
    for position, token in enumerate(tokens):
        if token.type == "OPEN":
            opened.append(position)
        elif token.type == "CLOSE":
            closers[opened.pop()] = position
    return closers


def _lower_subscripts(tokens: list[Token], source: Source) -> None:
    """Reads `u^2_n` as `u_n^2`, which is how it is typeset."""
    closers = _closers(tokens)
    for position in range(len(tokens) - 3, 0, -1):
        exponent = tokens[position + 1]
        if tokens[position].type != "_CARET":
            continue
        if exponent.type != "NUMBER" and exponent != "{":
            continue
        after = closers.get(position + 1, position + 1) + 1
        if after == len(tokens) or tokens[after].type != "SUBSCRIPT":
            continue
        base, below = tokens[position - 1], tokens[after]
        typeset = (source.latex or exponent == "{") and base.type == "NAME"
        if not (typeset or base in ("∂", "D") or re.match(r"_[{(]?n\b", below)):
            raise source.error_at(
                "does the subscript belong to the power or to its base? Write (u^2)_x or u_x^2",
                *span(below),
            )
        tokens[position : after + 1] = [below, *tokens[position:after]]


def _check_spacing(source: Source, tokens: list[Token], variables: Collection[str]) -> None:
    """Asks about `u_n+1` and `u* v`, where pasting may have lost a subscript or a superscript."""
    complex_numbers = any(token.value in ("i", "I") for token in tokens)
    for token in tokens:
        start, end = span(token)
        if token.type == "SUBSCRIPT" and token[1:] in variables and token[1:] not in "txyz":
            if found := _LOST_SITE.match(source.clean, end):
                site = token[1:] + found[0]
                reason = (
                    f"is this the site {site}? Write _{{{site}}}, or put spaces around the sign"
                )
                raise source.error_at(reason, start, found.end())
        elif complex_numbers and token.value == "*" and _LOST_STAR.match(source.clean, start - 1):
            reason = "is this * a conjugate? Write conj(u), or space the product evenly"
            raise source.error_at(reason, start, end)


def _classify(
    tokens: list[Token],
    closers: dict[int, int],
    variables: Collection[str],
    functions: Collection[str],
    source: Source,
) -> None:
    """Assigns FUNCTION, APPLY and CLOSING_BAR, and PARTIAL to the D of `D_x u`."""
    listed = _lists(tokens)
    bars = [0]
    maple_operator = -1
    for position, token in enumerate(tokens):
        kind = token.type
        previous = tokens[position - 1] if position else token
        after_operand = position > 0 and previous.type in _ENDS_OPERAND
        if kind == "NAME":
            following = tokens[position + 1 : position + 4]
            token.type = _name_kind(token, following, position + 1 in listed, functions)
        elif kind == "OPEN":
            bars.append(0)
            if previous.type in ("FUNCTION", "METHOD") or position == maple_operator:
                token.type = "APPLY"
                if previous == "D" and tokens[position + 1].type == "NUMBER":
                    maple_operator = closers[position] + 1
            elif after_operand and previous.type != "NUMBER":
                inside = tokens[position + 1 : min(closers[position], position + 12)]
                always = source.mathematica and token == "["
                if always or _applies(previous, token, inside, position in listed, variables):
                    token.type = "APPLY"
        elif kind == "CLOSE":
            bars.pop()
        elif kind == "BAR":
            closing = bars[-1] > 0 and after_operand
            token.type = "CLOSING_BAR" if closing else kind
            bars[-1] += -1 if closing else 1
        elif kind == "NUMBER" and after_operand and _is_stray_number(previous, source):
            reason = f"an operator is missing in front of {token[:20]}; write *, ^ or a sign"
            raise source.error_at(reason, *span(token))


def _is_stray_number(previous: Token, source: Source) -> bool:
    """`u 2` may have lost a `^`, but the 2 in `(d/dx) 2u` and in `sin^2 2u` starts an operand."""
    start = span(previous)[0]
    before = source.clean[max(0, start - 12) : start]
    after_operator = re.search(r"(?:∂\S*|[a-z]{3}\^\{?\d*|d[txyz]\}?)$", before)
    return not (source.mathematica or after_operator)


def _lists(tokens: list[Token]) -> set[int]:
    """The positions of the opening brackets that hold a comma."""
    listed, opened = set(), []
    for position, token in enumerate(tokens):
        if token.type == "OPEN":
            opened.append(position)
        elif token.type == "CLOSE":
            opened.pop()
        elif token.type == "_COMMA" and opened:
            listed.add(opened[-1])
    return listed


def _name_kind(
    name: Token, following: list[Token], before_list: bool, functions: Collection[str]
) -> str:
    bracket = following[0].value if following and following[0].type == "OPEN" else ""
    if name.value in FUNCTIONS or (bracket == "(" and name.value in functions):
        return "FUNCTION"
    if name.value == "S" and [token.type for token in following] == ["OPEN", "NUMBER", "CLOSE"]:
        return "FUNCTION"
    if name.value != "D":
        return "FUNCTION" if bracket in ("(", "[") and name.value in FORMS else "NAME"
    if before_list or (bracket == "[" and following[1].type == "NUMBER"):
        return "FUNCTION"
    kinds = [token.type for token in following[:2]]
    operator = kinds[:1] == ["SUBSCRIPT"] and kinds[-1] in ("NAME", "OPEN", "_CARET")
    return "PARTIAL" if operator and re.fullmatch(r"_\{?\d*[txyz]+\}?", following[0]) else "NAME"


def _applies(
    previous: Token, bracket: Token, inside: list[Token], listed: bool, variables: Collection[str]
) -> bool:
    """Whether a bracket after an operand holds its arguments or site, and is not a factor."""
    if bracket == "{" or not inside:
        return False
    if listed:
        return True
    tight = previous.end_pos == bracket.start_pos
    kinds = [token.type for token in inside]
    site = inside[0] in variables and kinds[1:] in ([], ["SIGN", "NUMBER"])
    if bracket == "(":
        if len(inside) == 1:
            return tight and site and previous.value not in ("}", ")")
        return tight and site and previous.type in ("NAME", "MARK") and previous != inside[0]
    if site or kinds in (["NUMBER"], ["SIGN", "NUMBER"]):
        return True
    return tight and not any(kind in ("SUBSCRIPT", "OPEN", "_CARET") for kind in kinds)
