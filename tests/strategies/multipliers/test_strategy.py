import json
from functools import partial

import jets
import pytest
import sympy

import conslaw
from conslaw.rewriter import InputError, LimitError, UnsupportedError
from conslaw.rewriter.coefficients import substitute

BBM = "u_t + u_x + u*u_x - u_xxt = 0"
B_FAMILY = "u_t - u_xxt + (b + 1)*u*u_x = b*u_x*u_xx + u*u_xxx"
CAMASSA_HOLM = "m_t + u*m_x + 2*u_x*m = 0; m = u - u_xx"
KP = "(u_t + u*u_x + u_xxx)_x + u_yy = 0"
EULER = "u_t + u*u_x + v*u_y + p_x = 0; v_t + u*v_x + v*v_y + p_y = 0; u_x + v_y = 0"


def box(degree, order, explicit=0):
    return {"max_degree": degree, "max_order": order, "explicit": explicit}


def dimension(densities):
    """The dimension of the span modulo divergences in space, with u_t as a field of its own."""
    rows = []
    for density in map(jets.read, densities):
        apart = {s: jets.jet(f + "T" * k[0], (0, *k[1:])) for s, f, k in jets.jets(density)}
        density = density.xreplace(apart)
        fields = {field for _, field, _ in jets.jets(density)}
        image = sum(jets.euler(density, f) * sympy.Symbol(f"mark{f}") for f in fields)
        rows.append(sympy.expand(image).as_coefficients_dict())
    keys = list({key for row in rows for key, value in row.items() if value})
    return sympy.Matrix([[row.get(key, 0) for key in keys] for row in rows]).rank()


def assert_same_span(laws, densities):
    found = [law.density for law in laws]
    assert len(found) == dimension(found) == dimension([*found, *densities]) == len(densities)


KNOWN = {
    "benjamin-bona-mahony": (BBM, box(4, 2), ["u", "u^2 + u_x^2", "u^3 + 3*u^2"]),
    "camassa-holm": (CAMASSA_HOLM, box(3, 1), ["u", "u^2 + u_x^2", "u^3 + u*u_x^2"]),
    "degasperis-procesi": (B_FAMILY.replace("b", "3"), box(3, 1), ["u", "u^3"]),
    "novikov": (
        "m_t + u^2*m_x + 3*u*u_x*m = 0; m = u - u_xx",
        box(4, 1),
        ["u^2 + u_x^2", "u^4 + 2*u^2*u_x^2 - u_x^4/3"],
    ),
    "hunter-saxton": ("u_xt + u*u_xx + u_x^2/2 = 0", box(3, 1), ["u_x^2", "u*u_x^2"]),
    "short-pulse": ("u_xt = u + (u^3)_xx/6", box(3, 1), ["u^2"]),
    "ostrovsky": ("(u_t + u*u_x + u_xxx)_x = u", box(2, 0), ["u^2"]),
    "rosenau": (
        "u_t + u_4xt + u_x + u*u_x = 0",
        {"max_rank": 6},
        ["u", "u^3 + 3*u^2", "u^2 + u_2x^2"],
    ),
    "improved-boussinesq": (
        "u_tt - u_xx - u_xxtt = (u^2)_xx",
        box(2, 1, 1),
        ["u_t", "x*u_t", "t*u_t - u"],
    ),
    "kadomtsev-petviashvili": (KP, box(1, 0, 1), ["u", "y*u", "t*u"]),
    "kp-system": ("u_t + u*u_x + u_xxx + v_y = 0; v_x = u_y", {"max_rank": 5}, ["u", "u^2"]),
    "potential-kp": (
        "u_xt + u_x*u_xx + u_4x + u_yy = 0",
        {"max_rank": 6},
        ["u_x^2", "u_x*u_y", "u_x^3 + 3*u_y^2 - 3*u_2x^2"],
    ),
    "khokhlov-zabolotskaya": ("(u_t - u*u_x)_x = u_yy + u_zz", box(2, 0), ["u"]),
    "vorticity": (
        "w_t + p_x*w_y - p_y*w_x = 0; w = p_xx + p_yy",
        {"max_rank": 6},
        ["p", "p_x^2 + p_y^2", "(p_2x + p_2y)^2"],
    ),
    "euler": (EULER, box(2, 0, 1), ["u", "v", "t*u", "t*v", "x*v - y*u", "u^2 + v^2"]),
    "enstrophy": (EULER, box(2, 1), ["u", "v", "u^2 + v^2", "(v_x - u_y)^2"]),
    "denominator": ("u_xt = (1/u)_xx", box(1, 0), ["u"]),
}


