import json
import pickle

import jets
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import conslaw
from conslaw.rewriter import Jet, ProofError, System, UnsupportedError
from conslaw.rewriter.calculus import divergence
from conslaw.strategies.framework import Law
from conslaw.strategies.framework.fluxes import integrate_in_space, shortened

BBM = "u_t + u_x + u*u_x - u_xxt = 0"
CAMASSA_HOLM = "u_t - u_xxt + 3*u*u_x = 2*u_x*u_xx + u*u_xxx"
KP = "(u_t + u*u_x + u_xxx)_x + u_yy = 0"
SHORT_PULSE = "u_xt = u + (u^3)_xx/6"
SINE_GORDON = "u_xt = sin(u)"
ZAKHAROV_KUZNETSOV = "u_t + u*u_x + u_3x + u_x2y = 0"
SPACE = conslaw.parse("u_t = v_x + v_y + v_z; v_t = u_x")
PLANE = conslaw.parse("u_t = v_x + v_y; v_t = u_x")


def length(flux):
    return sum(map(len, flux.values()))


def assert_holds(equations, law):
    total = jets.derivative(jets.read(law.density), "t") + jets.divergence(law.flux)
    assert jets.vanishes(jets.on_solutions(total, equations.format("plain").splitlines()))


def test_a_false_law_is_withheld():
    equations = conslaw.parse(BBM)
    with pytest.raises(ProofError):
        Law(equations.term("u"), {"x": equations.term("u")}).proved(equations.system)


@pytest.mark.parametrize(
    ("text", "density", "multiplier"),
    [
        ("u_t + 6*u*u_x + u_xxx = 0", "u^3 - u_x^2/2", ["3*u^2 + u_2x"]),
        ("u_tt = u_xx - sin(u)", "(u_t^2 + u_x^2)/2 - cos(u)", ["u_t"]),
        ("h_t + (h*u)_x = 0; u_t + u*u_x + h_x = 0", "h*u", ["u", "h"]),
        (ZAKHAROV_KUZNETSOV, "t*u^2 - 2*x*u", ["2*t*u - 2*x"]),
        (SINE_GORDON, "u_x^2/2", ["u_x"]),
        (SINE_GORDON, "cos(u)", ["u_t"]),
        (SINE_GORDON, "u_t^2*cos(u)", ["u_t^3 + 2*u_3t"]),
        (BBM, "u^3/6 + u^2/2", ["u_xt - u - u^2/2"]),
        (BBM, "u*(u - u_xx)/2 + u_t", ["-u"]),
        (CAMASSA_HOLM, "2*sqrt(u - u_xx)", ["-1/sqrt(u - u_xx)"]),
        (SHORT_PULSE, "sqrt(1 + u_x^2)", ["u_x/sqrt(1 + u_x^2)"]),
        (SHORT_PULSE, "u^2/2", ["u^2*u_x/2 - u_t"]),
        (KP, "t*u", ["y^2/2 - t*x"]),
        ("u_t + u*u_x + u_xxx + v_y = 0; v_x = u_y", "u^2/2", ["u", "-v"]),
    ],
)
def test_verify_finds_the_flux_and_the_known_multiplier(text, density, multiplier):
    equations = conslaw.parse(text)
    verdict = equations.verify(density)
    assert verdict and verdict.decided and not verdict.trivial
    assert list(verdict.law.multiplier.values()) == list(map(equations.term, multiplier))
    assert_holds(equations, verdict.law)


@pytest.mark.parametrize(
    ("text", "density", "flux"),
    [
        (BBM, "u*u_x", None),
        (BBM, "u_t", None),
        (BBM, "u*(u_t + u_x + u*u_x - u_xxt)", "0"),
        (SHORT_PULSE, "u", None),
        (SINE_GORDON, "u_x", None),
        ("u_t + u*u_x + u_xxx + v_y = 0; v_x = u_y", "v", None),
    ],
)
def test_trivial_laws_of_both_kinds_have_no_multiplier(text, density, flux):
    verdict = conslaw.parse(text).verify(density, flux)
    assert verdict and verdict.trivial
    assert not any(verdict.law.multiplier.values())


def test_a_constraint_is_not_trivial_though_its_density_is_exact():
    verdict = conslaw.parse(KP).verify("u_x", {"x": "u*u_x + u_3x", "y": "u_y"})
    assert verdict and not verdict.trivial and verdict.law.multiplier == {"u": 1}
    assert "constraint" in verdict.format()


def test_a_failed_search_for_a_flux_is_not_presented_as_a_proof():
    verdict = conslaw.parse(BBM).verify("u^3")
    assert not verdict and not verdict.decided and "No flux was found" in verdict.format()
    assert json.loads(verdict.format("json"))["decided"] is False
    assert conslaw.parse("u_t + u*u_x + u_3x = 0").verify("u^3").decided


