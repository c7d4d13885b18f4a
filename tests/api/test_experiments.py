"""The public module for experiments, and the example plug-in."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from conslaw import InputError, LimitError, UnsupportedError, parse
from conslaw import experiments as ex
from conslaw.experiments import term

ROOT = Path(__file__).parents[2]
KDV = parse("u_t + 6*u*u_x + u_xxx = 0")


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("Dx(u*v, 2)", "u_2x*v + 2*u_x*v_x + u*v_2x"),
        ("Dy(x*y*u)", "x*u + x*y*u_y"),
        ("Dt(t*u^2)", "u^2 + 2*t*u*u_t"),
        ("euler(sqrt(1 + u_x^2))", "-u_2x/(1 + u_x^2)^(3/2)"),
        ("euler(u[n]*u[n+1])", "u[n-1] + u[n+1]"),
        ("euler(u*v_x, v)", "-u_x"),
        ("euler(u_x^2 + u_y^2)", "-2*u_2x - 2*u_2y"),
        ("integrate(u*u_xxx)", "u*u_2x - u_x^2/2"),
        ("integrate(u*u_y, y)", "u^2/2"),
        ("integrate(x*u_2x + 1)", "x*u_x - u + x"),
        ("homotopy(u_x*v + u*v_x)", "u*v"),
        ("homotopy(u[n+1]^2 - u[n]^2)", "u^2"),
        ("shift(n*u[n], -2)", "(n - 2)*u[n-2]"),
        ("delta(u, 2)", "u[n+2] - 2*u[n+1] + u[n]"),
        ("sum(log(u[n+2]/u[n]))", "log(u[n]) + log(u[n+1])"),
        ("canonical(u*u_4x)", "u_2x^2"),
        ("canonical(u_x*v_y - u_y*v_x)", "0"),
        ("canonical(u_x*exp(u^2))", "0"),
        ("canonical(u[n-1]*v[n+1])", "u[n]*v[n+2]"),
    ],
)
def test_the_calculator_gives_the_known_value(formula, value):
    assert term(formula) == term(value)


def test_dt_and_rank_use_the_equations():
    assert ex.Dt("u^2", equations=KDV) == term("-12*u^2*u_x - 2*u*u_3x")
    assert term("rank(x*u*u_2x)", KDV) == ex.rank("u_3x", equations=KDV) == 5


def test_n_is_the_index_in_a_sum():
    assert str(ex.sum("2*n + 1")) == "n^2"


def test_a_divergence_in_two_dimensions_gets_both_components():
    start = term("u_x*v_y - u_y*v_x")
    flux = ex.homotopy(start)
    assert ex.Dx(flux["x"]) + ex.Dy(flux["y"]) == start


@pytest.mark.parametrize("function", [ex.integrate, ex.homotopy])
def test_an_inexact_input_raises_with_its_obstruction(function):
    with pytest.raises(ex.NotExactError) as caught:
        function("u*u_2x + v_x")
    assert (caught.value.obstruction, caught.value.flux) == (
        term("-u_x^2"),
        {"x": term("u*u_x + v")},
    )


def test_an_exact_input_without_an_elementary_flux_is_not_called_inexact():
    with pytest.raises(UnsupportedError):
        ex.integrate("u_x*exp(u^2)")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("Dx(u[n+1])", "lies on a lattice"),
        ("integrate(u[n+1])", "use sum"),
        ("shift(u_x)", "does not lie on a lattice"),
        ("Dx(u, -1)", "whole number"),
        ("Dx(u, 10^9)", "whole number"),
        ("rank(u)", "give the equations"),
        ("euler(u*v)", "choose one"),
        ("euler(u, 2)", "is a field"),
        ("integrate(u, v)", "cannot integrate along v"),
    ],
)
def test_the_calculator_refuses_what_has_no_meaning(formula, message):
    with pytest.raises(InputError, match=message):
        term(formula)


def test_a_python_rule_runs_beside_the_built_in_ones():
    @ex.rule
    def logarithm(monomial):
        return ex.Step(0, term("log(u)")) if monomial == term("u_x/u") else None

    strategy = ex.highest_first(ex.first_match(logarithm, ex.by_parts))
    done = ex.rewrite("3*u_x/u + u_x", strategy, check=True, trace=True)
    assert (done.result, done.flux, done.proved) == (0, term("3*log(u) + u"), True)
    assert [event.rule for event in done.trace] == ["by_parts", "logarithm"]


def test_a_step_is_checked_on_solutions():
    flow = ex.rule("flow: u_t -> -D(3*u^2 + u_2x)")
    assert ex.rewrite("u_t", flow, equations=KDV, check=True).proved
    assert not ex.rewrite("u_t", flow).proved
    with pytest.raises(ex.StepError, match="step 1, by the rule flow"):
        ex.rewrite("u_t", flow, check=True)


def test_a_strategy_that_grows_for_ever_is_stopped_by_default():
    with pytest.raises(LimitError, match=r"not ended after 600 steps, the last on u\^601"):
        ex.rewrite("u", ex.repeat(ex.rule("grow: rest -> u*rest")))


def test_conserved_drops_trivial_and_equivalent_candidates():
    candidates = map(term, ["1", "u_x", "u^2", "u_x^2", "u*u_2x", "u^3", "u^4"])
    found = ex.conserved(KDV.system, candidates)
    assert [claim.density for claim in found] == [term("u^2"), term("2*u^3 - u_x^2")]


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    """The command, with the example plug-in installed in a folder of its own."""
    folder = tmp_path_factory.mktemp("plugin")
    shutil.copytree(ROOT / "examples" / "plugin", folder / "source")
    install = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    places = ["--target", folder / "site", folder / "source"]
    subprocess.run([sys.executable, "-m", "pip", *install, *places], check=True)
    paths = os.pathsep.join(filter(None, [str(folder / "site"), os.environ.get("PYTHONPATH")]))

    def run(*words, lines=""):
        return subprocess.run(
            [sys.executable, "-m", "conslaw", *words], input=lines, capture_output=True, text=True,
            env={**os.environ, "PYTHONPATH": paths}, check=True,
        ).stdout  # fmt: skip

    return run


def test_the_installed_strategy_finds_the_laws_of_shallow_water(command):
    system = "h_t + m_x = 0; m_t + (m^2/h + h^2/2)_x = 0"
    answer = json.loads(command("laws", system, "--strategy", "laurent", "--format", "json"))
    assert [law["density"] for law in answer["laws"]] == ["h", "m", "m/h", "h^2 + m^2/h"]


def test_the_installed_strategy_gets_case_splitting_and_processes(command):
    words = "--strategy", "laurent", "--max-order", "0", "--jobs", "2", "--format", "json"
    answer = json.loads(command("laws", "u_t = u^3*u_3x + a*u^2*u_x*u_2x", *words))
    # u^p is conserved just if p = -1 or a = p + 2, and log(u) stands for p = 0.
    found = {law["density"]: law["conditions"] for law in answer["laws"]}
    assert found == {
        "1/u": [], "1/u^3": ["a + 1"], "log(u)": ["a - 2"], "u": ["a - 3"], "u^2": ["a - 4"],
        "u^3": ["a - 5"],
    }  # fmt: skip


def test_the_installed_rule_is_reached_from_the_repl(command):
    assert "flux    log(v_x)" in command(lines="check v_2x/v_x with repeat(logarithm)\n")


def test_the_tutorial_builds_the_whole_plug_in():
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    source = (ROOT / "examples" / "plugin" / "conslaw_laurent.py").read_text(encoding="utf-8")
    definitions = re.split(r"\n\n\n", source)[1:]
    assert len(definitions) == 5
    assert all(definition.strip() in tutorial for definition in definitions)
