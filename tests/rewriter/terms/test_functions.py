import pytest
from hypothesis import given
from hypothesis import strategies as st
from numeric import read, vanishes

import conslaw
from conslaw.rewriter import Jet, Term, partial_derivative

term = conslaw.parse("u_t = v_x + a*u + b*v; v_t = k*u_x + p*v").term

ARGUMENTS = st.sampled_from(["u", "v", "2*u", "u/2", "k*u", "u - v", "u*v", "(k + 1)*u/3"])
FUNCTIONS = st.sampled_from(["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan"])
ATOMS = st.one_of(
    st.builds("{}({})".format, FUNCTIONS, ARGUMENTS),
    st.sampled_from(["u", "3", "u^p", "v^(1/3)", "sqrt(1 + u^2)", "log(u*v)", "1/(1 + u*v)"]),
)
FORMULAS = st.recursive(
    ATOMS,
    lambda inner: st.builds("({}) {} ({})".format, inner, st.sampled_from("+-*"), inner),
    max_leaves=3,
)


@given(FORMULAS)
def test_a_formula_and_its_derivative_keep_their_values(text):
    assert vanishes(read(term(text)) - read(text))
    assert vanishes(read(partial_derivative(term(text), Jet("u"))) - read(text).diff("u"))


@given(FORMULAS, st.sampled_from(["v", "u/2", "u*v", "v^2"]))
def test_substitution_agrees_with_sympy(text, value):
    image = term(text).substitute({Jet("u"): term(value)})
    assert vanishes(read(image) - read(text).subs("u", read(value)))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sin(u)^2 + cos(u)^2", "1"),
        ("cosh(k*u)^2 - sinh(k*u)^2", "1"),
        ("sin(u + v)", "sin(u)*cos(v) + cos(u)*sin(v)"),
        ("cos(3*u)", "4*cos(u)^3 - 3*cos(u)"),
        ("1 + tan(u)^2", "1/cos(u)^2"),
        ("2*sin(u/2)^2", "1 - cos(u)"),
        ("exp(k*u)*exp(u)", "exp((k + 1)*u)"),
        ("exp(I*u)", "cos(u) + I*sin(u)"),
        ("u^p*u^2", "u^(p + 2)"),
        ("exp(2*log(1 + u))", "(1 + u)^2"),
        ("log(u^2*exp(v))", "2*log(u) + v"),
        ("log(1 - u^2)", "log(1 - u) + log(1 + u)"),
        ("sqrt(4*u^3)", "2*u^(3/2)"),
        ("sqrt((1 + u^2)^3)", "(1 + u^2)^(3/2)"),
        ("sqrt(1/(1 - u^2))", "1/sqrt(1 - u^2)"),
        ("atan(-u)", "-atan(u)"),
        ("atanh(-sin(u))", "-atanh(sin(u))"),
    ],
)
def test_an_identity_holds_in_the_canonical_form(left, right):
    assert term(left) == term(right)


def test_the_conjugate_of_a_real_function_is_itself():
    assert term("tan(u)*exp(v)").conjugate("uv") == term("tan(u)*exp(v)")
    assert term("exp(I*u)").conjugate("uv") == term("exp(-I*u)")


def test_the_logarithm_of_zero_is_refused():
    with pytest.raises(conslaw.InputError, match=r"log\(0\)"):
        term("log(u)").substitute({Jet("u"): 0})


def test_a_cube_root_of_a_number_is_refused_unless_it_is_rational():
    assert term("(8*u)^(1/3)") == term("2*u^(1/3)")
    with pytest.raises(conslaw.UnsupportedError, match="parameter"):
        Term.constant(2) ** term("1/3")
