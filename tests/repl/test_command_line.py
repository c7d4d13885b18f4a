import json
import os
import re
import signal
import subprocess
import sys

import pexpect
import pytest

from conslaw.repl.main import main

KDV = "u_t + 6*u*u_x + u_xxx = 0"
BOGOYAVLENSKII = "u' = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])"
COMMAND = [sys.executable, "-m", "conslaw"]


@pytest.fixture
def conslaw(capsys):
    def run(*words):
        return main(words), *capsys.readouterr()

    return run


def test_json_has_the_contracted_form(conslaw):
    system = "u_t = -3*v*v_x; v_t = -2*u*v_x - alpha*u_x*v - 2*v_3x"
    status, output, _ = conslaw("laws", system, "--rank", "2", "--format", "json")
    answer = json.loads(output)
    wanted = {"rank": "2", "density": "v", "flux": {"x": "2*u*v + 2*v_2x"}}
    assert (status, answer["schema"]) == (0, 1)
    assert (
        answer["laws"][1].items() >= {**wanted, "conditions": ["alpha - 2"], "nonzero": []}.items()
    )


def test_text_starts_with_the_system_and_wraps_between_terms(conslaw):
    _, output, _ = conslaw("laws", "u_t + a*u*u_x + u_xxx = 0", "--rank", "16")
    lines = output.splitlines()
    assert lines[1:4] == [
        "  u_t = -a*u*u_x - u_3x",
        "Fields: u",
        "Parameters: a (taken as nonzero)",
    ]
    assert max(map(len, lines)) <= 100
    assert {line.split()[0] for line in lines if line.startswith(" " * 8)} == {"+", "-"}


def test_set_fixes_a_parameter_to_a_number_or_a_formula(conslaw):
    family = "u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0"
    values = ["--set", "b=2*c", "--set", "a=30,c=10"]
    answer = json.loads(conslaw("laws", family, *values, "--max-rank", "8", "--format", "json")[1])
    assert [law["rank"] for law in answer["laws"]] == ["2", "4", "6", "8"]


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["u^2"], 0, "4*u^3 - u_x^2 + 2*u*u_2x"),
        (["-u", "-3*u^2-u_2x"], 0, "Yes"),
        (["u*u_x"], 0, "trivial"),
        (["u^3"], 1, "obstruction  -3*u_x^3"),
        (["u", "u_2x"], 1, "the density is conserved"),
    ],
)
def test_verify_finds_the_flux_or_the_obstruction(conslaw, words, status, shown):
    result = conslaw("verify", KDV, *words)
    assert result[0] == status
    assert shown in " ".join(result[1].split("\n"))


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["laws", "u_t = u*(u_x"], 2, "^"),
        (["laws", "u_t = v_x"], 2, "v has no equation"),
        (["laws", "u_t^2 = u_x"], 2, "cannot be solved"),
        (["laws", "u_t = u_x*u[n+1]"], 2, "shifts"),
        (["laws", "missing.eq"], 2, "cannot read"),
        (["laws", KDV, "--rank", "x"], 2, "must be a number"),
        (["laws", KDV, "--rank", "4", "--max-rank", "4"], 2, "exclude"),
        (["laws", KDV, "--max-degree", "3"], 2, "--max-order"),
        (["laws", KDV, "--max-shift", "3"], 2, "for lattices"),
        (["laws", KDV, "--set", "a=2"], 2, "no parameter"),
        (["laws", "u_t = u_x/a", "--set", "a=0"], 2, "divide by zero"),
        (["laws", KDV, "--strategy", "luck"], 2, "choose from"),
        (["laws", KDV, "--jobs", "0"], 2, "from 1 up"),
        (["laws", KDV, "--colour"], 2, "--help"),
        (["law", KDV], 2, "no verb"),
        (["laws", KDV, "--rank", "1000"], 3, "--no-limits"),
    ],
)
def test_a_mistake_gets_its_own_message_and_status(conslaw, words, status, message):
    result = conslaw(*words)
    assert result[:2] == (status, "")
    assert message in result[2]


def test_a_time_limit_ends_with_the_laws_so_far(conslaw):
    status, output, _ = conslaw(
        "laws", KDV, "--max-rank", "76", "--timeout", "1", "--format", "json"
    )
    answer = json.loads(output)
    assert (status, answer["complete"], answer["laws"][0]["density"]) == (3, False, "u")
    assert "time limit" in answer["stopped"]


def test_an_output_file_survives_a_failed_run(conslaw, tmp_path):
    path = tmp_path / "laws.txt"
    assert conslaw("laws", KDV, "--rank", "2", "-o", str(path))[:2] == (0, "")
    assert conslaw("laws", KDV, "--rank", "1", "-o", str(path))[0] == 2
    assert "3*u^2 + u_2x" in path.read_text()
    assert os.listdir(tmp_path) == ["laws.txt"]


