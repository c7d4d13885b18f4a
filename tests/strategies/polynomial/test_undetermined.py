from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle
from sympy.functions.combinatorial.numbers import partition

import conslaw
from conslaw.strategies.polynomial.monomials import count_monomials, jet_sizes

KDV = "u_t = -6*u*u_x - u_3x"


@pytest.mark.parametrize(
    ("text", "max_rank", "ranks"),
    [
        (KDV, 12, "2 4 6 8 10 12"),
        ("u_t = -6*u^2*u_x - u_3x", 8, "1 2 4 6 8"),
        ("u_t = -u^4*u_x - u_3x", 5, "1/2 1 3"),
        ("u_t = -6*u*u_x - 6*u^2*u_x - u_3x", 6, "1 2 4 6"),
        ("u_t = u_2x - u*u_x", 7, "1"),
        ("u_t = u_2x + u - u^2", 8, ""),
        ("u_t = -u*u_x - u_3x + u_5x", 14, "4 8 12"),
        ("u_t = -45*u^2*u_x - 15*u_x*u_2x - 15*u*u_3x - u_5x", 14, "2 6 8 12 14"),
        ("u_t = -v_x; v_t = -u_x + 3*u*u_x + u_3x", 9, "2 3 5 6 8 9"),
        ("u_t = u_2x + 2*u^2*v; v_t = -v_2x - 2*v^2*u", 6, "2 3 4 5 6"),
    ],
)
def test_laws_come_at_the_known_ranks_and_hold_in_sympy(text, max_rank, ranks):
    answer, oracle = conslaw.parse(text).laws(max_rank=max_rank), Oracle(text)
    assert [law.rank for law in answer] == list(map(Fraction, ranks.split()))
    assert answer.complete
    assert all(map(oracle.holds, answer))
    assert oracle.dimension(law.density for law in answer) == len(answer)


@pytest.mark.parametrize(("rank", "terms"), [(22, 45), (40, 983)])
def test_kdv_densities_have_their_published_sizes(rank, terms):
    (law,) = conslaw.parse(KDV).laws(rank=rank)
    assert len(law.density) == terms


def test_a_density_has_no_denominators_and_no_common_factor():
    kdv = conslaw.parse("u_t + alpha*u*u_x + u_3x/2 = 0")
    assert kdv.laws(rank=6)[0].density == kdv.term("2*alpha*u^3 - 3*u_x^2")


def test_without_a_scaling_an_exact_rank_leaves_out_the_lower_laws():
    gardner = conslaw.parse("u_t = -6*u*u_x - 6*u^2*u_x - u_3x")
    assert [law.density for law in gardner.laws(rank=4)] == [gardner.term("2*u^3 + u^4 - u_x^2")]
    assert not gardner.laws(rank=3)


def test_explicit_coordinates_give_the_galilean_law():
    kdv = conslaw.parse(KDV)
    assert [law.density for law in kdv.laws(rank=1, explicit=1)] == [kdv.term("x*u - 3*t*u^2")]


def test_with_no_bound_the_first_few_come_with_the_way_to_go_on():
    answer = conslaw.parse(KDV).laws()
    assert [law.rank for law in answer] == [2, 4, 6, 8, 10]
    assert "--max-rank" in answer.remarks[-1]


def test_a_finely_divided_weight_loses_no_rank():
    answer = conslaw.parse("u_t = u_3x").laws(max_rank=3, max_degree=2, weights={"u": "501/1000"})
    assert [str(law.density) for law in answer] == ["u", "u^2"]
    assert answer.coverage[-1].scope == "rank 501/200"


def test_roots_count_in_a_search_by_rank_and_not_in_one_by_degree():
    schamel = conslaw.parse("u_t + sqrt(u)*u_x + u_3x = 0")
    assert schamel.laws(rank=10)[0].density == schamel.term("8*u^(5/2) - 15*u_x^2")
    assert len(schamel.laws(max_degree=3, max_order=1)) == 2


def test_none_is_a_statement():
    answer = conslaw.parse(KDV).laws(rank=7)
    assert "rank 7: no law (proved)" in answer.format()


def test_a_rank_that_no_monomial_has_is_a_mistake():
    with pytest.raises(conslaw.InputError, match="try rank 2 or 3"):
        conslaw.parse(KDV).laws(rank="5/2")


@pytest.mark.parametrize("text", [KDV, "u' = u*(u[n+1] - u[n-1])", "u_t = u*u_x + u_x2y + u_x2z"])
@pytest.mark.parametrize(
    "bounds",
    [
        {"rank": 1000},
        {"max_rank": 10**12},
        {"max_degree": 50, "max_order": 50},
        {"max_rank": 2, "explicit": 10**6},
    ],
)
def test_a_huge_search_is_refused_before_it_starts(text, bounds):
    with pytest.raises(conslaw.LimitError, match="--no-limits"):
        conslaw.parse(text).laws(**bounds)


def test_monomials_are_counted_as_partitions():
    assert count_monomials(jet_sizes([1], [1], 60), 60) == [partition(k) for k in range(61)]


PIECES = ["u_x", "u*u_x", "u^2*u_x", "u_2x", "u_3x", "u*u_3x", "u_x*u_2x", "u_x^2", "u", "u_5x"]
equations = st.dictionaries(st.sampled_from(PIECES), st.integers(-2, 3), min_size=1, max_size=3)


@settings(max_examples=15)
@given(equations)
def test_random_equations_have_as_many_laws_as_brute_force_finds(pieces):
    text = "u_t = u_3x + " + " + ".join(f"({c})*{piece}" for piece, c in pieces.items())
    answer, oracle = conslaw.parse(text).laws(max_degree=3, max_order=1), Oracle(text)
    assert all(map(oracle.holds, answer))
    assert oracle.dimension(law.density for law in answer) == len(answer) == oracle.count(3, 1)
