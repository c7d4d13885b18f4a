"""Comparing strategies, from the library and from the command line."""

import json

import pytest

from conslaw import parse
from conslaw.experiments import Outcome, Plan, Task, compare, conserved, repeat, rule, term
from conslaw.repl.main import main


class Among:
    """A search among given densities."""

    def __init__(self, *densities):
        self.name, self.densities = "+".join(densities), densities

    def plan(self, problem):
        task = Task("all", lambda system: Outcome(conserved(system, map(term, self.densities))))
        return Plan([task], "given densities")


def verdicts(table):
    return [row.agrees for row in table.rows]


def test_searches_agree_by_their_spans_modulo_trivial_laws():
    searches = [("u", "u^2"), ("u + u^2", "u^2 + u_x"), ("u",), ("u", "u^2", "u^3", "u_x^2")]
    searches.append(("u^3", "u*u_2x"))
    table = compare(parse("u_t + 6*u*u_x + u_3x = 0"), [Among(*s) for s in searches])
    assert verdicts(table) == ["first", "same", "fewer", "more", "no"]
    assert not table.agree


@pytest.mark.parametrize("factor", ["a - 2", "a^2 - 2"])
def test_a_law_of_a_special_case_counts_in_the_agreement(factor):
    burgers = parse(f"u_t = u*u_x + ({factor})*u_2x")
    table = compare(burgers, [Among("u"), Among("u", "u^2"), Among("u", "u_x^2")])
    assert verdicts(table) == ["first", "more", "same"]


def test_a_wrong_or_looping_strategy_gets_its_row_and_stops_no_other():
    strategies = {
        "loops": repeat(rule("flip: u*u_x -> D(u^2) - u*u_x")),
        "wrong": rule("wrong: u*u_x -> D(u^2)"),
        "built in": "normal_form",
        "idle": rule("idle: v -> v"),
    }
    table = compare("u*u_x", strategies)
    assert verdicts(table) == ["-", "wrong", "first", "equivalent"]
    assert "loops: the strategy loops" in table.format()


def test_by_default_the_searches_that_apply_are_compared():
    table = compare(parse("u_t + 6*u*u_x + u_3x = 0"), max_rank=6)
    assert table.agree and len(table.rows) > 1


def test_ctrl_c_keeps_the_rows_so_far():
    def interrupt(activity):
        if activity.startswith("u^2"):
            raise KeyboardInterrupt

    searches = [Among("u"), Among("u^2"), Among("u^3")]
    table = compare(parse("u_t = u*u_x"), searches, progress=interrupt)
    assert [(row.agrees, row.note) for row in table.rows] == [("first", ""), ("-", "interrupted")]


def command(capsys, *words):
    status = main(["compare", *words])
    output = capsys.readouterr()
    return status, output.out or output.err


def test_the_table_has_steps_size_time_and_agreement(capsys, tmp_path):
    rules = tmp_path / "mine.rules"
    rules.write_text("rule peel(f, k): f_(k+1)x*rest -> D(f_kx*rest) - f_kx*Dx(rest) if k > 1")
    words = "--rewrite", "u*u_4x", "--rules", str(rules), "--strategy", "normal_form"
    status, text = command(capsys, *words, "--strategy", "repeat(peel)")
    header, _, row = (line.split() for line in text.splitlines())
    assert (status, header) == (
        0,
        ["strategy", "steps", "peak", "size", "time", "agrees", "result"],
    )
    assert row[:3] + row[4:] == ["repeat(peel)", "2", "1", "s", "same", "u_2x^2"]


def test_the_built_in_searches_agree_on_kdv(capsys):
    words = "--strategy", "undetermined", "--strategy", "multipliers", "--format", "json"
    status, text = command(capsys, "kdv", "--max-rank", "8", *words)
    body = json.loads(text)
    assert (status, body["agree"]) == (0, True)
    assert [row["result"] for row in body["comparison"]] == ["4 laws", "4 laws"]


def test_the_shift_conventions_are_compared_by_default_on_a_lattice(capsys):
    _, text = command(capsys, "--rewrite", "u[n+3]*v[n+1]")
    assert any("lexicographic" in line and "equivalent" in line for line in text.splitlines())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give a SYSTEM"),
        (["kdv", "--strategy", "nothing"], "no strategy nothing"),
        (["kdv", "--max-steps", "3"], "need --rewrite"),
        (["kdv", "--max-rank", "much"], "must be a number"),
        (["--rewrite", "u", "--max-rank", "3"], "--max-rank is for comparing searches"),
        (["--rewrite", "u", "--rules", "missing.rules"], "cannot read missing.rules"),
    ],
)
def test_bad_input_is_refused(capsys, words, message):
    status, text = command(capsys, *words)
    assert status == 2 and message in text