def test_standard_input_and_an_ascii_terminal_work():
    done = subprocess.run(
        [*COMMAND, "laws", "-", "--rank", "2"],
        input="uₜ + α·u·uₓ + uₓₓₓ = 0".encode("utf-16"),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert done.returncode == 0
    assert b"density  u" in done.stdout


def test_a_closed_pipe_is_no_error():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "laws", BOGOYAVLENSKII, "--rank", "8"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_on_a_terminal_progress_shows_and_ctrl_c_prints_the_laws_so_far():
    child = pexpect.spawn(COMMAND[0], [*COMMAND[1:], "laws", KDV, "--max-rank", "76"], timeout=120)
    child.expect(r"rank \d\d \(")
    child.kill(signal.SIGINT)
    output = child.read().decode()
    child.close()
    assert child.exitstatus == 130
    assert "2*u^3 - u_x^2" in output
    assert "INCOMPLETE" in output


def test_the_output_does_not_depend_on_the_hash_seed():
    family = "u_t = a*v[n-1] - v; v_t = v*(b*u - u[n+1])"
    outputs = {
        subprocess.check_output(
            [*COMMAND, "laws", family, "--max-rank", "3"],
            env={**os.environ, "PYTHONHASHSEED": seed},
        )
        for seed in "123"
    }
    assert len(outputs) == 1


def test_set_holds_in_the_formulas_that_are_verified(conslaw):
    words = "verify", "u_t + a*u*u_x + u_3x = 0", "a*u^3 - 3*u_x^2", "--set"
    assert [conslaw(*words, value)[0] for value in ("a=6", "a=2*b")] == [0, 0]


def test_a_verdict_names_what_the_equations_do_not_hold(conslaw):
    assert "not in the equations: w." in " ".join(conslaw("verify", KDV, "w")[1].split())
    assert "not in the equations" not in " ".join(conslaw("verify", KDV, "u")[1].split())


def test_no_limits_holds_for_the_formulas_that_are_verified(conslaw):
    words = "verify", "u_t = u_x", "u^1001"
    assert (conslaw(*words)[0], conslaw(*words, "--no-limits")[0]) == (2, 0)


def test_scalings_are_shown_in_whole_numbers(conslaw):
    assert conslaw("weights", KDV)[1].endswith("symmetries: 1\n  u = 2, D_t = 3, D_x = 1\n")


def test_run_has_help(conslaw):
    status, output, _ = conslaw("run", "--help")
    assert status == 0 and output.startswith("usage: conslaw run SCRIPT")


@pytest.mark.parametrize(
    "words",
    [
        ["verify", KDV, "u_x^1000*u_50x"],
        ["symmetries", KDV, "--rank", "61"],
        ["compare", KDV, "--rank", "70"],
    ],
)
def test_the_time_limit_ends_long_work_with_status_3(conslaw, words):
    status, output, errors = conslaw(*words, "--timeout", "0.2")
    assert status == 3 and "time limit" in output + errors


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["laws", "u_t", "=", "u*u_x"], "in quotes"),
        (["laws", KDV, "--max_rank", "4"], "did you mean --max-rank?"),
        (["laws", KDV, "--generic", "--allow-zero"], "exclude each other"),
        (["laws", KDV, "-o", ""], "output file is empty"),
        (["laws", KDV, "--strategy", ""], "no strategy"),
        (["compare", "--rewrite", "u*u_x", "--set", "a=2"], "--set fixes a parameter of a SYSTEM"),
        (["catalogue", "zzz"], "no entry of the catalogue mentions zzz"),
    ],
)
def test_no_argument_is_ignored(conslaw, words, message):
    status, _, errors = conslaw(*words)
    assert status == 2 and message in errors


@pytest.mark.parametrize(
    ("system", "density"),
    [
        ("m = u - u_xx; m_t + u*m_x + 2*m*u_x = 0", "sqrt(m)"),
        ("m = u - p_x; p = u_x; m_t + u*m_x + 2*m*u_x = 0", "sqrt(m) + p^2 + u^2"),
        ("space: s; m = u - k*u_ss; k = 1; m_t + u*m_s + 2*m*u_s = 0", "m*u + m_x"),
        ("a = 6; u_t + a*u*u_x + u_3x = 0", "a*u^3 - 3*u_x^2"),
        ("w = u[n+1] - u[n-1]; u' = u*w", "u + w"),
    ],
)
def test_abbreviations_hold_in_the_formulas_that_are_verified(conslaw, system, density):
    status, output, _ = conslaw("verify", system, density, "--format", "json")
    assert (status, json.loads(output)["trivial"]) == (0, False)
    assert not set("mpaw") & set(re.findall(r"\w+", json.loads(output)["density"]))


def test_a_closed_standard_input_is_empty(conslaw, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    status, _, errors = conslaw("laws", "-")
    sys.stdin.close()
    assert status == 2 and "there is no equation" in errors
