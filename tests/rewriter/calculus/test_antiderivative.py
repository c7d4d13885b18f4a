import pytest
from hypothesis import given
from hypothesis import strategies as st
from numeric import read, vanishes

import conslaw
from conslaw.rewriter import Jet, partial_derivative
from conslaw.rewriter.calculus import antiderivative

term = conslaw.parse("u_t = v_x + a*u + b*v; v_t = k*u_x + p*v").term
U = Jet("u")

INTEGRABLE = """
    1/(1+u^3) 1/(1+u^2)^3 u/(1+u^4) 1/(u^2+v^2) 1/(u^2+a*u+b) 1/(u*(1+u^p))
    u^2*exp(k*u) exp(u)*sin(2*u) u^3*exp(-u^2) exp(1/u)/u^2 u*exp(u)/(1+u)^2 exp(sqrt(u))
    sin(u*v) sin(u)*exp(cos(u)) u/cos(u)^2 tan(u)^2 tanh(u)^3 tan(u)+tanh(u)+1/(1+u)
    1/cos(u) 1/cos(u)^3 1/sin(u) 1/cosh(k*u) 1/(2+sin(u)) 1/(1+sin(u)) 1/(3+a*cos(u))
    u^p*log(u) u*(1+u)^p log(u)^2 1/(u*log(u)) u*atan(u) atan(u)/(1+u^2) log(1+u^2)
    sqrt(1+u^2) 1/sqrt(1-u^2) u^2/(1+u^2)^(3/2) 1/(u*sqrt(1+u^2)) 1/((2+u)*sqrt(1+u^2))
    1/(u*sqrt(1+u)) sqrt(u)/(1+u) exp(u)*sqrt(1+exp(u)) sin(u)*sqrt(cos(u))
"""


@pytest.mark.parametrize("text", INTEGRABLE.split())
def test_sympy_differentiates_the_integral_back(text):
    assert vanishes(read(antiderivative(term(text), U)).diff("u") - read(text))


@pytest.mark.parametrize(
    "text",
    ["exp(u^2)", "exp(u)/u", "sqrt(1+u^3)", "sin(u)/(1+u)", "u*tan(u)", "log(u)/(1+u)", "1/log(u)"],
)
def test_an_integral_that_is_not_elementary_is_declined(text):
    assert antiderivative(term(text), U) is None


@pytest.mark.parametrize(
    ("text", "integral"),
    [
        ("1/cos(u)^2", "tan(u)"),
        ("1/cosh(u)^2", "tanh(u)"),
        ("1/cos(u)", "atanh(sin(u))"),
        ("1/cosh(u)", "atan(sinh(u))"),
        ("1/(1+sin(u))", "-cos(u)/(1+sin(u))"),
    ],
)
def test_the_constant_of_integration_leaves_the_real_form_of_the_tables(text, integral):
    assert antiderivative(term(text), U) == term(integral)


RATIONAL = st.builds(
    "({})/({})^{}".format,
    st.sampled_from(["1", "u", "u^3 - v", "a*u^2 + 1"]),
    st.sampled_from(["1", "u", "1 + u", "1 + u^2", "u - v"]),
    st.integers(1, 2),
)
FACTOR = st.sampled_from(["1", "exp(k*u)", "cos(u)", "sqrt(1 + u^2)", "u^p", "exp(u^2)", "u^(1/3)"])


@given(RATIONAL, FACTOR)
def test_the_derivative_of_a_fraction_times_a_function_is_integrated(rational, factor):
    original = term(f"{rational}*{factor}")
    integral = antiderivative(partial_derivative(original, U), U)
    assert vanishes(read(integral - original).diff("u"))
