"""Words that are products, such as `uu_x`, and questions about likely slips, such as `ux`."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..words import FUNCTIONS, GREEK, GREEK_LETTERS, UNSUPPORTED_FUNCTIONS
from .chains import KNOWN_FUNCTIONS, Chain
from .scope import Scope

_LONGEST_WORD = 24
_UPRIGHT = re.compile(r"\\(?:math[a-z]+|text[a-z]*|operatorname|rm)[ {]*(\w+)")


def _pieces(word: str, names: Collection[str]) -> list[str] | None:
    """A word as a run of the given names, the longest first."""
    pieces = []
    while word:
        piece = next((word[:k] for k in range(len(word), 0, -1) if word[:k] in names), None)
        if piece is None:
            return None
        pieces.append(piece)
        word = word[len(piece) :]
    return pieces


def _letters(word: str) -> list[str]:
    """A word of LaTeX as its letters, each with its digits. Names of functions stay whole."""
    functions = sorted((name for name in FUNCTIONS if len(name) > 2), key=len, reverse=True)
    return re.findall("|".join([*functions, "[A-Za-z][0-9]*"]), word)


def _open_words(scope: Scope) -> dict[str, Chain]:
    """The names of several characters that nothing has declared, each with its first use."""
    exempt = scope.known | set(_UPRIGHT.findall(scope.source.text))
    words: dict[str, Chain] = {}
    for chain in scope.chains.values():
        if 1 < len(chain.name) <= _LONGEST_WORD and chain.name not in exempt:
            words.setdefault(chain.name, chain)
    return words


def find_products(scope: Scope) -> dict[str, list[str]]:
    """The words and subscripts that stand for several factors, with those factors."""
    if scope.source.mathematica:
        return {}
    timed = {chain.name for chain in scope.chains.values() if chain.in_time}
    single = {chain.name for chain in scope.chains.values()}
    splits = {}
    for word in _open_words(scope):
        if word in GREEK or word in UNSUPPORTED_FUNCTIONS:
            continue
        factors = {name for name in scope.fields if name != word}
        pieces = _pieces(word[1:], factors) if word[0] in "iI" else None
        pieces = [word[0], *pieces] if pieces else _pieces(word, factors)
        if pieces is None and scope.source.letters and not _suggestion(word, scope, letters=True):
            pieces = _letters(word)
        if pieces is None or len(pieces) < 2:
            continue
        if word not in timed or (pieces[-1] in single and pieces[-1] not in timed):
            splits[word] = pieces
    for word, pieces in splits.items():
        scope.remark(f"The word {word} is read as {'*'.join(pieces)}.")
    return splits | _subscript_products(scope)


def _subscript_products(scope: Scope) -> dict[str, list[str]]:
    """`u_xv_x` is `u_x v_x`, and `u_nv_n` is `u_n v_n`."""
    splits, declarations = {}, scope.declarations
    for chain in scope.chains.values():
        label = chain.label
        if not 1 < len(label) <= _LONGEST_WORD or chain.name not in scope.fields:
            continue
        for cut in range(len(label) - 1, 0, -1):
            first, rest = label[:cut], _pieces(label[cut:], scope.fields)
            if rest and (declarations.derivatives(first) or first == declarations.index):
                splits["_" + label] = ["_" + first, *rest]
                break
    return splits


def ask_about_slips(scope: Scope) -> None:
    """Raises the question about the first name that is probably not the parameter it seems."""
    timed = {chain.name for chain in scope.chains.values() if chain.in_time}
    for word, chain in _open_words(scope).items():
        if word.lower() in UNSUPPORTED_FUNCTIONS:
            reason = f"the function {word} is not supported; the functions are {KNOWN_FUNCTIONS}"
            raise scope.source.error(reason, chain.base)
        if word in timed or (word in scope.fields and not scope.context.equations):
            continue
        if meant := _suggestion(word, scope, letters=False):
            meant += scope.source.quote(chain.node).removeprefix(word) if chain.varies else ""
            kind = "field" if word in scope.fields else "parameter"
            raise scope.source.error(
                f"did you mean {meant}? If {word} is a {kind}, declare it on a line of its own: "
                f"`{kind}s: {word}`",
                chain.base,
            )
    check_arguments(scope)


def _suggestion(word: str, scope: Scope, *, letters: bool) -> str | None:
    """What a word may have been meant as. With `letters`, a product is not worth a question."""
    fields = {name for name in scope.fields if name != word}
    if word in GREEK:
        return _greek_product(word, fields, scope)
    if not fields and scope.context.equations:
        fields = {word[0]}
    for cut in range(len(word) - 1, 0, -1):
        start, rest = word[:cut], word[cut:]
        inner = rest.lstrip("0123456789")
        if start in FUNCTIONS and _pieces(inner, fields):
            multiple = rest[: -len(inner)]
            return f"{start}({multiple}{'*' if multiple else ''}{inner})"
        if not (pieces := _pieces(start, fields)):
            continue
        product = "*".join(pieces)
        if scope.declarations.derivatives(rest) and not (scope.lattice and rest.strip("t")):
            return f"{product}_{rest}"
        if re.fullmatch(f"{scope.declarations.index}[mp]?[0-9]*", rest) and rest[0].isalpha():
            return f"{product}[{scope.declarations.index}]" if scope.lattice else None
        if rest.isdigit() and int(rest) and word not in scope.fields and start in scope.fields:
            return f"{product}^{rest} or {product}[n+{rest}]"
    if letters or scope.source.mathematica or not scope.fields:
        return None
    for cut in range(1, len(word)):
        pieces = _pieces(word[cut:], fields)
        if pieces and (cut == 1 or word[:cut] in GREEK):
            return "*".join([word[:cut], *pieces])
    return None


def _greek_product(word: str, fields: Collection[str], scope: Scope) -> str | None:
    """`nu` may be n*u when both are fields, unless it was written as a Greek letter."""
    pieces = _pieces(word, fields)
    signs = [f"\\{word}", *(sign for sign, name in GREEK_LETTERS.items() if name == word)]
    if pieces and not scope.source.mathematica and not any(s in scope.source.text for s in signs):
        return "*".join(pieces)
    return None


def check_arguments(scope: Scope) -> None:
    """A field has the same arguments everywhere, so that u[t] is not Maple's u_t."""
    seen: dict[str, frozenset[str]] = {}
    for chain in scope.chains.values():
        name = chain.name + chain.label
        if not (name and chain.arguments):
            continue
        if seen.setdefault(name, chain.arguments) != chain.arguments:
            reason = f"{name} has other arguments here than before; give it the same everywhere"
            raise scope.source.error(reason, chain.node)
        if missing := set(chain.orders) - chain.arguments:
            reason = f"{name} does not depend on {min(missing)}; add that to its arguments"
            raise scope.source.error(reason, chain.node)
