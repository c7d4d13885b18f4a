"""One problem in a process of its own, so that neither a hang nor a crash reaches the executor.

`supervise` runs on the executor's worker. It starts `serve` in a new interpreter, since workers may
be threads, or daemons that `multiprocessing` allows no children.
"""

from __future__ import annotations

import json
import os
import pickle
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from ..equations import IncompleteWarning
from ..options import rational
from ..rewriter import ConslawError, LimitError
from .problems import Problem

GRACE_SECONDS = 3
"""Beyond the time limit: for starting, and for writing out what was found."""
_POLL_SECONDS = 0.1
_SERVE = f"from {__name__} import serve; serve()"


def ending(status: str, message: str, answer: Any = None) -> dict[str, Any]:
    """How a problem ended: "answered", "stopped" by a limit, or "failed"."""
    return {"status": status, "message": message, "answer": answer}


def supervise(problem: Problem, cancelled: threading.Event | None = None) -> dict[str, Any]:
    """The ending of a problem, within its time limit, whatever its process does."""
    limit = rational(problem.options["timeout"], "--timeout")
    allowed = float(limit * 11 / 10) + GRACE_SECONDS
    deadline = time.monotonic() + allowed
    request = pickle.dumps((problem, os.getpid(), allowed))
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,  # Ctrl-C must not end a search as if that were its answer
    ) as process:
        # A thread keeps the pipes moving, which `communicate` does not after its first timeout.
        streams: list[bytes] = []
        talk = threading.Thread(
            target=lambda: streams.extend(process.communicate(request)), daemon=True
        )
        talk.start()
        try:
            while talk.is_alive():
                if cancelled and cancelled.is_set():
                    raise CancelledError
                if time.monotonic() > deadline:
                    return ending("stopped", "killed at the time limit; raise --timeout to go on")
                talk.join(_POLL_SECONDS)
        finally:
            _kill(process)
            talk.join()
    output, errors = streams
    with suppress(ValueError):
        return dict(json.loads(output))
    code, last_words = process.returncode, errors.decode(errors="replace").strip().splitlines()[-1:]
    cause = f"signal {-code}" if code < 0 else f"exit status {code}"
    return ending("failed", ": ".join([f"its process died ({cause})", *last_words])[:500])


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End a process, and any that a plug-in started in it."""
    if process.returncode is None and sys.platform != "win32":
        import signal

        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def serve() -> None:
    """Read a problem from standard input, and write its ending to standard output."""
    import gc

    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a plug-in prints stays out of the answer
    problem, parent, allowed = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        _end_with(parent, allowed)
    sys.set_int_max_str_digits(0)
    gc.set_threshold(200_000, 50, 100)
    with output:
        json.dump(_solve(problem), output)
    os._exit(0)


def _end_with(parent: int, allowed: float) -> None:
    """Leave no search running for a survey that was killed."""
    import signal

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(2 * _POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    # The alarm needs no Python code to run, so it also ends one endless operation.
    signal.alarm(min(int(allowed) + GRACE_SECONDS, 2**31 - 1))


def _solve(problem: Problem) -> dict[str, Any]:
    assert problem.equations is not None
    warnings.simplefilter("ignore", IncompleteWarning)
    try:
        answer = problem.equations.laws(**problem.options)
        status = "stopped" if answer.stopped else "answered"
        return ending(status, answer.stopped, json.loads(answer.format("json")))
    except ConslawError as error:
        return ending("stopped" if isinstance(error, LimitError) else "failed", str(error))
    except (MemoryError, RecursionError):
        return ending("stopped", "the problem is too large for this machine; lower the bounds")
    except Exception as error:
        return ending("failed", f"a fault in conslaw or a plug-in: {type(error).__name__}: {error}")
