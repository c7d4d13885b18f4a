import json
from pathlib import Path

import pytest

import conslaw
from conslaw import InputError, ProofError, from_json
from conslaw.repl.main import main

# This file stays as it is: what one release wrote, every later one must read.
FIXTURE = Path(__file__).with_name("schema_1.json")


def stored():
    return json.loads(FIXTURE.read_text())


def test_an_answer_of_schema_1_opens():
    answer = from_json(FIXTURE.read_bytes())
    assert [law.rank for law in answer] == [2, 4, 6, 8]
    assert [str(law.case) for law in answer[1:3]] == ["all values", "3*c^2 - 10 = 0"]
    assert answer.complete and answer.weights["u"] == 2


@pytest.mark.parametrize(
    ("text", "verb", "options"),
    [
        ("u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0", "laws", {"max_rank": 8}),
        ("u_t + 3*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0", "laws", {"max_rank": 6}),
        ("u_t + u^2*u_x + 2*c*u_x*u_2x + c*u*u_3x + u_5x = 0", "symmetries", {"rank": 5}),
        ("u_t + a*u*u_x + b*u^2*u_x + u_3x = 0", "laws", {"max_rank": 4, "allow_zero": True}),
        ("u_t + a*u*u_x + u_3x = 0", "laws", {"max_rank": 4, "explicit": 1, "multipliers": True}),
        ("I*u_t + u_2x + 2*u^2*conj(u) = 0", "laws", {"max_rank": 3}),
        ("u_t + u*u_x + u_3x + u_x2y = 0", "laws", {"max_rank": 4}),
        ("u_xt = exp(u) + exp(k*u)", "laws", {"max_rank": 4}),
        ("u_t = a*v[n-1] - v; v_t = v*(b*u - u[n+1])", "laws", {"max_rank": 3}),
        ("u_t = u*(u[n+1] - u[n-1])", "symmetries", {"max_rank": 3}),
        ("u_t + 6*u*u_x + u_3x = 0", "laws", {"rank": 7}),
    ],
)
def test_an_answer_reads_back_as_itself(text, verb, options):
    answer = getattr(conslaw.parse(text), verb)(**options)
    again = from_json(answer.format("json"))
    assert again == answer
    for syntax in ("text", "json", "latex"):
        assert again.format(syntax) == answer.format(syntax)


def test_a_direction_that_the_values_removed_is_kept():
    answer = (
        conslaw.parse("u_t + u*u_x + u_3x + b*u_x2y = 0").at(b=0).laws(max_degree=2, max_order=0)
    )
    assert set(from_json(answer.format("json"))[0].flux) == {"x", "y"}


@pytest.mark.parametrize(
    ("law", "change", "reason"),
    [
        (1, {"density": "u^2 + u^3"}, "false"),
        (0, {"flux": {"x": "0"}}, "false"),
        (2, {"conditions": []}, "false"),
        (2, {"conditions": ["3*c^2 - 11"]}, "false"),
        (2, {"conditions": ["(3*c^2 - 10)*(c - 1)"]}, "false"),
        (2, {"conditions": ["1"]}, "no values"),
        (2, {"conditions": ["c"]}, "no values"),
        (2, {"nonzero": ["3*c^2 - 10"]}, "no values"),
        (0, {"density": "0", "flux": {"x": "0"}}, "trivial"),
    ],
)
def test_a_changed_law_fails_its_proof(law, change, reason):
    body = stored()
    body["laws"][law] |= change
    with pytest.raises(ProofError, match=f"law {law + 1} .*{reason}"):
        from_json(body)


def test_a_pole_must_be_excluded_by_the_case():
    body = stored()
    law = body["laws"][0]
    law["density"], law["flux"]["x"] = "u/(c - 1)", f"({law['flux']['x']})/(c - 1)"
    with pytest.raises(ProofError, match="no value where c - 1 = 0"):
        from_json(body)
    law["nonzero"] = ["c - 1"]
    assert str(from_json(body)[0].case) == "c - 1 != 0"


def test_a_changed_symmetry_or_multiplier_fails():
    kdv = conslaw.load("kdv")
    with pytest.raises(ProofError, match="symmetry 1"):
        from_json(kdv.symmetries(rank=7).format("json").replace("30*u^2", "31*u^2"))
    body = json.loads(kdv.laws(rank=4, multipliers=True).format("json"))
    body["laws"][0]["multiplier"]["u"] = "u^2"
    with pytest.raises(ProofError, match="multiplier"):
        from_json(body)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"schema": 2}, "upgrade conslaw"),
        ({"laws": []}, "not there"),
        ({"directions": ["n"]}, "directions"),
        ({"system": "u_t = u_x"}, "system should be a list"),
        ({"coverage": None}, "coverage is missing"),
        ({"stopped": "interrupted"}, "marked complete"),
        ({"cases": [{"conditions": [], "nonzero": [], "results": [2]}]}, "another case"),
    ],
)
def test_a_damaged_answer_is_refused_with_the_place(change, message):
    with pytest.raises(InputError, match=message):
        from_json(stored() | change)


def test_no_value_of_the_wrong_kind_gives_a_traceback():
    def places(node):
        keys = list(node) if isinstance(node, dict) else range(min(len(node), 1))
        for key in keys:
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    body, refused = json.loads(conslaw.load("kdv-alpha").laws(rank=2).format("json")), 0
    for node, key in list(places(body)):
        right = node[key]
        for node[key] in (None, 7, "?", [[]]):
            try:
                from_json(body)
            except conslaw.ConslawError:
                refused += 1
        node[key] = right
    assert refused > 100


def test_a_line_of_a_scan_stands_for_its_answer():
    record = {"schema": 1, "problem": "0f", "answer": stored()}
    assert from_json(json.dumps(record)) == from_json(stored())


def test_keys_of_later_releases_are_ignored():
    body = stored() | {"comment": "new"}
    body["laws"][0]["origin"] = 1
    assert from_json(body) == from_json(stored())


def test_recheck_converts_refutes_and_refuses(tmp_path, capsys):
    assert main(["recheck", str(FIXTURE), "--format", "maple"]) == 0
    assert "laws := [" in capsys.readouterr().out
    changed = tmp_path / "changed.json"
    changed.write_text(FIXTURE.read_text().replace('"u^2"', '"u^3"'))
    assert main(["recheck", str(changed)]) == 1
    changed.write_text(FIXTURE.read_text()[:200])
    assert main(["recheck", str(changed)]) == 2
    assert main(["recheck", str(tmp_path / "missing.json")]) == 2
    assert not capsys.readouterr().out
