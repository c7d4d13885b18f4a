"""What lines do, and scripts."""

import doctest
import io
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from conslaw import Equations, parse
from conslaw.grammar.rules import statements
from conslaw.repl.session.commands import Session
from conslaw.repl.session.help import OVERVIEW, TOPICS
from conslaw.repl.session.prompt import display_for
from conslaw.repl.verbs import VERBS

ROOT = Path(__file__).parents[3]
KDV = "u_t + 6*u*u_x + u_xxx = 0"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def typed(session, *lines):
    """What the last line prints. Errors do not stop the lines, as on a terminal."""
    for line in lines:
        with redirect_stdout(output := io.StringIO()), redirect_stderr(output):
            session.attempt(line, "error")
    return output.getvalue().rstrip()


def last(*lines):
    return typed(Session(), *lines)


@pytest.mark.parametrize(
    ("lines", "shown"),
    [
        (["integrate(u*u_xxx)"], "u*u_2x - u_x^2/2"),
        (["integrate (u*u_xx)", "%obstruction"], "-u_x^2"),
        (["u^2", "u^3", "%1 + Dx(%)"], "u^2 + 3*u^2*u_x"),
        (["sum(u[n+1] - u[n])", "%^2"], "u[n]^2"),
        (["let f = u[n]", "f"], "u[n]"),
        (["euler(u*v_x)", "%v"], "-u_x"),
        (["fields: q", "Dx(q^2)"], "2*q*q_x"),
        (["let f = q*q_x", "f - Dx(q^2)/2"], "0"),
        (["u^2/2 --format latex"], r"\frac{u^{2}}{2}"),
        ([KDV, "integrate(v*v_x)"], "v^2/2"),
        ([KDV, "laws --max-rank 6", "rank(u)", "Dt(%density3) + Dx(%1.flux3)"], "0"),
        (["laws toda --rank 2", "Dt(%density1) + delta(%flux1)"], "0"),
        (["verify kdv u^2", "%flux"], "4*u^3 - u_x^2 + 2*u*u_2x"),
        (["u_t = u*u_x + u_y", "verify u", "%fluxy"], "-u"),
        (["symmetries kdv --rank 3", "%characteristic1"], "u_x"),
        (["nls", "canonical(Dt(abs(u)^2))"], "0"),
        (["rewrite u*u_2x", "% + %flux"], "u*u_x - u_x^2"),
        (["let c = 3", "rule r: u -> c*v", "rewrite u with r", "%"], "3*v"),
    ],
)
def test_a_formula_has_its_value(lines, shown):
    assert last(*lines) == shown


@pytest.mark.parametrize(
    ("lines", "system"),
    [
        (["u_t = v_x", "v_t = u_x"], "u_t = v_x; v_t = u_x"),
        (["u_t = u*v", "v_t = v_2x"], "u_t = u*v; v_t = v_2x"),
        (["u_t = u_2x", "v_t = u*v"], "u_t = u_2x; v_t = u*v"),
        (["u_t = u_2x", "v_t = v_3x"], "v_t = v_3x"),
        (["u_t = u_2x", "u_t = u_3x"], "u_t = u_3x"),
        (["u_t = v_x", "v_t = +*", "v_t = u_x"], "u_t = v_x; v_t = u_x"),
        (["time: s", "u_s = u_2x"], "u_t = u_2x"),
        (["fields: q", "u_t = u_2x"], "u_t = u_2x"),
        (["let H = u_x^2/2 - u^3", "u_t = Dx(euler(H))"], KDV),
        (["let q = u^2", "q_t = q*q_x"], "q_t = q*q_x"),
        (["let mine = u_t = u_2x", "kdv", "mine"], "u_t = u_2x"),
        (["laws u_t + 6 u u_x + u_xxx = 0 --rank 2"], KDV),
        (["weights u' = u*(u[n+1] - u[n-1])"], "u' = u*(u[n+1] - u[n-1])"),
        (["weights u_t = a*u_2x --set a = 2"], "u_t = a*u_2x"),
        (["limit volterra", "laws % --max-degree 1 --max-order 0"], "u_t = 2*u*u_x"),
        (["limit volterra", "let pde = %", "toda", "system pde"], "u_t = 2*u*u_x"),
        (
            ["lax spectral: z; fields: u, v; L = [[z - u, -v], [1, 0]]; powers: 0..1", "system %"],
            "u' = c1*(v[n+1] - v); v' = c1*v*(u - u[n-1])",
        ),
        ([KDV, "u_t = (", "laws toda --rank much", "system nothing", "%9"], KDV),
    ],
)
def test_lines_set_the_system(lines, system):
    session = Session()
    typed(session, *lines)
    assert session.workspace.system == parse(system)


