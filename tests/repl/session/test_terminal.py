"""The REPL in a real pseudo-terminal."""

import os
import sys

import pexpect
import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from conslaw.repl.session.commands import Session
from conslaw.repl.session.completion import Completions

UP = "\x1b[A"
# The prompt turns bracketed paste on when it starts to read, and off when it has a line.
READING, WORKING = "\x1b[?2004h", "\x1b[?2004l"


class Terminal:
    def __init__(self, folder, state):
        settings = {"TERM": "xterm", "XDG_STATE_HOME": str(state), "PROMPT_TOOLKIT_NO_CPR": "1"}
        environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | settings
        self.child = pexpect.spawn(
            sys.executable, ["-m", "conslaw"], cwd=folder, env=environment, encoding="utf-8",
            timeout=60, dimensions=(40, 100),
        )  # fmt: skip
        self.child.expect_exact(READING)

    def enter(self, keys):
        """What is printed between a line and the next prompt."""
        self.child.send(keys + "\r")
        self.child.expect_exact(WORKING)
        self.echo = self.child.before
        self.child.expect_exact(READING)
        return self.child.before

    def leave(self):
        self.child.sendcontrol("d")
        self.child.expect(pexpect.EOF)
        self.child.close()
        return self.child.exitstatus


@pytest.fixture
def open_terminal(tmp_path):
    opened = []

    def start(state=tmp_path / "state"):
        opened.append(Terminal(tmp_path, state))
        return opened[-1]

    yield start
    for terminal in opened:
        terminal.child.close(force=True)


def test_errors_and_ctrl_c_lose_nothing(open_terminal):
    terminal = open_terminal()
    terminal.enter("u_t + 6*u*u_x + u_xxx = 0")
    terminal.enter("let H = u^2")
    assert "a term is missing" in terminal.enter("H +* 2")
    terminal.child.send("half a line")
    terminal.child.expect_exact("line")
    terminal.child.sendcontrol("c")
    terminal.child.expect_exact(READING)
    terminal.child.send("laws --max-rank 76 --no-limits -o laws.txt\r")
    terminal.child.expect(r"rank [1-9]\d \(\d+ s; Ctrl-C")
    terminal.child.sendintr()
    terminal.child.expect_exact("incomplete: interrupted")
    terminal.child.expect_exact(READING)
    assert "-24*u^2*u_x - 4*u*u_3x" in terminal.enter("Dt(H + %density2)")
    assert terminal.leave() == 0


def test_completion_highlighting_continuation_and_history(open_terminal, tmp_path):
    terminal = open_terminal()
    terminal.child.send("integ\t")
    terminal.child.expect_exact("rate")
    assert "u*u_2x - u_x^2/2" in terminal.enter("u*u_xxx)")
    assert "\x1b[0;32mintegrate" in terminal.echo
    terminal.enter("Dx(u^2 +")
    assert "2*u*u_x + v_x" in terminal.enter("v)")
    assert "u^5" in terminal.enter("\x1b[200~let f = u^2\nf*u^3\x1b[201~")
    terminal.enter("Dx(u^7)")
    terminal.leave()
    assert "integrate(u*u_xxx)" in (tmp_path / "state" / "conslaw" / "history").read_text()
    later = open_terminal()
    later.child.expect_exact("conslaw>")
    later.enter("")
    later.child.send(UP)
    later.child.expect_exact("^7")
    assert "7*u^6*u_x" in later.enter("")


def test_the_repl_works_where_no_history_can_be_kept(open_terminal, tmp_path):
    (tmp_path / "file").write_text("")
    assert "2*u*u_x" in open_terminal(tmp_path / "file").enter("Dx(u^2)")


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("sym", "symmetries"),
        ("laws --max-r", "laws --max-rank"),
        ("laws sine-g", "laws sine-gordon"),
        ("laws --format js", "laws --format json"),
        ("laws --strategy und", "laws --strategy undetermined"),
        ("laws --set al", "laws --set alpha="),
        ("u-ener", "u-energy"),
        ("Dx(%den", "Dx(%density1"),
        ("trace u with repeat(min", "trace u with repeat(mine"),
        ("help calc", "help calculator"),
        ("load wo", "load work.conslaw"),
    ],
)
def test_tab_offers_what_fits_the_place(typed, completed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = Session()
    lines = ["u_t = alpha*u*u_x + u_3x", "laws --rank 2", "let energy = u^2", "rule mine: u -> u"]
    session.run([*lines, "save work.conslaw"], "test")
    offers = Completions(session.workspace).get_completions(Document(typed), CompleteEvent())
    assert completed in [typed[: len(typed) + o.start_position] + o.text for o in offers]