@pytest.mark.parametrize("name", KNOWN)
def test_the_known_laws_are_found_and_hold_in_sympy(name):
    text, bounds, densities = KNOWN[name]
    equations = conslaw.parse(text)
    answer = equations.laws(**bounds)
    assert answer.strategy == "multipliers"
    assert_same_span(answer, densities)
    lines = equations.format("plain").splitlines()
    sides = [jets.read(line.replace("=", "- (") + ")") for line in lines]
    for law in answer:
        total = jets.derivative(jets.read(law.density), "t") + jets.divergence(law.flux)
        assert jets.on_solutions(total, lines) == 0
        multipliers = map(jets.read, law.multiplier.values())
        product = sum(q * side for q, side in zip(multipliers, sides, strict=True))
        images = [jets.euler(product, field) for field in equations.fields]
        if name == "enstrophy":  # off solutions, its multiplier has terms in u_x + v_y as well
            images = [jets.on_solutions(image, lines) for image in images]
        assert product != 0 and not any(images)


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("u_t + 6*u*u_x + u_xxx = 0", {"max_rank": 10}),
        ("u_t + 6*u*u_x + u_xxx = 0", {"max_rank": 2, "explicit": 1}),
        ("u_t + u*u_x + u^2*u_x + u_3x = 0", {"max_rank": 6}),
        ("u_t + u^(1/2)*u_x + u_3x = 0", {"max_rank": 10}),
        ("u_t = u_xx + u*u_x", box(3, 2, 1)),
        ("u_tt = u_xx + (u^2)_xx + u_4x", {"max_rank": 6}),
        ("u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0", {"max_rank": 8}),
        ("u_t + 3*v*v_x = 0; v_t + 2*u*v_x + a*u_x*v + 2*v_3x = 0", {"max_rank": 6}),
        ("I*u_t + u_xx + u_yy + u^2*conj(u) = 0", {"max_rank": 4}),
        ("u_t + u*u_x + u_3x + u_x2y = 0", {"max_rank": 6, "explicit": 1}),
        ("u_tt = u_xx + u_yy", box(2, 1)),
        ("u_xt = sin(u)", {"max_rank": 6}),
        ("u_xt = exp(u) - exp(-2*u)", {"max_rank": 6}),
    ],
)
def test_multipliers_and_undetermined_coefficients_agree(text, bounds):
    equations = conslaw.parse(text)
    first, second = (equations.laws(strategy=s, **bounds) for s in ("multipliers", "undetermined"))
    assert first.complete and len(first) > 0
    assert set(map(repr, first)) == set(map(repr, second))


@pytest.fixture(scope="module")
def family():
    equations = conslaw.parse("u_t + a*u_x + b*u*u_x + u_3x - u_xxt = e*u_x*u_xx + c*u*u_3x")
    return equations, equations.laws(**box(3, 1))


def test_the_b_family_singles_out_camassa_holm_and_degasperis_procesi():
    cases = {str(c): laws for c, laws in conslaw.parse(B_FAMILY).laws(**box(3, 1)).cases.items()}
    assert cases.keys() == {"all values", "b = 2", "b = 3"}
    assert_same_span(cases["b = 2"], ["u", "u^2 + u_x^2", "u^3 + u*u_x^2"])
    assert_same_span(cases["b = 3"], ["u", "u^3"])


@pytest.mark.parametrize(
    "values", [(1, 1, 1, 1), (1, 2, 1, 2), (2, 5, 1, 2), (2, 5, 1, 3), (-1, 1, 1, 3), (-1, 1, 1, 2)]
)
def test_the_cases_give_what_a_search_at_those_values_gives(values, family):
    equations, general = family
    point = dict(zip("abce", values, strict=True))

    def at(term):
        return term.substitute({}, partial(substitute, values=point))

    held = [
        at(law.density)
        for law in general
        if not any(map(at, law.conditions)) and all(map(at, law.nonzero))
    ]
    direct = [law.density for law in equations.at(**point).laws(**box(3, 1))]
    assert dimension(held) == dimension([*held, *direct]) == len(direct)


def test_a_density_holds_a_time_derivative_only_if_it_needs_one():
    laws = conslaw.parse(CAMASSA_HOLM).laws(max_rank=8)
    timed = [any(jet.times("t") for jet in law.density.jets()) for law in laws]
    assert [(law.rank, t) for law, t in zip(laws, timed, strict=True)] == [
        (1, False), (4, False), (5, False), (8, True),
    ]  # fmt: skip


def test_one_rank_gives_only_the_laws_of_that_rank():
    equations = conslaw.parse(BBM)
    assert [law.density for law in equations.laws(rank=3)] == [equations.term("u^3 + 3*u^2")]


def test_the_answer_states_the_class_of_multipliers_and_claims_no_more():
    answer = conslaw.parse(BBM).laws(**box(3, 1))
    assert not answer.complete and {entry.status for entry in answer.coverage} == {"class"}
    assert "multiplier of degree at most 3 and order at most 2" in answer.searched


def test_constraints_are_mentioned_and_not_listed():
    answer = json.loads(conslaw.parse(KP).laws(**box(1, 1)).format("json"))
    assert [law["density"] for law in answer["laws"]] == ["u"]
    assert any("in space alone: 1; y." in remark for remark in answer["remarks"])


@pytest.mark.parametrize(
    ("text", "option"), [(BBM, "--max-rank"), ("u_xt + u_x^2*u_xx = sin(u)", "--max-degree")]
)
def test_a_search_without_bounds_says_how_to_go_further(text, option):
    answer = conslaw.parse(text).laws()
    assert len(answer) > 0 and option in answer.remarks[-1]


@pytest.mark.parametrize(
    ("text", "options", "error", "message"),
    [
        (BBM, {"max_shift": 2}, InputError, "for lattices"),
        (BBM, {"max_degree": 2}, InputError, "--max-order"),
        (BBM, box(40, 40), LimitError, "--no-limits"),
        (KP, {"max_rank": 500}, LimitError, "--no-limits"),
        (KP, box(1, 10**6), LimitError, "--no-limits"),
        (BBM, box(10**8, 0), LimitError, "--no-limits"),
        ("u_xt + u_xx = sin(u)", {"max_rank": 4}, UnsupportedError, "weight 0"),
        ("u' = u*(u[n+1] - u[n-1])", {"strategy": "multipliers"}, UnsupportedError, "lattice"),
    ],
)
def test_what_cannot_be_searched_is_refused(text, options, error, message):
    with pytest.raises(error, match=message):
        conslaw.parse(text).laws(**options)
