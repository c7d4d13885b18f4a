"""The standard streams and output files: progress, width, encodings, and safe replacement."""

from __future__ import annotations

import io
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .. import InputError
from ..grammar import DEFAULT_LIMITS, decode

QUIET_NANOSECONDS = 500_000_000
DEFAULT_WIDTH = 100


def prepare_streams() -> None:
    """Let a character that the terminal cannot show come out as an escape, not as an error.

    A stream that was closed is taken as empty, or as not read.
    """
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def width() -> int:
    if sys.stdout.isatty():
        with suppress(OSError, ValueError):
            return max(40, os.get_terminal_size(sys.stdout.fileno()).columns or DEFAULT_WIDTH)
    return DEFAULT_WIDTH


def remark(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr)


@contextmanager
def progress() -> Iterator[Callable[[str], None] | None]:
    """A status line on a terminal, which appears once the work has taken half a second."""
    if not sys.stderr.isatty():
        yield None
        return
    import threading

    start, done, activity = time.monotonic_ns(), threading.Event(), ["planning"]

    def show() -> None:
        while not done.wait(QUIET_NANOSECONDS / 10**9):
            seconds = (time.monotonic_ns() - start) // 10**9
            sys.stderr.write(f"\r\x1b[K{activity[0]} ({seconds} s; Ctrl-C prints what is found)")
            sys.stderr.flush()

    def update(text: str) -> None:
        activity[0] = text

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield update
    finally:
        done.set()
        thread.join()
        if time.monotonic_ns() - start >= QUIET_NANOSECONDS:
            sys.stderr.write("\r\x1b[K")


def read_file(path: str) -> str:
    """The text of a script or a rule file, in whatever encoding."""
    most = 16 * DEFAULT_LIMITS.characters
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a valid name"
        raise InputError(f"cannot read {path}: {cause.lower()}; check the path") from None
    if len(data) > most:
        raise InputError(f"{path} has more than {most:,} bytes; split it into several files")
    return decode(data)


def read_input(limited: bool) -> str:
    """The text on standard input, in whatever encoding."""
    most = 4 * DEFAULT_LIMITS.characters + 4
    data = sys.stdin.buffer.read(most + 1 if limited else -1)
    if limited and len(data) > most:
        raise InputError(
            f"standard input has more than {DEFAULT_LIMITS.characters:,} characters; --no-limits "
            "lifts this limit"
        )
    return decode(data)


def check_writable(path: str) -> None:
    """Fail before the work, not after it, if its result could not be saved."""
    if not path:
        raise InputError("the name of the output file is empty; give one")
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder; give the name of a file")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise InputError(f"cannot write {path}: its folder is missing or read-only; choose another")


def write_file(path: str, text: str) -> None:
    """Write a file in UTF-8. An old one is replaced only when the new one is complete."""
    special = os.path.exists(path) and not os.path.isfile(path)
    target = path if special else os.path.realpath(path)
    draft = target if special else f"{target}.{os.getpid()}.part"
    try:
        with open(draft, "w", encoding="utf-8") as file:
            file.write(text)
        if not special:
            with suppress(OSError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another file") from None
    finally:
        if not special:
            with suppress(OSError):
                os.remove(draft)
