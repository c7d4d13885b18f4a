from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle

import conslaw

FIFTH_ORDER = "u_t = -a*u^2*u_x - b*u_x*u_2x - c*u*u_3x - u_5x"
DSW = "u_t = -3*v*v_x; v_t = -2*u*v_x - alpha*u_x*v - 2*v_3x"


def dimension_at(answer, text, **values):
    oracle = Oracle(text, **values)
    laws = [law for law in answer if oracle.applies(law)]
    assert all(map(oracle.holds, laws))
    return oracle.dimension(law.density for law in laws)


@pytest.fixture(scope="module")
def fifth_order():
    return conslaw.parse(FIFTH_ORDER).laws(max_rank=12)


@pytest.mark.parametrize(
    ("case", "ranks"),
    [
        pytest.param("a = 3*c^2/10, b = 2*c", [2, 4, 6, 8, 10, 12], id="Lax"),
        pytest.param("a = c^2/5, b = c", [2, 6, 8, 12], id="Sawada-Kotera"),
        pytest.param("a = c^2/5, b = 5*c/2", [2, 6, 8, 12], id="Kaup-Kupershmidt"),
        pytest.param("a = 2*c^2/9, b = 2*c", [2, 4, 8], id="Ito"),
    ],
)
def test_the_fifth_order_family_yields_the_named_equations(fifth_order, case, ranks):
    cases = {str(key): laws for key, laws in fifth_order.cases.items()}
    assert sorted({law.rank for law in cases[case]}) == ranks


def test_a_law_is_listed_once_in_its_widest_case(fifth_order):
    assert [str(law.case) for law in fifth_order if law.rank == 4] == ["b = 2*c"]


def test_a_condition_without_rational_solutions_is_kept():
    family = conslaw.parse("u_t = -u^2*u_x - 2*c*u_x*u_2x - c*u*u_3x - u_5x")
    (law,) = family.laws(rank=10)
    assert law.conditions == (family.term("3*c^2 - 10"),)
    assert Oracle("u_t = -u^2*u_x - 2*c*u_x*u_2x - c*u*u_3x - u_5x", c="sqrt(10/3)").holds(law)


@pytest.mark.parametrize(("alpha", "count"), [(5, 3), (2, 4), (1, 5), (-1, 3)])
def test_the_drinfeld_sokolov_wilson_cases_are_the_published_ones(alpha, count):
    assert dimension_at(conslaw.parse(DSW).laws(max_rank=10), DSW, alpha=alpha) == count


def test_generic_skips_the_cases_and_says_so():
    answer = conslaw.parse(FIFTH_ORDER).laws(max_rank=8, generic=True)
    assert [law.rank for law in answer] == [2]
    assert "special ones were not examined" in answer.format()


def test_allow_zero_looks_at_vanishing_parameters():
    family = conslaw.parse("u_t = u*u_x + u_3x + mu*u_2x")
    assert not family.laws(rank=4)
    assert [str(law.case) for law in family.laws(rank=4, allow_zero=True)] == ["mu = 0"]


def test_values_at_which_the_equations_are_undefined_are_no_case():
    answer = conslaw.parse("(a - 1)*u_t = u*u_x + (a - 2)*u_2x + u_3x").laws(max_rank=6)
    assert [str(case) for case in answer.cases] == ["all values", "a = 2"]


def test_too_many_cases_leave_named_branches_open():
    with pytest.warns(conslaw.IncompleteWarning, match="--max-cases"):
        answer = conslaw.parse(FIFTH_ORDER).laws(rank=8, max_cases=2)
    (left,) = [entry for entry in answer.coverage if entry.status == "open"]
    assert left.case.conditions
    assert not answer.complete


def families(pieces):
    coefficients = st.sampled_from(["a", "b", "(a - 1)", "(a + b)", "a*b", "(b - 2)", "1", "2"])
    parts = st.dictionaries(st.sampled_from(pieces), coefficients, min_size=2, max_size=3)
    return parts.map(lambda d: " + ".join(f"{c}*{piece}" for piece, c in d.items()))


def agrees_with_fixed_values(text, **bounds):
    family = conslaw.parse(text)
    answer = family.laws(allow_zero=True, **bounds)
    for point in product([-1, 0, 1, 2], repeat=len(family.parameters)):
        values = dict(zip(family.parameters, point, strict=True))
        fixed = family.at(**values).laws(**bounds)
        assert dimension_at(answer, text, **values) == len(fixed), values


@settings(max_examples=12)
@given(families(["u*u_x", "u^2*u_x", "u_x*u_2x", "u*u_3x", "u_2x", "u*u_2x", "u_x^2", "u_x^3"]))
def test_a_random_pde_family_agrees_with_runs_at_fixed_values(right):
    agrees_with_fixed_values(f"u_t = u_3x + {right}", max_degree=3, max_order=1)


@settings(max_examples=8)
@given(families(["u*u[n+1]", "u*u[n-1]", "u^2", "(u[n+1] - u[n-1])", "u[n+1]^2", "u[n-1]^2"]))
def test_a_random_lattice_family_agrees_with_runs_at_fixed_values(right):
    text = f"u_t = u*(u[n+1] - u[n-1]) + {right}"
    agrees_with_fixed_values(text, max_rank=3, weights={"u": 1}, strategy="undetermined")


def test_a_symbolic_power_of_a_sum_splits_into_the_kdv_and_gardner_equations():
    answer = conslaw.parse("u_t + (1 + u)^k*u_x + u_3x = 0").laws(max_degree=4, max_order=1)
    with_slope = [law for law in answer if "u_x" in str(law.density)]
    assert sorted(str(c) for law in with_slope for c in law.conditions) == ["k - 1", "k - 2"]


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("u_t = sqrt(1 + a*u + u^2)*(u[n+1] - u[n-1])", ["a + 2", "a - 2"]),
        ("u_t = sqrt(1 + a*u)*sqrt(1 + u)*(u[n+1] - u[n-1])", ["a - 1"]),
    ],
)
def test_a_lattice_is_the_volterra_lattice_where_its_branch_points_meet(text, conditions):
    wide = [law for law in conslaw.parse(text).laws(max_shift=1) if len(law.density.jets()) > 1]
    assert sorted(str(c) for law in wide for c in law.conditions) == conditions
