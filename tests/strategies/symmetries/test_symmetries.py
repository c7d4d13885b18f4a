from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
import sympy
from oracle import Oracle, matrix_rank

import conslaw
from conslaw.strategies.symmetries import Symmetry

KDV = "u_t = -6*u*u_x - u_3x"
BURGERS = "u_t = u_2x + 2*u*u_x"
VOLTERRA = "u_t = u*(u[n+1] - u[n-1])"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
FIFTH = "u_t = -a*u^2*u_x - b*u_x*u_2x - c*u*u_3x - u_5x"
ABLOWITZ_LADIK = (
    "u_t = u[n+1] - 2*u + u[n-1] + u*v*(u[n+1] + u[n-1]);"
    "v_t = -v[n+1] + 2*v - v[n-1] - u*v*(v[n+1] + v[n-1])"
)


def commutator(oracle, flow):
    """The bracket of a flow with the equations, as a dict from (field, monomial) to a number."""
    found = {}
    for field, right in oracle.flows.items():
        moved = sum(right.diff(s) * oracle.step(flow[f], k) for s, f, k in oracle.jets(right))
        terms = sympy.expand(oracle.rate(flow[field]) - moved).as_coefficients_dict()
        found.update({(field, monomial): c for monomial, c in terms.items() if c})
    return found


def commutes(oracle, symmetry):
    return not commutator(oracle, {f: oracle.read(q) for f, q in symmetry.characteristic.items()})


def brute_force(oracle, degree, indices):
    jets = [oracle.jet(field, k) for field in oracle.fields for k in indices]
    zero = dict.fromkeys(oracle.fields, sympy.S.Zero)
    images = [
        commutator(oracle, {**zero, field: sympy.Mul(*factors)})
        for field in oracle.fields
        for size in range(degree + 1)
        for factors in combinations_with_replacement(jets, size)
    ]
    return len(images) - matrix_rank(images)


def ranks(text, **options):
    return [symmetry.rank for symmetry in conslaw.parse(text).symmetries(**options)]


def is_among(text, formula, **options):
    """Whether a multiple of a formula is the first component of some result."""
    equations = conslaw.parse(text)
    firsts = (s.characteristic[equations.fields[0]] for s in equations.symmetries(**options))
    return any((first / equations.term(formula)).as_constant() for first in firsts)


@pytest.mark.parametrize(
    ("text", "top", "expected"),
    [
        (KDV, 9, "3 5 7 9"),
        ("u_t = -5*u^2*u_x - 5*u_x*u_2x - 5*u*u_3x - u_5x", 11, "3 7 9"),
        ("u_t = u*u_x + u_4x", 11, "4 7"),
        ("u_t = 3*u*u_x + u_3x/2 + 2*v*v_x; v_t = -3*u*v_x - v_3x", 7, "3 5 7"),
        (VOLTERRA, 4, "2 3 4"),
        (TODA, 4, "0 2 3 4"),
        ("u_t = u*(u[n+1] + u[n+2] - u[n-1] - u[n-2])", 3, "2 3"),
        ("u_t = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])", "5/2", "3/2 5/2"),
        ("u_t = u*(u[n+1] - u[n-1]) + v[n-1] - v; v_t = v*(u[n+2] - u[n-1])", 3, "2 3"),
        (ABLOWITZ_LADIK, "5/2", "1/2 3/2 3/2 5/2 5/2"),
    ],
)
def test_known_hierarchies_are_found_and_commute(text, top, expected):
    answer = conslaw.parse(text).symmetries(max_rank=top)
    assert [symmetry.rank for symmetry in answer] == list(map(Fraction, expected.split()))
    assert all(commutes(Oracle(text), symmetry) for symmetry in answer)


@pytest.mark.parametrize(
    ("text", "degree", "order"),
    [(BURGERS, 3, 3), ("u_t = u_2x + u - u^2", 2, 2), (TODA, 2, 1), ("u_t = u*u[n+1] - u^2", 3, 2)],
)
def test_a_search_by_degree_finds_as_many_as_brute_force(text, degree, order):
    oracle = Oracle(text)
    indices = range(-order * oracle.lattice, order + 1)
    answer = conslaw.parse(text).symmetries(max_degree=degree, max_order=order)
    assert answer.complete
    assert len(answer) == brute_force(oracle, degree, indices)


def test_the_fifth_order_family_has_three_integrable_cases():
    answer = conslaw.parse(FIFTH).symmetries(rank=9)
    for (a, b, c), count in {(30, 20, 10): 1, (5, 5, 5): 1, (20, 25, 10): 1, (2, 6, 3): 0}.items():
        oracle = Oracle(FIFTH, a=a, b=b, c=c)
        assert sum(map(oracle.applies, answer)) == count
    assert len(answer) == 3


def test_a_symbolic_exponent_splits_into_kdv_and_modified_kdv():
    answer = conslaw.parse("u_t + u^p*u_x + u_3x = 0").symmetries(rank=5)
    assert [str(symmetry.case) for symmetry in answer] == ["p = 1", "p = 2"]


def test_coordinates_give_the_galilean_the_scaling_and_a_master_symmetry():
    assert is_among(KDV, "1 - 6*t*u_x", rank=0, explicit=1)
    assert is_among(KDV, "2*u + x*u_x - 3*t*(6*u*u_x + u_3x)", rank=2, explicit=1)
    master = conslaw.parse(VOLTERRA).symmetries(rank=2, explicit=1)
    assert ["n*u[n]*u[n+1]" in str(symmetry) for symmetry in master] == [False, True]


