"""Read an answer that --format json wrote, prove each result again, and print it in any format.

The exit status is 1 if a result is false. Ranks and coverage are shown as they were stored.

examples:
  conslaw laws toda --max-rank 4 --format json -o toda.json
  conslaw recheck toda.json --format latex
"""

import sys
from argparse import ArgumentParser, Namespace

from ... import InputError, ProofError
from ...answers.layout import FORMATS
from ...exports.stored import from_json
from .. import terminal
from ..context import ANSWERED, REFUTED, Context, add_timeout, timed


def configure(parser: ArgumentParser, context: Context) -> None:
    parser.add_argument("file", metavar="FILE", help="a JSON answer, or - for standard input")
    context.add_output(parser, FORMATS)
    context.add_limits(parser)
    add_timeout(parser)


def _content(path: str) -> bytes:
    if path == "-":
        return sys.stdin.buffer.read()
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None


def run(arguments: Namespace, context: Context) -> int:
    try:
        with timed(arguments):
            answer = from_json(_content(arguments.file.strip()), limits=arguments.limits)
    except ProofError as error:
        terminal.remark(f"conslaw: {error}")
        return REFUTED
    context.show(answer, arguments)
    terminal.remark("Each result was proved again. Ranks and coverage are as stored.")
    return ANSWERED