@pytest.mark.parametrize(
    "arguments",
    [
        "u^3 - u_x^2/2",
        "u^2, 4*u^3 - u_x^2 + 2*u*u_2x",
        "u^2 4*u^3 - u_x^2 + 2*u*u_2x",
        '"u^2" "4 u^3 - u_x^2 + 2 u u_2x"',
        "-u -Dx(u, 2) - 3*u^2",
        "u_t + u*u_x = 0 u^2",
        "kdv u",
    ],
)
def test_formulas_with_spaces_need_no_quotes(arguments):
    assert "Yes:" in last(KDV, f"verify {arguments}")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["laws"], "no system yet"),
        (["lws --max-rank 3"], "did you mean laws?"),
        (["volt"], "did you mean volterra?"),
        (["integrate u*u_x"], "write integrate(...)"),
        (["H = u^2"], "let H = "),
        (["%"], "none yet"),
        (["u", "%2"], "the last is %1"),
        (["laws kdv --max-rank 6", "laws --rank 2", "%density3"], "choose from %density1"),
        (["laws kdv --max-rank 6", "laws --rank 3", "%density1"], "holds no formula"),
        (["1 + integrate(u^2)"], "the obstruction is u^2"),
        (["Dx(q^2)"], "q is read as a constant"),
        ([KDV, "let u = 2"], "belongs to the system"),
        ([KDV, "verify v^2"], "v is not a field"),
        ([KDV, "verify u[n+1]"], "not a lattice"),
        ([KDV, "u_t = v_x", "laws"], "v has no equation"),
        (["laws -"], "REPL's own lines"),
        (['verify "u'], "not closed"),
        (["rewrite u_x --along n"], "cannot rewrite along n"),
        (["rule r: u*u_x -> D(u^2)", "check u*u_x + u with r"], "Step 1, by r, is false"),
        (["rule r: u*u_x -> D(u^2)", "rewrite u*u_x with r"], "NOT"),
        (["rule r: u*u_x -> D(u^2) - u*u_x", "trace u*u_x with repeat(r)"], "-u*u_x   (by r)"),
        (["help euler"], "variational derivative"),
        (["laws --help"], "--max-rank"),
    ],
)
def test_the_message_names_the_cause(lines, message):
    assert message in last(*lines)


def test_scan_takes_the_current_system_or_a_pattern_of_files():
    Path("heat.eq").write_text("u_t = u_2x")
    last(KDV, "scan --rank 4 --jobs 1 -o one.jsonl")
    assert '"u^2"' in Path("one.jsonl").read_text()
    assert "heat" in last("scan *.eq --max-degree 1 --max-order 0 --jobs 1")


@pytest.mark.parametrize("text", [OVERVIEW, *TOPICS.values()], ids=["overview", *TOPICS])
def test_the_examples_of_the_help_run(text):
    examples = re.findall(r"^  > (.*)", text, re.MULTILINE)
    assert examples and Session().run(examples, "help") == (0, True)


@pytest.mark.parametrize("verb", VERBS)
def test_every_verb_has_help_with_examples(verb):
    assert f"  > {verb}" in last(f"help {verb}")


def test_a_saved_script_gives_the_same_in_a_session_that_has_other_results():
    first, second = Session(), Session()
    typed(first, "u^2", "1/0", "u_t = v_x", "v_t = u*u_x", "weights", "rule r: v_x -> D(v)")
    typed(first, "rewrite v_x with r", "let f = Dt(%1 + %flux)", "save my work.conslaw")
    typed(second, "v^5", "load my work.conslaw")
    assert second.workspace.names == first.workspace.names
    assert typed(second, "f") == "u*u_x + 2*u*v_x"
    typed(second, "let g = %2", "save my work.conslaw")
    assert last("load my work.conslaw", "g + f") == "u^2 + u*u_x + 2*u*v_x"


def test_what_rests_on_an_interrupted_search_is_saved_by_value(monkeypatch):
    def interrupt(activity):
        if "6" in activity:
            raise KeyboardInterrupt

    laws, session = Equations.laws, Session()
    with monkeypatch.context() as patch:
        patch.setattr(Equations, "laws", lambda e, **o: laws(e, **{**o, "progress": interrupt}))
        assert "INCOMPLETE" in typed(session, "laws kdv --max-rank 8")
    typed(session, "Dt(%density2)", "let f = %2", "save work")
    assert last("load work", "f") == "-12*u^2*u_x - 2*u*u_3x"


def test_save_does_not_replace_other_work():
    Path("notes").write_text("mine")
    session = Session()
    assert "--force" in typed(session, "u", "save notes")
    assert Path("notes").read_text() == "mine"
    typed(session, "save notes --force", "v", "save notes")
    assert Path("notes").read_text().splitlines()[1:] == ["u", "v"]


def test_a_failing_script_names_its_line_and_keeps_what_went_before():
    Path("broken").write_text("let f = u\n\nlet g = (u +\n  * v)\nlet h = u\n")
    Path("selfish").write_text("load selfish")
    session = Session()
    assert "broken, line 3: " in typed(session, "load broken")
    assert list(session.workspace.names) == ["f"]
    assert "loads itself" in typed(session, "load selfish")


@pytest.mark.parametrize(
    ("script", "status", "ending", "message"),
    [
        ("\ufeffintegrate(u*u_xxx)\r\nquit\nu +* v\n", 0, "u*u_2x - u_x^2/2\n", ""),
        ("verify kdv u^3\nv\n", 1, "\nv\n", "line 1: the answer is no"),
        ("u\n# why\nu +* v\nv\n", 2, "u\n", "standard input, line 3: "),
        ("u_t = v_x\n", 2, "", "at its end"),
        ("rule r: u -> 2*u\nrewrite u with repeat(r)\n", 3, "", "line 2: the strategy loops"),
    ],
)
def test_piped_lines_are_run_and_the_status_tells(script, status, ending, message):
    done = subprocess.run(
        [sys.executable, "-m", "conslaw"], input=script, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == status
    assert done.stdout.endswith(ending) and message in done.stderr


@pytest.mark.parametrize("page", ["repl.md", "tutorial.md"])
def test_the_transcripts_in_the_docs_are_true(page):
    shutil.copytree(ROOT / "examples", "examples")
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    exchanges = re.findall(r"^conslaw> (.*)\n((?:(?!conslaw> |```).*\n)*)", text, re.MULTILINE)
    session, flags = Session(), doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    session.workspace.display = display_for(session)
    assert len(exchanges) > 10
    for line, expected in exchanges:
        shown = typed(session, *(statement for _, statement in statements([line])))
        shown = re.sub(r"\x1b\[[\d;]*m", "", shown)
        assert doctest.OutputChecker().check_output(expected.strip(), shown, flags), (line, shown)
