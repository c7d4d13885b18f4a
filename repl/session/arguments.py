"""From a line to the arguments of a verb. Quotes are needed only where spaces are ambiguous.

Words are joined across an operator and inside brackets, and a comma separates formulas. So
`verify u^2, 4*u^3 - u_x^2` has two arguments, and so has `verify u -u^2/2`.
"""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser
from collections.abc import Iterator
from glob import glob
from typing import NamedTuple

from ... import InputError, catalogue
from ...grammar.rules import USUAL_FIELDS
from ...grammar.rules.lines import QUOTED
from .results import REFERENCE
from .systems import expanded
from .workspace import Workspace

_WORD = re.compile(rf"(?:--[\w-]+=)?{QUOTED}(?=[\s,]|\Z),?|\S+")
_OPTION = re.compile(r"--[a-z].*|-[oh]", re.DOTALL)


class Word(NamedTuple):
    text: str
    quoted: bool = False

    @property
    def option(self) -> bool:
        return not self.quoted and bool(_OPTION.fullmatch(self.text))


def words_of(line: str) -> list[Word]:
    words: list[Word] = []
    for text in _WORD.findall(line):
        if match := re.fullmatch(rf"(--[\w-]+=)?({QUOTED}),?", text):
            words.append(Word((match[1] or "") + match[2][1:-1], not match[1]))
        elif text[0] in "\"'":
            raise InputError(f"the quotation mark in {text[:20]} is not closed; close it")
        elif words and not Word(text).option and _continues(words[-1], text):
            words[-1] = Word(f"{words[-1].text} {text}")
        else:
            words.append(Word(text))
    return words


def _continues(last: Word, text: str) -> bool:
    if last.quoted or last.option:
        return False
    depth = sum(map(last.text.count, "([{")) - sum(map(last.text.count, ")]}"))
    dangling = re.search(r"(?:[-+*/^=;]|,)\Z", last.text) and not last.text.endswith("^*")
    return depth > 0 or bool(dangling) or text in ("-", "/", "*") or text[0] in "+^=;,"


def split_at_commas(text: str) -> list[str]:
    """The parts of a text between the commas that no bracket encloses."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]


def separated(words: list[Word], parser: ArgumentParser) -> tuple[list[Word], list[str]]:
    """The positional words, and the options with their values."""
    positional, options = [], []
    stream = iter(words)
    for word in stream:
        if not word.option:
            positional.append(word)
            continue
        options.append(word.text)
        action = parser._option_string_actions.get(word.text)
        if action and action.nargs != 0 and (value := next(stream, None)):
            path = action.metavar == "FILE"
            options.append(os.path.expanduser(value.text) if path else value.text)
    return positional, options


def _formulas(words: list[Word]) -> Iterator[str]:
    for word in words:
        whole = word.quoted or "=" in word.text
        yield from [word.text] if whole else split_at_commas(word.text)


def arguments_for(line: str, parser: ArgumentParser, workspace: Workspace) -> list[str]:
    """The words that the command line would be given, with the current system if none is."""
    words, options = separated(words_of(line), parser)
    slots = [action for action in parser._actions if not action.option_strings]
    if len(slots) == 1 and slots[0].nargs in (None, "?") and not any(w.quoted for w in words):
        texts = [" ".join(word.text for word in words)] if words else []
    else:
        texts = list(_formulas(words))
    if not slots or not {"-h", "--help"}.isdisjoint(options):
        return texts + options
    if "-" in texts:
        raise InputError("- would read the REPL's own lines; give a file, or the text itself")
    if slots[0].dest == "system":
        if texts and (len(slots) == 1 or is_system(texts[0], workspace)):
            texts[0] = _system(texts[0], workspace)
        elif workspace.system:
            texts.insert(0, workspace.hand(workspace.system))
        elif slots[0].nargs != "?":
            raise InputError(
                "there is no system yet; type its equations, such as u_t + u*u_x = 0, or a name "
                "from the catalogue, such as kdv"
            )
    elif slots[0].nargs == "+":  # any number of systems
        given = [_system(text, workspace) for text in texts]
        texts = [
            one for text in given for one in ("=" not in text and sorted(glob(text))) or [text]
        ]
        if not texts and workspace.system:
            texts = [workspace.hand(workspace.system)]
    return texts + options


def _system(text: str, workspace: Workspace) -> str:
    if equations := workspace.remembered(text):
        return workspace.hand(equations)
    return expanded(text, workspace) if "=" in text else os.path.expanduser(text)


def is_system(text: str, workspace: Workspace) -> bool:
    """Whether the first of several arguments is the system, and not a formula."""
    if match := REFERENCE.fullmatch(text):
        return not match[2] and not workspace.results.find(match).parts
    system = workspace.system
    own = (*system.fields, *system.parameters) if system else ()
    if text in (*workspace.names, *workspace.fields, *USUAL_FIELDS, *own):
        return False
    named = text in workspace.systems or text.lower() in catalogue.titles()
    return "=" in text or named or text.endswith((".eq", ".m")) or os.path.isfile(text)
