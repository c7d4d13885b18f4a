"""The file of a survey: a JSON line for each finished problem, on disk before the next is written.

So a survey that is killed can leave only its last line torn, and the next one drops that line.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, BinaryIO

from ..answers.layout import SCHEMA
from ..rewriter import InputError

_OPENING = b'{"schema": '
_KINDS = {"schema": int, "problem": str, "status": str, "message": str, "resources": dict}


def line_of(record: Mapping[str, Any]) -> str:
    return json.dumps({"schema": SCHEMA, **record})


class Journal:
    """An open file of records."""

    def __init__(self, file: BinaryIO, path: str) -> None:
        self.file, self.path = file, path

    def records(self) -> Iterator[dict[str, Any]]:
        """The records so far. Once they are all read, the file is ready for more."""
        self.file.seek(0)
        start, line = 0, b"\n"
        for number, line in enumerate(self.file, 1):
            if record := self._record(line):
                yield record
            elif not line.endswith(b"\n") and _OPENING.startswith(
                line[: len(_OPENING)].rstrip(b"\0")
            ):
                self.file.truncate(start)
                return
            elif line.strip():
                raise InputError(
                    f"line {number} of {self.path} is no record of a scan, and the file is left as "
                    "it is; remove that line, or choose another file"
                )
            start += len(line)
        if not line.endswith(b"\n"):
            self.append("")

    def _record(self, line: bytes) -> dict[str, Any] | None:
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            return None
        schema = record.get("schema") if isinstance(record, dict) else None
        if type(schema) is int and schema > SCHEMA:
            raise InputError(f"{self.path} has schema {schema}, of a later conslaw; upgrade")
        if schema and all(type(record.get(key)) is kind for key, kind in _KINDS.items()):
            return dict(record)
        raise InputError(f"{self.path} holds JSON that no scan wrote; choose another file")

    def append(self, line: str) -> None:
        try:
            self.file.write(line.encode() + b"\n")
            self.file.flush()
            os.fsync(self.file.fileno())
        except OSError as error:
            raise InputError(
                f"cannot write {self.path}: {error.strerror}; mend that, and run the scan again"
            ) from None


@contextmanager
def opened(path: str | os.PathLike[str] | None) -> Iterator[Journal | None]:
    """The journal at a path, for this process alone."""
    if path is None:
        yield None
        return
    name = os.fspath(path)
    if os.path.exists(name) and not os.path.isfile(name):
        raise InputError(f"{name} is no ordinary file, so a scan could not resume; choose another")
    try:
        file = open(name, "a+b")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}; choose another file") from None
    with file:
        _lock(file, name)
        yield Journal(file, name)


def _lock(file: BinaryIO, name: str) -> None:
    """A lock that ends with this process, and that an executor's forked workers do not inherit."""
    if sys.platform == "win32":
        return
    import fcntl

    try:
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(f"another scan is writing {name}; wait, or choose another file") from None
    except OSError:
        return  # a file system without locks