def test_a_wrong_flux_is_mended_for_an_equation_with_a_mixed_derivative():
    equations = conslaw.parse(BBM)
    verdict = equations.verify("u", "u + u^2/2")
    assert not verdict and verdict.law.flux == {"x": equations.term("u + u^2/2 - u_xt")}


def test_a_multiplier_is_written_under_the_conditions_of_its_case():
    equations = conslaw.parse("u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0")
    laws = equations.laws(max_rank=8)
    assert any(law.conditions for law in laws)
    for law in laws:
        assert not law.multiplier["u"].parameters() & law.case.solved.keys()
        assert jets.vanishes(
            jets.read(law.multiplier["u"]) - jets.euler(jets.read(law.density), "u")
        )


def test_multipliers_are_shown_on_request():
    equations = conslaw.parse("h_t + (h*u)_x = 0; u_t + u*u_x + h_x = 0")
    bounds = {"max_degree": 1, "max_order": 0}
    shown = equations.laws(multipliers=True, **bounds)
    listed = [law["multiplier"] for law in json.loads(shown.format("json"))["laws"]]
    assert sorted(listed, key=str) == [{"h": "0", "u": "1"}, {"h": "1", "u": "0"}]
    assert "multiplier h" in shown.format()
    assert "multiplier" not in equations.laws(**bounds).format()
    assert pickle.loads(pickle.dumps(shown[0])).multiplier == shown[0].multiplier


def test_a_lattice_has_no_multipliers():
    lattice = conslaw.parse("u' = u*(u[n+1] - u[n-1])")
    with pytest.raises(UnsupportedError, match="lattice"):
        _ = lattice.verify("u").law.multiplier
    with pytest.raises(UnsupportedError, match="lattice"):
        lattice.laws(max_rank=2, multipliers=True)


def test_a_system_whose_leaders_no_ranking_allows_is_refused():
    term = PLANE.term
    u, v = Jet("u").along("t").along("x"), Jet("v").along("t")
    system = System({u: term("u_2x*u_2t"), v: term("u_x")})
    assert not system.ranked and conslaw.parse(KP).system.ranked
    for ask in (lambda e: e.laws(), lambda e: e.verify("u")):
        with pytest.raises(UnsupportedError, match="integrability conditions"):
            ask(conslaw.Equations(system))


def test_the_fluxes_of_zakharov_kuznetsov_are_short():
    equations = conslaw.parse(ZAKHAROV_KUZNETSOV)
    laws = equations.laws(max_rank=6)
    for law, limit in zip(laws, (3, 5, 12), strict=True):
        assert length(law.flux) <= limit
        assert_holds(equations, law)


@pytest.mark.parametrize(
    ("text", "density", "flux"),
    [
        ("u_tt = u_xx + u_yy", "(u_t^2 + u_x^2 + u_y^2)/2", ["-u_t*u_x", "-u_t*u_y"]),
        (
            "u_t = (u_x/sqrt(1 + u_x^2 + u_y^2))_x + (u_y/sqrt(1 + u_x^2 + u_y^2))_y",
            "u",
            ["-u_x/sqrt(1 + u_x^2 + u_y^2)", "-u_y/sqrt(1 + u_x^2 + u_y^2)"],
        ),
        (
            "u_t + u*u_x + v*u_y + h_x = 0; v_t + u*v_x + v*v_y + h_y = 0; "
            "h_t + (h*u)_x + (h*v)_y = 0",
            "h*u",
            ["h*u^2 + h^2/2", "h*u*v"],
        ),
    ],
)
def test_fluxes_come_in_their_textbook_form(text, density, flux):
    equations = conslaw.parse(text)
    assert list(equations.verify(density).law.flux.values()) == list(map(equations.term, flux))


def monomials(names):
    return st.lists(st.sampled_from(names.split()), min_size=1, max_size=3).map("*".join)


@given(monomials("u v u_x v_y u_xy v_2y x y"), st.integers(1, 5))
def test_the_curl_of_a_monomial_is_removed(potential, factor):
    short = {"x": PLANE.term("u^5"), "y": PLANE.term("v^5")}
    flux = {
        "x": short["x"] + PLANE.term(f"{factor}*({potential})_y"),
        "y": short["y"] - PLANE.term(f"{factor}*({potential})_x"),
    }
    if PLANE.term(potential).jets():
        assert shortened(PLANE.system, flux) == short


@settings(max_examples=25)
@given(st.tuples(*[monomials("u v u_x v_y u_z v_xy u_yz z")] * 3))
def test_every_divergence_is_integrated_and_shortening_keeps_it(parts):
    term = divergence(dict(zip("xyz", map(SPACE.term, parts), strict=True)))
    flux, rest = integrate_in_space(term, "xyz")
    short = shortened(SPACE.system, flux)
    assert not rest and length(short) <= length(flux)
    assert jets.vanishes(jets.divergence(short) - jets.read(term))
