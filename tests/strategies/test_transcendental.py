import pytest
from numeric import NumericOracle

import conslaw
from conslaw.rewriter import total_derivative
from conslaw.rewriter.calculus import homotopy
from conslaw.rewriter.rules import integrate
from conslaw.strategies.hints import hints


@pytest.mark.parametrize(
    ("text", "top", "ranks"),
    [
        ("u_xt = sin(u)", 8, [2, 4, 6, 8]),
        ("u_xt = exp(u) - exp(-2*u)", 8, [2, 6, 8]),
        ("u_xt = sin(u) + exp(u)", 8, [2]),
        ("u_xt = tanh(u)", 6, [2]),
        ("u_xt = u", 6, [2, 4, 6]),
        ("u_xt = exp(2*u - v); v_xt = exp(2*v - u)", 3, [2, 3]),
        ("u_tt = u_xx + sin(u)", 5, [2, 2, 4, 4]),
        ("u_tt = u_xx + u - u^3", 8, [4, 4]),
        ("u_tt = u_xx + exp(2*u - v); v_tt = v_xx + exp(2*v - u)", 3, [2, 2, 3, 3]),
        ("I*u_t + u_xx + 2*|u|^2*u = 0", 6, [2, 3, 4, 5, 6]),
        ("I*u_t + u_xx + u*log(|u|^2) = 0", 3, [0, 1, 2]),
        (
            "I*u_t + u_xx + (|u|^2 + |v|^2)*u = 0; I*v_t + v_xx + (|u|^2 + |v|^2)*v = 0",
            4,
            [2, 2, 2, 2, 3, 4],
        ),
        ("u_t = (u_x/(1 + u^2)^(3/2))_xx", 4, [0, 0, 2, 4]),
    ],
)
def test_the_laws_come_at_the_known_ranks(text, top, ranks):
    answer = conslaw.parse(text).laws(max_rank=top)
    assert answer.complete
    assert [law.rank for law in answer] == ranks


@pytest.mark.parametrize(
    ("text", "options", "known"),
    [
        ("u_t = exp(-u)*u_3x", {"rank": 0}, ["exp(u)", "u*exp(u)"]),
        ("u_t = exp(u)*(u_2x + u_x^2)", {"max_rank": 0, "explicit": 1}, ["u", "x*u"]),
        ("u_t = -u/(2*t) - 6*u*u_x - u_3x", {"rank": 1, "explicit": 1}, ["t*u^2"]),
        ("u_t = x*u_2x", {"max_rank": 1, "explicit": 1}, ["u", "(x - 2*t)*u"]),
    ],
)
def test_equations_and_densities_may_hold_the_coordinates(text, options, known):
    answer, oracle = conslaw.parse(text).laws(**options), NumericOracle(text)
    assert all(map(oracle.holds, answer))
    assert oracle.dimension([*(law.density for law in answer), *known]) == len(answer) == len(known)


@pytest.mark.parametrize(
    "flux",
    [
        "u_x^2*cos(u) + v*exp(2*u)",
        "u_2x*v_x*sin(k*u)*exp(v)",
        "u*v_x*sinh(u - v)",
        "u_x*tan(u)",
        "u_x^2*u^(1/2) + v_x/u^3",
        "u_x*v*u^k",
        "u_x/sqrt(1 + u^2)",
        "log(1 + u*v) + atan(u_x)",
        "x*t*cos(u)",
    ],
)
def test_rules_and_homotopy_give_the_same_flux(flux):
    original = conslaw.parse("u_t = k*v_x; v_t = x*u_x").term(flux)
    exact = total_derivative(original)
    obstruction, by_rules = integrate(exact)
    assert not obstruction
    assert not total_derivative(by_rules - original)
    assert not total_derivative(homotopy(exact)["x"] - by_rules)


@pytest.mark.parametrize(
    "text",
    [
        "u_tt = u_xx - 3*(u^2)_xx - u_4x",
        "u_tt = (u^2 + v*u_xx + u_t)_xx",
        "I*E_t + E_xx = N*E; N_tt - N_xx = (|E|^2)_xx",
    ],
)
def test_the_hinted_first_order_system_reads_back_and_has_more_laws(text):
    original = conslaw.parse(text)
    (hint,) = hints(original.system)
    hinted = conslaw.parse(hint.partition(": ")[2])
    bounds = {"max_degree": 2, "max_order": 0}
    assert len(hinted.laws(**bounds)) > len(original.laws(**bounds))


def test_boussinesq_is_hinted_in_its_usual_form():
    (hint,) = hints(conslaw.parse("u_tt = (u^2 + u_xx)_xx").system)
    assert hint.endswith(": u_t = v_x; v_t = 2*u*u_x + u_3x")


def test_weight_zero_is_hinted_where_a_field_multiplies_the_highest_derivative():
    harry_dym = conslaw.parse("u_t = u^3*u_3x").system
    assert "--weight u=0" in hints(harry_dym)[0]
    assert hints(harry_dym, weights=False) == []


@pytest.mark.parametrize(
    "text", ["u_tt = u_xx + sin(u)", "u_t = u*u_x + u_3x", "u_xt = sin(u)", "u_tt = u[n+1] - u"]
)
def test_other_equations_get_no_hint(text):
    assert hints(conslaw.parse(text).system) == []
