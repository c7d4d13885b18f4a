from hypothesis import given
from hypothesis import strategies as st

from conslaw.grammar import read_term
from conslaw.rewriter import Jet
from conslaw.strategies.spectral.elimination import put, solve_differences

X, Y = Jet("X"), Jet("Y")
FACTORS = st.sampled_from(["1", "-1", "2", "u", "-u[n+1]", "1 + u", "u*u[n-1]"])
FUNCTIONS = st.sampled_from(["1", "u", "u[n-1]*u[n+1]", "u^2 - u[n+2]", "1/u", "u/(1 + u[n+1])"])


def term(text):
    return read_term(text, fields=["u", "X", "Y"])


def solves(solution, equations):
    return not solution.remainders and not any(put(e, solution.values) for e in equations)


@given(FACTORS, FACTORS, st.integers(1, 2), FUNCTIONS)
def test_an_equation_made_from_a_solution_is_solved(high, low, order, planted):
    left = term(f"({high})*X[n+{order}] + ({low})*X")
    equation = left - put(left, {X: term(planted)})
    assert solves(solve_differences([equation], [X]), [equation])


def test_a_gauge_factor_is_found_as_the_homogeneous_solution():
    solution = solve_differences([term("u*X[n+1] - u[n+2]*X")], [X])
    (constant,) = solution.constants
    assert (solution.values[X].substitute({constant: 1}) / term("u*u[n+1]")).as_constant()


def test_a_sum_that_needs_all_sites_leaves_a_remainder():
    assert solve_differences([term("X[n+1] - X - u")], [X]).remainders == [term("-u")]
    assert solve_differences([term("X[n+1] - X - 1")], [X]).remainders == [term("-1")]


def test_coupled_equations_are_solved_together():
    lefts = [term("X[n+1] - u*Y - X"), term("Y[n+1] + u*X - Y")]
    planted = {X: term("u[n-1]"), Y: term("u^2")}
    equations = [left - put(left, planted) for left in lefts]
    assert solve_differences(equations, [X, Y]).values == planted


def test_too_few_equations_leave_an_unknown_undetermined():
    assert solve_differences([term("X[n+1] - X + Y[n+1] + u*Y")], [X, Y]).undetermined
