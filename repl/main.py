"""The `conslaw` command: the choice of verb, and the exit status for every way that it ends."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Sequence

from .. import ConslawError, InputError, LimitError, __version__
from . import terminal
from .context import ANSWERED, BAD_INPUT, FAULT, INTERRUPTED, LIMITED, Context
from .verbs import VERBS, run_verb

USAGE = """\
usage: conslaw VERB ...
       conslaw              (the REPL)
       conslaw run SCRIPT   (lines of the REPL, from a file)
       conslaw --version

Exact, proved conservation laws of nonlinear PDEs and lattice equations.

verbs (each has --help):
{verbs}

example:
  conslaw laws "u_t + 6*u*u_x + u_xxx = 0" --max-rank 12

exit status:
  0    answered
  1    a check failed
  2    the input is wrong or unsupported
  3    ended or refused by a limit
  70   a fault in conslaw or a plug-in
  130  interrupted"""

RUN_USAGE = """\
usage: conslaw run SCRIPT

Run a file of the lines that you would type in the REPL. The first error stops it.
`echo help | conslaw` lists what a line can do."""


def guarded(work: Callable[[], int], where: str = "conslaw") -> int:
    """Do some work, and turn whatever stops it into an exit status and a message from `where`."""
    try:
        return work()
    except ConslawError as error:
        terminal.remark(f"{where}: {error}")
        if isinstance(error, InputError):
            return BAD_INPUT
        return LIMITED if isinstance(error, LimitError) else FAULT
    except (MemoryError, RecursionError):
        terminal.remark(f"{where}: the problem is too large for this machine; lower the bounds")
        return LIMITED
    except KeyboardInterrupt:
        terminal.remark(f"{where}: interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has what it wanted. Python's last flush must not fail on the pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ANSWERED
    except OSError as error:
        terminal.remark(f"{where}: cannot read or write: {error}")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("CONSLAW_TRACEBACK"):
            raise
        terminal.remark(
            f"{where}: a fault in conslaw or a plug-in ({type(error).__name__}: {error}); please "
            "report it, with the traceback that CONSLAW_TRACEBACK=1 shows"
        )
        return FAULT


def _dispatch(words: Sequence[str]) -> int:
    if not words:
        from .session import start

        return start()
    if list(words) in (["run", "-h"], ["run", "--help"], ["help", "run"]):
        print(RUN_USAGE)
        return ANSWERED
    if words[0] == "run":
        from .session import run_script

        if len(words) != 2:
            raise InputError("run takes one file of REPL lines, as in conslaw run work.conslaw")
        return run_script(words[1])
    if words[0] == "help" and len(words) == 2 and words[1] in VERBS:
        return run_verb(words[1], ["--help"], Context())
    if words[0] in ("-h", "--help", "help"):
        print(USAGE.format(verbs="\n".join(f"  {verb:12}{job}" for verb, job in VERBS.items())))
        return ANSWERED
    if words[0] == "--version":
        print(f"conslaw {__version__}")
        return ANSWERED
    if words[0] not in VERBS:
        raise InputError(
            f"{words[0]!r} is no verb; start with one of {', '.join(VERBS)}, as in "
            "conslaw laws SYSTEM"
        )
    return run_verb(words[0], words[1:], Context())


def main(words: Sequence[str] | None = None) -> int:
    terminal.prepare_streams()
    sys.set_int_max_str_digits(0)
    # A search makes millions of small containers and almost no cycles.
    gc.set_threshold(200_000, 50, 100)
    return guarded(lambda: _dispatch(sys.argv[1:] if words is None else words))
