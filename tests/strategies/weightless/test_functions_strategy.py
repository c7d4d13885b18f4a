import pytest
from numeric import NumericOracle

import conslaw

ZERO = {"weights": {"u": 0}}
SINE_GORDON = "u_t = v; v_t = u_2x + sin(u)"
# The stereographic Heisenberg chain, with v for the conjugate of u.
HEISENBERG = "u_t = u_2x - 2*v*u_x^2/(1 + u*v); v_t = -v_2x + 2*u*v_x^2/(1 + u*v)"


def laws(text, **options):
    return conslaw.parse(text).laws(strategy="functions", **options)


@pytest.mark.parametrize(
    ("text", "options", "known"),
    [
        ("u_t = u_2x + u_x^2/2", {"max_rank": 4}, ["exp(u/2)"]),
        ("u_t = u^3*u_3x", {"max_rank": 2, **ZERO}, ["1/u", "1/u^2", "u_x^2/u"]),
        ("u_t = u_3x + u_x^3/2", {"max_rank": 2}, ["cos(u)", "sin(u)", "u_x^2"]),
        (SINE_GORDON, {"max_rank": 3}, ["v*u_x", "v^2 + u_x^2 + 2*cos(u)"]),
        (
            SINE_GORDON,
            {"rank": 1, "explicit": 1},
            ["2*t*v*u_x + x*(v^2 + u_x^2 + 2*cos(u))"],
        ),
        (SINE_GORDON, {"max_order": 1}, ["v*u_x", "v^2 + u_x^2 + 2*cos(u)"]),
        (
            "u_t = v; v_t = u_2x + tan(u) + exp(u)",
            {"max_rank": 4},
            ["v*u_x", "v^2 + u_x^2 + 2*log(cos(u)) - 2*exp(u)"],
        ),
        (
            "u_t = u_3x - u_x^3/8 + (exp(u) + exp(-u))*u_x",
            {"max_rank": 2},
            ["exp(u/2)", "exp(-u/2)", "3*u_x^2 - 16*cosh(u)"],
        ),
        (
            "u_t = u_2x + u_x^2 + v_x^2; v_t = v_2x + 2*u_x*v_x",
            {"max_rank": 2},
            ["exp(u + v)", "exp(u - v)"],
        ),
        (
            HEISENBERG,
            {"max_rank": 2},
            [*(f"{top}/(1 + u*v)" for top in ("1", "u", "v", "v*u_x")), "u_x*v_x/(1 + u*v)^2"],
        ),
        (
            "u_t = u_3x - 3/2*u_2x^2/u_x + (u^3 + 1)/u_x",
            {"max_order": 2},
            ["(3*u_2x^2 + 2*u^3 + 2)/u_x^2"],
        ),
        (
            "u_t = u_3x - 3/2*u_2x^2/u_x",
            {"max_order": 2},
            ["1/u_x", "u/u_x", "u^2/u_x", "u_2x^2/u_x^2"],
        ),
    ],
)
def test_the_laws_hold_and_span_just_the_known_ones(text, options, known):
    answer, oracle = laws(text, **options), NumericOracle(text)
    found = [law.density for law in answer]
    assert answer.complete
    assert sum(coverage.count for coverage in answer.coverage) == len(known)
    assert all(map(oracle.holds, answer))
    assert oracle.dimension(found) == oracle.dimension([*found, *known]) == len(known) == len(found)


@pytest.mark.parametrize("change", ["exp(u)", "1/u", "tan(u)", "u + u^3", "sqrt(1 + u^2)"])
def test_a_change_of_the_field_keeps_the_ranks_of_kdv(change):
    w = f"({change})"
    answer = laws(f"{w}_t = {w}*{w}_x + {w}_xxx", max_rank=2, **ZERO)
    assert answer.complete
    assert [law.rank for law in answer] == [0, 0, 2]


def test_without_weightless_fields_it_agrees_with_the_polynomial_method():
    kdv = conslaw.parse("u_t = a*u*u_x + u_3x + b*u^2*u_x")
    ours, theirs = kdv.laws(max_rank=6, strategy="functions"), kdv.laws(max_rank=6)
    assert [law.rank for law in ours] == [law.rank for law in theirs]


