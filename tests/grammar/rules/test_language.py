"""Rules and strategies as text."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from conslaw import InputError, parse
from conslaw.experiments import canonical, read_rules, rewrite, rule, term
from conslaw.grammar.rules import statements

EXAMPLES = Path(__file__).parents[3] / "examples" / "workbench"
PARTS = read_rules((EXAMPLES / "parts.rules").read_text())


@pytest.mark.parametrize(
    ("text", "start", "result"),
    [
        ("r: u*u_x -> w", "3*u*u_x + u^2*u_x + v*v_x", "3*w + u^2*u_x + v*v_x"),
        ("r: 2*u*u_x -> w", "u*u_x", "w/2"),
        ("r: u*rest -> w*rest", "u^2*v + u + v + 1/u", "u*v*w + w + v + 1/u"),
        ("r: rest/u -> w*rest", "v/u^2 + u", "v*w/u + u"),
        ("r(f): f*f_x -> f", "u*u_x + v*v_x + u*v_x", "u + v + u*v_x"),
        ("r(f, g): f*g_x -> g if f != g", "u*u_x + u*v_x", "u*u_x + v"),
        ("r(f, g): f*g_x -> w if f < g", "u*v_x + v*u_x", "w + v*u_x"),
        ("r(k): u_kx -> k*w", "u_3x + u + v_x", "3*w + v_x"),
        ("r(k): u_(k+2)x -> v_kx", "u_x + u_2x + u_5x", "u_x + v + v_3x"),
        ("r(k): u_{k+1}x -> v_{2*k}x", "u_3x", "v_4x"),
        ("r(j, k): u_jxky -> v_kxjy", "u_2xy + u_3y", "v_x2y + v_3x"),
        ("r(k): u_ktx -> v_kt", "u_xtt", "v_tt"),
        ("r(f, k): f_kx*rest -> k*rest", "u_x*v_3x", "3*u_x"),
        ("r(f, k): f_kx*rest -> k*rest if k < 3", "u_x*v_3x", "v_3x"),
        ("r(p): u^p*u_x -> p*w", "u_x + u^3*u_x + sqrt(u)*u_x + u_x/u", "5*w/2"),
        ("r(f, p): f^p -> p*w", "u^2 + v^5 + 1 + u*v", "7*w + 1 + u*v"),
        ("r(p): u^p*v^p -> w", "u^2*v^2 + u*v^2", "w + u*v^2"),
        ("r(p): x^p*u -> p*u", "x^2*u", "2*u"),
        ("r(k): u[n+k]*v[n+k-1] -> k", "u[n+3]*v[n+2] + u[n]*v[n]", "3 + u[n]*v[n]"),
        ("r(k): u_{n+k} -> v[n-k]", "u[n-2]", "v[n+2]"),
        ("r: n*u[n] -> (n + 1)*v[n]", "n*u[n]", "(n + 1)*v[n]"),
        ("r(f, k): log(f[n+k]) -> k*f", "log(v[n+2])", "2*v[n]"),
        ("r(f, p): exp(f)^p*f_x -> p*f", "exp(3*v)*v_x", "3*v"),
        ("r(f): f_x/(1 + f^2) -> atan(f)", "v_x/(v^2 + 1)", "atan(v)"),
        ("r(k): u_kx -> 0 if 1 < k <= 3 or k == 5", "u_x + u_2x + u_4x + u_5x", "u_x + u_4x"),
        ("r: rest -> 0 if degree(rest) > 2 and order(rest, v) < 0", "u^3 + v^3", "v^3"),
        ("r: rest -> 0 if highest(rest) - lowest(rest) > 1", "u[n]*u[n+2] + u[n+2]", "u[n+2]"),
        ("r: rest -> 0 if degree(monomial, u_x) == 2", "u_x^2*u + u^2", "u^2"),
    ],
)
def test_a_pattern_matches_what_it_says(text, start, result):
    assert rewrite(start, rule(text)).result == term(result)


def test_the_flux_is_the_sum_of_what_stands_under_d():
    done = rewrite("u", rule("r: u -> v + 2*D(u^2) - D(w)/a"))
    assert (done.result, done.flux) == (term("v"), term("2*u^2 - w/a"))


def test_a_rule_knows_the_system_in_force():
    equations = parse("q_t = e*q_2x")
    heat = rule("heat(k): q_tkx*rest -> rest*Dx(e*q_2x, k) if rank(rest) >= 0")
    done = rewrite("q*q_xt", heat, equations=equations, check=True)
    assert done.result == equations.term("e*q*q_3x")


def test_a_pattern_may_hold_a_conjugate():
    swap = rule("swap(f): conj(f)*f_x -> D(f*conj(f)) - f*conj(f_x)")
    assert rewrite("conj(u)*u_x", swap, check=True).result == term("-u*conj(u_x)")


@given(st.lists(st.tuples(st.sampled_from("uv"), st.integers(-3, 3)), min_size=1, max_size=4))
def test_the_example_rules_give_the_canonical_shift(sites):
    start = "*".join(f"{field}[n{site:+}]" for field, site in sites)
    assert rewrite(start, PARTS["centre"], check=True).result == canonical(start)


def test_the_example_rules_integrate_by_parts():
    done = rewrite("u*u_5x + u_2x/u_x + v^2*v_x", PARTS["parts"], check=True)
    assert done.result == 0
    assert done.flux == term("u*u_4x - u_x*u_3x + u_2x^2/2 + log(u_x) + v^3/3")


def test_a_named_choice_of_rules_is_still_a_rule():
    defined = read_rules(
        "rule a: u_x -> D(u)\nstrategy b = first_match(a, when(order(monomial) > 2, by_parts))\n"
        "strategy c = highest_first(b)"
    )
    done = rewrite("u_x + u*u_2x + v*v_4x", defined["c"], trace=True)
    assert done.result == term("u*u_2x + v_2x^2")
    assert [event.rule for event in done.trace] == ["by_parts", "by_parts", "a"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rule r: u + v -> 0", "not expected here"),
        ("rule r: u ->", "missing here"),
        ("rule r: u -> v +* w", "term is missing"),
        ("rule r(k): u -> k", "does not determine k"),
        ("rule r(p): u^(p+1) -> 0", "does not determine p"),
        ("rule r(k): u_(2*k)x -> 0", "does not determine k"),
        ("rule r(x): u -> 0", "x cannot name a variable"),
        ("rule r: u -> rest", "pattern lacks it"),
        ("rule r: rest*rest -> 0", "rest once"),
        ("rule repeat: u -> 0", "is a combinator"),
        ("rule r: u -> __import__('os')", "not expected here"),
        ("strategy s = repeat(nothing)", "no rule or strategy nothing"),
        ("strategy s = eval(by_parts)", "eval is no combinator"),
        ("strategy s = repeat(by_parts, by_parts)", "first_match"),
        ("strategy s = first_match(normal_form)", "takes rules"),
        ("strategy s = when(1 > 0, normal_form)", "takes a rule"),
    ],
)
def test_a_bad_statement_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=f"(?s)line 3: .*{message}"):
        read_rules(f"# a comment\n\n{text}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("r(k): u_kx -> u_(k-2)x", "order of a derivative"),
        ("r(k): u_kx -> u/(k - 1)", "division by zero"),
        ("r: u_x -> u*D(u)", "marks the flux"),
        ("r: u_x -> D(D(u))", "marks the flux"),
        ("r: u_x -> exp(D(u))", "marks the flux"),
        ("r: sin(u)*u_x -> 0", "one monomial"),
        ("r: u_x -> 0 if a > 1", "cannot tell whether"),
    ],
)
def test_a_rule_that_fails_names_itself_and_the_monomial(text, message):
    with pytest.raises(InputError, match=f"the rule r fails on u_x: .*{message}"):
        rewrite("u_x", rule(text))


def test_a_statement_goes_on_after_an_operator_or_inside_brackets():
    lines = ["a ->  # why", " b +", " (c", "  d) \\", "e", "", "# note", "u' = u^*", "f (", "", "g"]
    assert list(statements(lines)) == [
        (1, "a -> b + (c d) e"), (7, "# note"), (8, "u' = u^*"), (9, "f ("), (11, "g"),
    ]  # fmt: skip
