"""The terminal: the prompt with its history and highlighting, and results in colour."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth, create_output
from rich.console import Console
from rich.text import Text

from ... import __version__
from ...grammar.rules import is_unfinished, statements
from ..context import ANSWERED, INTERRUPTED
from ..verbs import VERBS
from .commands import Session
from .completion import Completions
from .help import COMMANDS
from .results import Formulas, Result

BANNER = f"conslaw {__version__}. Type equations, such as u_t + 6*u*u_x + u_xxx = 0, or help."
# Beyond this length, colouring would take longer than printing.
MAX_COLOURED = 20_000
_COLOURS = {
    "comment": "brightblack", "command": "blue", "keyword": "blue", "option": "yellow",
    "reference": "magenta", "function": "green", "jet": "cyan",
}  # fmt: skip
_TOKENS = re.compile(
    rf"(?P<comment>#.*)|(?P<command>^\s*(?:{'|'.join([*VERBS, *COMMANDS])})\b)"
    r"|(?P<keyword>\b(?:with|if|and|or)\b|->)|(?P<option>(?<!\S)--[a-z][\w-]*)"
    r"|(?P<reference>%[\dA-Za-z.]*)|(?P<function>[A-Za-z]\w*(?=\())"
    r"|(?P<jet>(?<![\w])[A-Za-z][A-Za-z\d]*(?:_(?:\d*[txyz])+\b|(?:_t+)?\[[^\]]*\]))"
)
_EMPHASIS = [
    (r"(?m)^(?:[A-Z]\w+ \d+[,:].*|Equations:|Lattice:|Yes:|strategy  .*)", "bold"),
    (r"(?m)^(?:No:|Not exact\.|INCOMPLETE:)|\b(?:PARTIAL|NOT|is false)\b", "bold red"),
    (r"(?m)^  (?:density|flux|obstruction|monomial|replacement|result|defect|term)\b", "dim"),
    (r"(?m)(?<=^  > ).*", "green"),
]


def _pieces(line: str) -> Iterator[tuple[str, str]]:
    """A line as pairs of a style and a text."""
    end = 0
    for match in _TOKENS.finditer(line):
        kind = match.lastgroup or ""
        yield "", line[end : match.start()]
        yield f"ansi{_COLOURS[kind]}{' bold' * (kind == 'command')}", match[0]
        end = match.end()
    yield "", line[end:]


class Highlighting(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: list(_pieces(document.lines[number]))


def history_path() -> str:
    """The history is kept in the user's state directory."""
    state = os.environ.get("XDG_STATE_HOME", "")
    if not os.path.isabs(state):
        local = os.environ.get("LOCALAPPDATA") if sys.platform == "win32" else None
        state = local or os.path.expanduser(os.path.join("~", ".local", "state"))
    return os.path.join(state, "conslaw", "history")


class _History(FileHistory):
    """Where its file cannot be used, the history lasts for the session."""

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return super().load_history_strings()
        return ()

    def store_string(self, string: str) -> None:
        with suppress(OSError):
            os.makedirs(os.path.dirname(self.filename), mode=0o700, exist_ok=True)
            super().store_string(string)


def display_for(session: Session) -> Callable[[str, Result | None], None]:
    """The way to show text on a terminal: in colour, and a result with its number."""
    console = Console(highlight=False, soft_wrap=True)

    def display(text: str, result: Result | None) -> None:
        label = f"%{len(session.workspace.results.all)}"
        bare = result and isinstance(result.value, Formulas) and not result.value.heading
        if bare:
            console.print(Text(f"{label} = ", "magenta"), end="")
        if len(text) > MAX_COLOURED:
            print(text, flush=True)
        else:
            styled = Text(text)
            for pattern, style in _EMPHASIS:
                styled.highlight_regex(pattern, style)
            console.print(styled)
        if result and not bare:
            derived = result.derived()
            if derived and derived != session.workspace.system:
                hint = f" is a system; to go on with it: system {label}"
            else:
                hint = result.listed() and f" has {result.listed()}"
            if hint:
                console.print(Text.assemble((label, "magenta"), (hint, "dim")))

    return display


def interact(session: Session) -> int:
    """Prompt for lines until the user leaves."""
    prompt: PromptSession[str] = PromptSession(
        history=_History(history_path()),
        completer=Completions(session.workspace),
        complete_while_typing=False,
        lexer=Highlighting(),
        reserve_space_for_menu=4,
        output=create_output(always_prefer_tty=True),
        color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
    )
    if sys.stdout.isatty():
        session.workspace.display = display_for(session)
    print(BANNER, file=sys.stderr)
    while not session.finished:
        try:
            text = prompt.prompt([("bold", "conslaw> ")])
            while is_unfinished(text):
                text += "\n" + prompt.prompt([("bold", "     ... ")])
            # What is pasted comes as one text, and an error in it stops the rest.
            for _, line in statements(text.split("\n")):
                status, done = session.attempt(line, "error")
                if not done or status == INTERRUPTED or session.finished:
                    break
        except KeyboardInterrupt:
            continue
        except EOFError:
            break
    return ANSWERED
