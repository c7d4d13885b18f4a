import json
import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import conslaw
from conslaw import InputError, LimitError, scan
from conslaw.repl.main import main
from conslaw.survey import process

FAMILY = "u_t = a*u*u_x + u_3x"


class Instant(Executor):
    """Runs each problem in this process, and counts them."""

    def __init__(self):
        self.count = 0

    def submit(self, function, problem):
        self.count += 1
        future = Future()
        future.set_result(process._solve(problem))
        return future


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_a_grid_tells_the_integrable_fifth_order_equations_apart():
    grid = {"a": [20, 30], "b": [20, 25], "c": 10}
    survey = scan(["kdv5", "kdv"], grid, max_rank=8, executor=Instant())
    assert [list(row.counts) for row in survey] == [
        ["2", "4", "8"],
        ["2", "6", "8"],  # Kaup and Kupershmidt
        ["2", "4", "6", "8"],  # Lax
        ["2"],
        ["2", "4", "6", "8"],
    ]
    assert survey[-1].values == {}
    assert survey[-1].answer() == conslaw.load("kdv").laws(max_rank=8)


def test_a_process_pool_serves_as_the_executor():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        survey = scan({"mine": conslaw.load("toda")}, max_rank=2, executor=pool)
    assert (survey[0].name, survey[0].counts) == ("mine", {"1": 1, "2": 1})


def test_failures_are_recorded_and_passed(moody):
    output = moody / "scan.jsonl"
    survey = scan(
        [FAMILY, "missing.eq"], {"a": [101, 102, 2]}, rank=4, strategy="moody", output=output
    )
    assert [row.status for row in survey] == ["failed", "failed", "answered", "failed"]
    assert "died (signal 9)" in survey[0].message and "a slip" in survey[1].message
    assert len(records(output)) == 4
    assert survey.format().splitlines()[1].split()[-2:] == ["?", "FAILED"]
    assert "divide by zero" in scan("u_t = u_x/(a - 2)", {"a": [2]})[0].message


def test_a_problem_that_never_reaches_a_checkpoint_is_killed(moody, monkeypatch):
    monkeypatch.setattr(process, "GRACE_SECONDS", 1)
    (row,) = scan(FAMILY, {"a": [103]}, strategy="moody", timeout=1)
    assert (row.status, row.answer()) == ("stopped", None)
    assert "killed at the time limit" in row.message


def test_only_what_is_new_or_may_end_otherwise_is_run_again(tmp_path):
    source, output, executor = tmp_path / "family.eq", tmp_path / "scan.jsonl", Instant()
    source.write_text("u_t + a*u^2*u_x + b*u_x*u_2x + u*u_3x + u_5x = 0")

    def runs(values, **options):
        before = executor.count
        survey = scan(source, {"a": values}, output=output, executor=executor, **options)
        return executor.count - before, survey[-1].status

    assert runs([1, 2], rank=4, max_cases=1) == (2, "stopped")
    assert runs([1, 2], rank=4, max_cases=1) == (0, "stopped")
    assert runs([1, 2], rank=4) == (2, "answered")
    assert runs(["2", 1, 3, 3], rank="4", timeout=99, generic=False) == (1, "answered")
    assert runs([1], rank=4, max_cases=1) == (0, "answered")
    assert runs([1], rank=6) == (1, "answered")
    source.write_text("u_t + a*u*u_x + u_3x = 0")
    assert runs([1], rank=4) == (1, "answered")
    assert len(records(output)) == executor.count


def test_a_line_torn_at_any_place_is_mended(tmp_path):
    output = tmp_path / "scan.jsonl"
    first = scan(FAMILY, {"a": [1, 2]}, rank=2, output=output, executor=Instant())
    whole = output.read_bytes()
    second = whole.index(b"\n") + 1
    for end in (
        1,
        30,
        second - 1,
        second,
        second + 5,
        second + 200,
        len(whole) - 2,
        len(whole) - 1,
    ):
        output.write_bytes(whole[:end])
        assert scan(FAMILY, {"a": [1, 2]}, rank=2, output=output, executor=Instant()) == first
        assert output.read_bytes() == whole


@pytest.mark.parametrize(
    "content", ["u_t = u_x", "u_t = u_x\n", '{"schema": 1, "laws": []}', '{"schema": 2}\n', "[1]\n"]
)
def test_a_file_that_no_scan_wrote_is_left_alone(tmp_path, content):
    (tmp_path / "other").write_text(content)
    with pytest.raises(InputError):
        scan("kdv", output=tmp_path / "other")
    assert (tmp_path / "other").read_text() == content


def test_what_an_executor_loses_is_not_recorded(tmp_path):
    pool = ThreadPoolExecutor()
    pool.shutdown()
    assert scan("kdv", output=tmp_path / "scan.jsonl", executor=pool)[0].status == "lost"
    assert records(tmp_path / "scan.jsonl") == []


def test_a_huge_grid_is_refused_at_once():
    with pytest.raises(LimitError, match="thin it"):
        scan("kdv5", {"a": range(1, 10**12), "b": [1, 2]})


def test_the_table_shows_special_cases_and_fits_a_narrow_page():
    survey = scan(["drinfeld-sokolov-wilson", "kdv"], max_rank=4, executor=Instant())
    assert survey.format().splitlines()[1].split()[1:] == ["1+1", "1", "complete"]
    assert survey.format(width=30).splitlines()[1].endswith("complete  2 (1+1), 4")
    assert json.loads(survey.format("json"))["problems"][0]["special"] == {"2": 1}


@pytest.mark.parametrize(
    "words",
    [
        "nosuch",
        "kdv --grid a=1,2",
        "kdv5 --grid a",
        "kdv5 --grid a=5..1",
        "kdv5 --grid a=1..5:0",
        "kdv5 --grid a=1,b=2",
        "kdv5 --grid a=1 --set a=2",
        "kdv --rank x",
        "kdv --timeout 0",
        "kdv --jobs 0",
        "kdv --strategy nosuch",
        "kdv -o .",
        "kdv --scheduler nosuch://127.0.0.1 --jobs 2",
    ],
)
def test_a_bad_command_is_refused_before_any_work(words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["scan", *words.split()]) == 2
    assert not capsys.readouterr().out and not list(tmp_path.iterdir())
