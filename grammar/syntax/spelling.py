"""Unicode and LaTeX, respelled in the characters of the grammar."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from ..errors import ReadError
from ..words import FUNCTIONS, GREEK, GREEK_LETTERS, words

Piece = tuple[str, int, int]
"""New text, and the span that it stands for. An empty span means: copied from there on."""

_SUBSCRIPTS = dict(
    zip("₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵧ", "0123456789+-aehijklmnoprstuvxy", strict=True)
)
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁱᵏᵐⁿᵖᵘᵛ", "0123456789+-()/ikmnpuv", strict=True))
_ACCENTS = {"\u0307": "˙", "\u0308": "˙˙", "\u0304": "^*", "\u0305": "^*"}
_SIGNS = (
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·⋅∙•×∗⁢", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("′’‘´ʹ", "'")
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\xad", "")
    | {"″": "''", "‴": "'''", "∂": "∂", "∣": "|", "≔": ":=", "→": "->", "⩵": "==", "ⅈ": " I "}
)
_LETTERS = GREEK_LETTERS | {"√": "sqrt", "ħ": "hbar", "∆": "Delta", "ς": "sigma"}
_COMMANDS = (
    dict.fromkeys([",", ";", ":", "!", " ", "(", ")", "quad", "qquad", "enspace"], " ")
    | dict.fromkeys(["nonumber", "notag", "displaystyle", "textstyle", "\n"], " ")
    | dict.fromkeys(["rm", "it", "bf", "sf"], "")
    | dict.fromkeys(["cdot", "times", "ast"], "*")
    | dict.fromkeys(["vert", "lvert", "rvert", "mid"], "|")
    | dict.fromkeys(["\\", "[", "]", "cr"], "\n")
    | {"{": " (", "}": ")", "partial": "∂", "div": "/", "imath": " I ", "coloneqq": ":="}
)
_FONTS = words("mathrm mathit mathsf mathbf mathcal boldsymbol bm operatorname text textrm mbox")
_MARKS = {"dot": "˙", "ddot": "˙˙", "dddot": "˙˙˙", "bar": "^*", "overline": "^*"}
_ADVICE = {
    "nabla": "write the derivatives out, as in u_xx + u_yy",
    "pm": "choose one sign, or use a parameter",
    "mp": "choose one sign, or use a parameter",
    "int": "conslaw reads local equations; name the integral as a field of its own",
    "sum": "write the terms out",
    "hat": "give the variable a plain name",
    "tilde": "give the variable a plain name",
}
_SAME_ADVICE = {"∇": "nabla", "±": "pm", "∓": "mp", "∫": "int", "∑": "sum"}
_DEEPEST = 100

_LAYOUT = (
    r"\\(?:begin\{(?:array|alignat\*?)\}\{[^{}]*\}|(?:begin|end)\{[^{}]*\})|\\\\(?:\[\d[^\]]*\])?"
)
_PARTS = re.compile(
    rf"(?P<line>{_LAYOUT})"
    r"|(?P<blank>\\(?:label|tag|hspace|vspace)\*?\{[^{}]*\}|\\(?:left|right)\.|\{\}"
    r"|\\left *\\\{(?=\s*\\begin))"
    r"|(?P<size>\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z]) *)"
    r"|(?P<primes>\^(?:\{(?: *\\prime)+ *\}|\\prime))"
    r"|(?P<star>\^(?:\{ *\\(?:ast|star) *\}|\\(?:ast|star)\b))"
    r"|\\\[(?P<named>[A-Z][A-Za-z]+)\]"
    r"|\\(?P<command>[A-Za-z]+|[\s\S])"
    r"|_(?P<greek>[0-9]*[α-ω]+)"
    rf"|(?P<low>[{''.join(_SUBSCRIPTS)}]+)|(?P<high>[{''.join(_SUPERSCRIPTS)}]+)"
    r"|(?P<plain>[ !-#'-\[\]a-z|`]+)"
    r"|[\s\S]"
)


def respell(text: str, latex: bool, error: Callable[[str, int, int], ReadError]) -> list[Piece]:
    """The pieces of `text` in the characters of the grammar."""
    speller = _Speller(text, latex, error)
    while speller.position < len(text):
        speller.step()
    return speller.pieces


class _Speller:
    def __init__(self, text: str, latex: bool, error: Callable[[str, int, int], ReadError]):
        self.text, self.latex, self.error = text, latex, error
        self.pieces: list[Piece] = []
        self.position = self.depth = 0
        self.after_word = False

    def emit(self, piece: str, start: int, end: int, *, word: bool = False) -> None:
        """Adds a piece. A word, such as `alpha` for α, is kept apart from adjacent letters."""
        if not piece:
            return
        after_letter = bool(self.pieces) and self.pieces[-1][0][-1].isalnum()
        if (word and after_letter) or (self.after_word and piece[0].isalpha()):
            self.pieces.append((" ", start, start + 1))
        self.pieces.append((piece, start, end))
        self.after_word = word

    def step(self) -> None:
        found = _PARTS.match(self.text, self.position)
        assert found is not None
        kind, (start, end) = found.lastgroup, found.span()
        self.position = end
        if kind == "plain":
            self.emit(found[0], start, start)
        elif kind == "command":
            self.command(found[kind], start, end)
        elif kind == "named":
            self.named_character(found[kind], start, end)
        elif kind == "size":
            self.emit(" " if self.text.startswith("[", end) else "", start, end)
        elif kind is None:
            self.character(found[0], start)
        else:
            self.emit(_script(kind, found[kind]), start, end)

    def skip(self, wanted: str) -> bool:
        found = self.text.startswith(wanted, self.position)
        self.position += len(wanted) * found
        return found

    def character(self, character: str, start: int) -> None:
        end = start + 1
        if self.latex and character in "$&~%":
            if character == "%":
                line_end = self.text.find("\n", start)
                self.position = len(self.text) if line_end < 0 else line_end
            self.emit(" ", start, end)
        elif character.isascii():
            self.emit(character, start, end)
        elif character in _SIGNS or character in _ACCENTS:
            self.emit(_SIGNS.get(character, _ACCENTS.get(character, "")), start, end)
        elif character.isspace():
            self.emit(" ", start, end)
        elif character in _LETTERS:
            self.emit(_LETTERS[character], start, end, word=True)
        else:
            self.compound(character, start)

    def compound(self, character: str, start: int) -> None:
        """A character that Unicode defines by others: 𝑢, ü, ϕ, ½."""
        parts = unicodedata.normalize("NFKD", character)
        tag = unicodedata.decomposition(character).partition(" ")[0]
        if tag == "<fraction>" and not self.text[start - 1 : start].isdigit():
            self.emit(f"({parts.replace('⁄', '/')})", start, start + 1)
        elif tag not in ("", "<sub>", "<super>", "<fraction>", "<circle>") and all(
            part.isascii() or part in _LETTERS or part in _ACCENTS or part == "∂" for part in parts
        ):
            for part in parts:
                self.character(part, start)
        elif character == "\ufffd":
            raise self.error(
                "this character was saved in an unknown code page; save the file as UTF-8",
                start,
                start + 1,
            )
        else:
            name = unicodedata.name(character, "unnamed").lower()
            advice = _ADVICE.get(_SAME_ADVICE.get(character, ""), "retype it in plain letters")
            reason = f"cannot read the character U+{ord(character):04X} ({name}); {advice}"
            raise self.error(reason, start, start + 1)

    def named_character(self, name: str, start: int, end: int) -> None:
        r"""Mathematica's \[Alpha]."""
        bare = name.removeprefix("Curly")
        letter = bare.removeprefix("Capital") if bare.startswith("Capital") else bare.lower()
        letter = {"imaginaryi": "I", "exponentiale": "E"}.get(letter, letter)
        if letter not in GREEK and letter not in ("I", "E"):
            raise self.error(f"cannot read \\[{name}]; give it a plain name", start, end)
        self.emit(letter, start, end, word=True)

    def command(self, name: str, start: int, end: int) -> None:
        if name == "\n" or (name == " " and not self.latex):
            self.skip_spaces()
            self.emit(" ", start, end)
        elif name in _COMMANDS:
            self.emit(_COMMANDS[name], start, end)
        elif name in ("frac", "dfrac", "tfrac"):
            self.argument(" ({", "}/", start, end)
            self.argument("{", "})", start, end)
        elif name == "sqrt":
            degree = re.compile(r" *\[ *(\w+) *\]").match(self.text, end)
            self.position = degree.end() if degree else end
            self.argument(" ((", f")^(1/{degree[1] if degree else 2}))", start, end)
        elif name in _MARKS:
            self.argument(" {", "}" + _MARKS[name], start, end)
        elif name in _FONTS:
            self.font(start, end)
        elif name in FUNCTIONS or name.removeprefix("var") in GREEK:
            self.emit(name.removeprefix("var"), start, end, word=True)
        else:
            advice = _ADVICE.get(name, "write it out in plain letters")
            shown = name if name.isprintable() else ""
            raise self.error(f"cannot read the LaTeX command \\{shown}; {advice}", start, end)

    def font(self, start: int, end: int) -> None:
        word = re.compile(r" *\{ *([A-Za-z][A-Za-z0-9]*) *\}").match(self.text, end)
        if word is None:
            self.argument(" ", " ", start, end)
            return
        self.position = word.end()
        if word[1] == "and":
            self.emit(";", start, word.end())
        else:
            self.emit(word[1], start, word.end(), word=True)

    def skip_spaces(self) -> None:
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1

    def argument(self, before: str, after: str, start: int, end: int) -> None:
        """Respells the next argument of the command at start:end, between two given texts."""
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.error(f"LaTeX commands nest more than {_DEEPEST} deep here", start, end)
        self.emit(before, start, end)
        self.skip_spaces()
        first = self.text[self.position : self.position + 1]
        if self.skip("{"):
            self.rest_of_group(start, end)
        elif first == "\\":
            self.step()
        elif first.isalnum():
            self.position += 1
            self.character(first, self.position - 1)
        else:
            raise self.error("this command lacks an argument in braces", start, end)
        self.emit(after, self.position - 1, self.position)
        self.depth -= 1

    def rest_of_group(self, start: int, end: int) -> None:
        depth = 0
        while depth or not self.skip("}"):
            if self.position >= len(self.text):
                raise self.error("the argument of this command lacks its closing }", start, end)
            before = self.position
            self.step()
            depth += {"{": 1, "}": -1}.get(self.text[before : self.position], 0)


def _script(kind: str, text: str) -> str:
    if kind == "low":
        return "_{" + "".join(map(_SUBSCRIPTS.__getitem__, text)) + "}"
    if kind == "high":
        return "^{" + "".join(map(_SUPERSCRIPTS.__getitem__, text)) + "}"
    if kind == "greek":
        return "_{" + " ".join(_LETTERS.get(letter, letter) for letter in text) + "}"
    return {"line": "\n", "blank": " ", "star": "^*"}.get(kind, "'" * text.count("prime"))
