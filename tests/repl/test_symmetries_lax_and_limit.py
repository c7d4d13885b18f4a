import json

import pytest

from conslaw.repl.main import main

KDV = "u_t + 6*u*u_x + u_xxx = 0"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
PROBLEM = "spectral: z; fields: Q, R; L = [[z, Q], [R, 1/z]]; powers: -2..2"
PAIR = "spectral: z; L = [[z, u], [-1, 0]]; M = [[u, z*u], [-z, u[n-1] - z^2]]; "


@pytest.fixture
def conslaw(capsys):
    def run(*words):
        return main(words), *capsys.readouterr()

    return run


def test_symmetries_have_the_contracted_json(conslaw):
    status, output, _ = conslaw("symmetries", KDV, "--rank", "3", "--format", "json")
    (symmetry,) = json.loads(output)["symmetries"]
    wanted = {"characteristic": {"u": "u_x"}, "conditions": [], "nonzero": []}
    assert status == 0
    assert symmetry.items() >= wanted.items()


def test_verify_says_by_its_status_whether_a_flow_is_a_symmetry(conslaw):
    assert conslaw("verify", TODA, "--symmetry", "1", "0")[0] == 0
    assert conslaw("verify", TODA, "--symmetry", "-u", "v")[0] == 1
    status, _, message = conslaw("verify", TODA, "--symmetry", "1")
    assert (status, "each field (u, v)" in message) == (2, True)


def test_a_derived_lattice_goes_through_a_file_to_its_limit(conslaw, tmp_path):
    path = str(tmp_path / "lattice.eq")
    options = ("--reduce", "R=-a*Q", "--set", "c2=1/h,a=2", "--format", "plain", "-o", path)
    assert conslaw("lax", PROBLEM, *options)[0] == 0
    _, output, _ = conslaw("limit", path, "--spacing", "h", "--format", "json")
    assert json.loads(output)["system"] == ["Q_t = 2*Q_x + 4*Q^2*Q_x"]


def test_lax_exits_with_one_only_if_a_claim_fails(conslaw):
    assert conslaw("lax", PAIR + "u_t = u*(u[n+1] - u[n-1])")[0] == 0
    assert conslaw("lax", PAIR + "u_t = u*u[n+1]")[0] == 1
    status, output, _ = conslaw("lax", PROBLEM, "--reduce", "R=Q^2", "--format", "json")
    assert (status, json.loads(output)["system"]) == (0, [])


def test_lax_refuses_a_missing_file_and_an_unknown_constant(conslaw, tmp_path):
    status, _, message = conslaw("lax", str(tmp_path / "missing.lax"))
    assert (status, "cannot read" in message) == (2, True)
    status, _, message = conslaw("lax", PROBLEM, "--set", "c9=1")
    assert (status, "c1, c2, c3" in message) == (2, True)


@pytest.mark.parametrize("syntax", ["text", "json", "latex", "mathematica", "maple"])
@pytest.mark.parametrize(
    "words",
    [
        ("lax", PROBLEM, "--reduce", "R=Q^2"),
        ("lax", PAIR + "u_t = a*u*(u[n+1] - u[n-1])"),
        ("limit", "u_t = a*u[n+1] + b*u"),
        ("verify", KDV, "--symmetry", "u"),
    ],
)
def test_every_kind_of_answer_prints_in_every_format(conslaw, words, syntax):
    status, output, _ = conslaw(*words, "--format", syntax)
    assert status in (0, 1)
    assert output.strip()