def test_the_heat_equation_has_its_six_point_symmetries_and_three_polynomial_solutions():
    assert len(ranks("u_t = u_2x", max_degree=1, max_order=2, explicit=2)) == 9


def test_a_complex_equation_gets_flows_that_keep_the_conjugate_conjugate():
    answer = conslaw.parse("I*u_t + u_xx + 2*|u|^2*u = 0").symmetries(max_rank=4)
    assert [symmetry.rank for symmetry in answer] == [1, 2, 3, 4]
    assert all(s.characteristic["u"].conjugate() == s.characteristic["conj(u)"] for s in answer)


def test_sine_gordon_has_real_symmetries_in_both_coordinates():
    assert is_among("u_xt = sin(u)", "u_3x + u_x^3/2", rank=3)
    assert is_among("u_xt = sin(u)", "x*u_x - t*u_t", rank=0, explicit=1)
    answer = conslaw.parse("u_tt = u_xx + sin(u)").symmetries(rank=3)
    assert len(answer) == 2
    assert all("cos(u)" in str(s) and "I" not in str(s) for s in answer)
    assert [entry.status for entry in answer.coverage] == ["class"]


def test_denominators_of_the_equation_may_occur_in_a_symmetry():
    fifth = "u_5x - 5*u_2x*u_4x/u_x - 5*u_3x^2/(2*u_x) + 25*u_2x^2*u_3x/(2*u_x^2)"
    assert is_among("u_t = u_3x - 3*u_2x^2/(2*u_x)", fifth + " - 45*u_2x^4/(8*u_x^3)", rank=6)


def test_a_rational_lattice_has_its_second_flow_at_a_lower_rank():
    second = "(1/(u[n+2] - u) + 1/(u - u[n-2]))/(u[n+1] - u[n-1])^2"
    assert is_among("u_t = 1/(u[n+1] - u[n-1])", second, max_rank=-1, max_shift=2)


def test_equations_in_two_dimensions_and_with_mixed_derivatives_have_their_point_symmetries():
    assert ranks("u_t + u*u_x + u_3x + u_x2y = 0", max_rank=5, explicit=1) == [0, 2, 3, 3, 5]
    assert is_among("(u_t + 6*u*u_x + u_3x)_x + 3*u_yy = 0", "y*u_x - 6*t*u_y", rank=1, explicit=1)


def test_each_symmetry_of_an_equation_without_scaling_appears_once():
    assert ranks("u_t + 6*a*u*u_x + 6*b*u^2*u_x + u_3x = 0", max_rank=6) == [2, 4, 6]


def test_a_lattice_answer_says_which_sites_it_searched():
    chosen = conslaw.parse(VOLTERRA).symmetries(rank=3)
    assert not chosen.complete
    assert "sites n-2 to n+2" in chosen.coverage[0].detail
    narrow = conslaw.parse(VOLTERRA).symmetries(rank=3, max_shift=1)
    assert (len(narrow), narrow.complete) == (0, True)


def test_an_order_alone_or_no_bound_finds_the_first_members():
    assert ranks(KDV, max_order=5) == [3, 5, 7]
    assert ranks(VOLTERRA, max_shift=2) == [2, 3]
    assert ranks(KDV) == [3, 5, 7, 9, 11]


def test_two_processes_give_the_same_answer():
    toda = conslaw.parse(TODA)
    assert str(toda.symmetries(max_rank=3, jobs=2)) == str(toda.symmetries(max_rank=3))


@pytest.mark.parametrize(
    ("text", "options", "error", "message"),
    [
        (KDV, {"rank": 1}, conslaw.InputError, "try rank 0 or 2"),
        (KDV, {"max_shift": 1}, conslaw.InputError, "for lattices"),
        (KDV, {"max_degree": 2}, conslaw.InputError, "second bound"),
        (KDV, {"rank": 10**9}, conslaw.LimitError, "--no-limits"),
        (KDV, {"max_degree": 50, "max_order": 50}, conslaw.LimitError, "--no-limits"),
        (KDV, {"rank": 3, "explicit": 10**6}, conslaw.LimitError, "--explicit"),
        (VOLTERRA, {"rank": 10**6}, conslaw.LimitError, "--no-limits"),
    ],
)
def test_bad_bounds_are_refused_with_the_mend(text, options, error, message):
    with pytest.raises(error, match=message):
        conslaw.parse(text).symmetries(**options)


def test_a_false_symmetry_fails_its_proof():
    kdv = conslaw.parse(KDV)
    with pytest.raises(conslaw.ProofError):
        Symmetry({"u": kdv.term("u_3x")}).proved(kdv.system)


def test_a_verdict_shows_the_remainder_and_the_parameters_that_remove_it():
    equations = conslaw.parse("u_t + a*u*u_x + u_3x = 0")
    verdict = equations.verify_symmetry("1 - 6*t*u_x")
    assert not verdict
    assert verdict.remainder == {"u": equations.term("(a - 6)*u_x")}
    assert list(map(str, verdict.cases)) == ["a = 6"]
    assert equations.verify_symmetry("u_t")


def test_a_verdict_needs_every_field_but_the_conjugates():
    assert conslaw.parse("I*u_t + u_xx + |u|^2*u = 0").verify_symmetry("I*u")
    with pytest.raises(conslaw.InputError, match="each field: u, v"):
        conslaw.parse(TODA).verify_symmetry("1")
