"""The REPL. The same lines can be typed, piped to standard input, or kept in a script.

results     numbered results, and the references to them
workspace   the system, the names and the rules: the context that verbs work in
systems     from typed lines to a system
arguments   from a line to the arguments of a verb, without a shell's quoting
calculating the calculator, rewriting and tracing
scripts     the record of the work, which `save` writes
commands    what each line does
help        the help
completion  what Tab offers
prompt      the terminal: history, highlighting, and results in colour
"""

from __future__ import annotations

import sys
from collections.abc import Iterator

from ...grammar import decode
from .. import terminal
from .commands import Session


def start() -> int:
    """Prompt for lines on a terminal, and otherwise run those of standard input."""
    if sys.stdin.isatty():
        from .prompt import interact

        return interact(Session())
    return Session().run(_piped(), "standard input")[0]


def run_script(path: str) -> int:
    """Run the lines of a file, and return the exit status."""
    return Session().run(terminal.read_file(path).splitlines(), path)[0]


def _piped() -> Iterator[str]:
    """Each line as soon as it has come, so that a program can converse through pipes."""
    stream = sys.stdin.buffer
    first = stream.readline()
    if first.startswith((b"\xff\xfe", b"\xfe\xff")):
        yield from decode(first + stream.read()).splitlines()
        return
    yield decode(first)
    yield from map(decode, stream)