@pytest.mark.parametrize(
    ("text", "top", "points"),
    [
        ("u_t = u^p*u_x + u_3x", 4, [{"p": p} for p in ("5", "2", "-1", "-2")]),
        ("u_t = (1 + u)^p*u_x + u_3x", 4, [{"p": p} for p in ("2", "-1")]),
        (
            "u_t = u_3x + 3*a*u_x*u_2x + b*u_x^3",
            2,
            [{"a": 1, "b": b} for b in ("5", "1", "9/8", "-1")],
        ),
        (
            "u_t = v; v_t = u_2x + exp(u) + exp(k*u)",
            4,
            [{"k": k} for k in ("3", "-1")],
        ),
    ],
)
def test_the_cases_give_at_special_values_what_a_search_there_does(text, top, points):
    answer = laws(text, max_rank=top)
    for point in points:
        oracle = NumericOracle(text, **point)
        there = [law for law in answer if oracle.applies(law)]
        direct = conslaw.parse(text).at(**point).laws(strategy="functions", max_rank=top, **ZERO)
        assert all(map(oracle.holds, there))
        assert oracle.dimension([law.density for law in there]) == len(direct)


def test_an_arbitrary_function_is_shown_with_its_simplest_members():
    answer = laws("u_t = u*u_x", rank=0, **ZERO)
    (coverage,) = answer.coverage
    assert [str(law.density) for law in answer] == ["u", "u^2", "u^3"]
    assert (coverage.status, coverage.data["density"]) == ("partial", "h1(u)")
    assert (coverage.data["equations"], coverage.data["dimension"]) == ([], None)


def test_an_equation_without_elementary_solutions_is_shown():
    answer = laws("u_t = u_2x + u*u_x^2", max_rank=2)
    assert [c.status for c in answer.coverage] == ["partial", "complete", "complete"]
    assert answer.coverage[0].data["equations"] == ["h1''(u) - u*h1'(u) = 0"]
    assert answer.coverage[0].data["dimension"] == 2


def test_shallow_water_gives_its_wave_equation_and_its_physical_laws():
    text = "u_t = -u*u_x - v_x; v_t = -u*v_x - v*u_x"
    answer = laws(text, rank=0, weights={"u": 0, "v": 0})
    found = [law.density for law in answer]
    assert not answer.complete
    assert len(answer.coverage[0].data["equations"]) == 1
    assert NumericOracle(text).dimension([*found, "u", "v", "u*v", "v*u^2 + v^2"]) == len(found)


def test_a_real_equation_gets_real_densities():
    assert [str(law.density) for law in laws("u_t = u_3x + u_x^3/2", rank=0)] == [
        "cos(u)",
        "sin(u)",
    ]
    for force in ("tan(u)", "1/sin(u) + 1/cos(u)^2", "1/(1 + sin(u))"):
        answer = laws(f"u_tt = u_xx + {force}", rank=2)
        assert len(answer) == 2
        assert not any("I" in f"{law.density}{law.flux}" for law in answer)


def test_sine_gordon_in_the_plane_has_energy_momenta_and_the_lorentz_group():
    answer = laws("u_tt = u_xx + u_yy + sin(u)", max_rank=2, explicit=1)
    assert [law.rank for law in answer] == [1, 1, 1, 2, 2, 2]


def test_bounds_on_order_and_degree_narrow_a_search_by_rank():
    assert len(laws(SINE_GORDON, max_rank=4)) == 4
    assert len(laws(SINE_GORDON, max_rank=4, max_order=1)) == 2
    assert len(laws(SINE_GORDON, max_rank=4, max_degree=2)) == 2


def test_the_search_by_order_finds_the_second_pair_of_laws_of_sine_gordon():
    answer = laws("u_tt = u_xx + sin(u)", max_order=2)
    assert answer.complete
    assert [coverage.count for coverage in answer.coverage] == [0, 2, 2]


def test_without_a_bound_it_says_how_to_go_on():
    assert any("--max-rank" in remark for remark in laws(SINE_GORDON).remarks)
    assert any("--max-order" in remark for remark in laws("u_t = u^3*u_3x").remarks)


@pytest.mark.parametrize(
    ("text", "options", "error", "cause"),
    [
        ("u_xt = sin(u)", {}, conslaw.UnsupportedError, "pure time derivatives"),
        (SINE_GORDON, {"max_shift": 1}, conslaw.InputError, "lattices"),
        (SINE_GORDON, {"max_degree": 2}, conslaw.InputError, "--max-order"),
        (SINE_GORDON, {"rank": "1/2"}, conslaw.InputError, "try 0 or 1"),
        (SINE_GORDON, {"rank": 60}, conslaw.LimitError, "--no-limits"),
        (SINE_GORDON, {"max_order": 10**6}, conslaw.LimitError, "--no-limits"),
    ],
)
def test_what_it_cannot_search_is_refused(text, options, error, cause):
    with pytest.raises(error, match=cause):
        laws(text, **options)
