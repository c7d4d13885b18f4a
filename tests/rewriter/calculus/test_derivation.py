import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle

import conslaw
from conslaw.grammar import read_term
from conslaw.rewriter import Jet, partial_derivative, total_derivative


def polynomials(jets):
    factor = st.tuples(st.sampled_from(jets), st.sampled_from([1, 2, 3, -1]))
    monomial = st.tuples(st.fractions(-3, 3, max_denominator=3), st.lists(factor, max_size=4))
    return st.lists(monomial, min_size=1, max_size=4).map(
        lambda parts: " + ".join(
            "*".join([f"({c})", *(f"{jet}^({e})" for jet, e in factors)]) for c, factors in parts
        )
    )


@given(polynomials(["u", "u_x", "u_3x", "v", "v_2x"]))
def test_derivatives_of_a_pde_agree_with_sympy(text):
    system = "u_t = u*v_x/2 + u_3x; v_t = v^2 - u_x"
    equations, oracle = conslaw.parse(system), Oracle(system)
    term, formula = equations.term(text), oracle.read(text)
    assert oracle.read(total_derivative(term)) == oracle.step(formula)
    assert oracle.read(equations.system.derivative(term)) == oracle.rate(formula)
    slope = sympy.expand(formula.diff(oracle.jet("u", 1)))
    assert oracle.read(partial_derivative(term, Jet("u").along("x"))) == slope


@given(polynomials(["u[n]", "u[n-2]", "u[n+3]", "v[n]", "v[n+1]"]))
def test_the_time_derivative_on_a_lattice_agrees_with_sympy(text):
    system = "u_t = v[n-1] - v/3; v_t = v*(u - u[n+1])"
    equations, oracle = conslaw.parse(system), Oracle(system)
    rate = equations.system.derivative(equations.term(text))
    assert oracle.read(rate) == oracle.rate(oracle.read(text))


def test_a_long_sum_with_parameters_agrees_with_sympy():
    system = "u_t = (a/2 + u/b)*(u[n+1] - u[n-1])"
    equations, oracle = conslaw.parse(system), Oracle(system)
    text = "(a*u[n] + u[n+1]/(3*b) + u[n-1] + 2)^4"
    rate = equations.system.derivative(equations.term(text))
    assert oracle.read(rate) == oracle.rate(oracle.read(text))


@pytest.mark.parametrize(
    ("formula", "derivative"),
    [
        ("x^2*u", "2*x*u + x^2*u_x"),
        ("sin(u)", "u_x*cos(u)"),
        ("tan(u)", "u_x/cos(u)^2"),
        ("exp(k*u)", "k*u_x*exp(k*u)"),
        ("log(1 + u^2)", "2*u*u_x/(1 + u^2)"),
        ("atan(u)", "u_x/(1 + u^2)"),
        ("atanh(2*u)", "2*u_x/(1 - 4*u^2)"),
        ("sqrt(1 + u_x^2)", "u_x*u_2x/sqrt(1 + u_x^2)"),
        ("u^(5/2)", "5/2*u^(3/2)*u_x"),
        ("1/(1 + u)^2", "-2*u_x/(1 + u)^3"),
    ],
)
def test_the_chain_rule_holds(formula, derivative):
    assert total_derivative(read_term(formula, fields="u")) == read_term(derivative, fields="u")
