"""Derivatives written as quotients, `∂³u/∂x³` or `du/dt`, turned into the operator `∂_{3x}`."""

from __future__ import annotations

from collections.abc import Collection

from lark import Token

from ..words import GREEK
from .source import Source
from .tokens import made
from .tree import span

_ENDS_A_FACTOR = ("SIGN", "OPERATOR", "EQUALS", "OPEN", "_COMMA", "_END", "_COLON", "BAR")


def rewrite_quotients(
    tokens: list[Token], variables: Collection[str], source: Source
) -> list[Token]:
    """The tokens, with `(∂_{...} (operand))` in place of each derivative quotient."""
    done: list[Token] = []
    position = 0
    while position < len(tokens):
        token = tokens[position]
        orders, after = _denominator(tokens, position + 1, variables) if token == "/" else ([], 0)
        first = _numerator_start(done) if orders else None
        if first is None:
            done.append(token)
            position += 1
            continue
        numerator = done[first:]
        if numerator[0].type == "OPEN":
            numerator = numerator[1:-1]
        order, operand = _operand(numerator)
        total = sum(times for times, _ in orders)
        start, end = span(done[first])[0], span(tokens[after - 1])[1]
        if order != total:
            reason = f"this derivative has order {order} above the line and {total} below it"
            raise source.error_at(reason + "; make them agree", start, end)
        word = " ".join(f"{times}{name}" if times != 1 else name for times, name in orders)
        operator = [made("PARTIAL", "∂", start, end), made("SUBSCRIPT", f"_{{{word}}}", start, end)]
        if operand:
            operator = _bracketed([*operator, *_bracketed(operand, start, end)], start, end)
        done[first:] = operator
        position = after
    return done


def _bracketed(tokens: list[Token], start: int, end: int) -> list[Token]:
    """Each bracket is a token of its own, as its type is later changed in place."""
    return [made("OPEN", "(", start, start), *tokens, made("CLOSE", ")", end, end)]


def _at(tokens: list[Token], position: int) -> str:
    return str(tokens[position]) if position < len(tokens) else ""


def _power(tokens: list[Token], position: int) -> tuple[int, int]:
    """The whole exponent at `position`, or 1, and the position after it."""
    if _at(tokens, position) in ("^", "**"):
        braced = _at(tokens, position + 1) == "{" and _at(tokens, position + 3) == "}"
        digits = _at(tokens, position + 1 + braced)
        if digits.isdigit() and len(digits) < 10:
            return int(digits), position + 2 + 2 * braced
    return 1, position


def _denominator(
    tokens: list[Token], position: int, variables: Collection[str]
) -> tuple[list[tuple[int, str]], int]:
    """The orders in `∂x²∂t` or `dt` at `position`, and the position after them."""
    bracketed = _at(tokens, position) in ("{", "(")
    position += bracketed
    orders: list[tuple[int, str]] = []
    while True:
        word, following = _at(tokens, position), _at(tokens, position + 1)
        unknown = word == "∂" and following.isalpha() and (bracketed or not orders)
        if word in ("∂", "d") and (following in variables or unknown):
            name, position = following, position + 2
        elif word.startswith("d") and word[1:] in variables:
            name, position = word[1:], position + 1
        else:
            break
        times, position = _power(tokens, position)
        orders.append((times, name))
    if bracketed and _at(tokens, position) not in ("}", ")"):
        return [], position
    return orders, position + bracketed


def _is_differential(token: Token) -> bool:
    return token == "∂" or (token.type == "NAME" and token[0] == "d" and token not in GREEK)


def _numerator_start(tokens: list[Token]) -> int | None:
    """Where the numerator `∂u`, `du_n` or `{∂^2 u}` that ends `tokens` begins."""
    depth, whole = 0, True
    for position in range(len(tokens) - 1, -1, -1):
        token = tokens[position]
        if not depth and token.type in _ENDS_A_FACTOR:
            return None
        depth += (token.type == "CLOSE") - (token.type == "OPEN")
        if depth:
            continue
        if _is_differential(token):
            return None if _at(tokens, position + 1).startswith("_") else position
        enclosed = whole and token.type == "OPEN" and _is_differential(tokens[position + 1])
        if enclosed and _is_one_factor(tokens[position + 1 : -1]):
            return position
        whole = False
    return None


def _is_one_factor(tokens: list[Token]) -> bool:
    depth = 0
    for token in tokens:
        depth += (token.type == "OPEN") - (token.type == "CLOSE")
        if not depth and token.type in ("SIGN", "OPERATOR"):
            return False
    return True


def _operand(numerator: list[Token]) -> tuple[int, list[Token]]:
    """The order that a numerator states, and what it differentiates."""
    first = numerator[0]
    if len(first) > 1:
        start, end = span(first)
        return 1, [made("NAME", first[1:], start + 1, end), *numerator[1:]]
    order, position = _power(numerator, 1)
    return order, numerator[position:]
