"""Terms print as a person would write them, and read back as the same term in every syntax."""

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from conslaw.grammar import (
    NO_LIMITS,
    SYNTAXES,
    format_coefficient,
    format_equations,
    format_term,
    read_system,
    read_term,
    wrap,
)
from conslaw.rewriter import InputError, Term, parameter

PDE = read_system("u_t = a*u_xy + alpha*conj(u); v_t = v_x + c1*u").system
LATTICE = read_system("u' = a*u[n+1] + alpha*conj(u); v' = c1*u").system


def term(text):
    return read_term(text, fields=["u", "v", "q"])


@pytest.mark.parametrize(
    "text",
    [
        "0",
        "-1/2",
        "u - 1",
        "u^3 - u_x^2/2",
        "u*u_2x - u_x^2/2",
        "-u_xt - u_x2y",
        "u[n]*u[n+1]",
        "u_t[n+1] - n*u[n-1]",
        "(alpha - 1)*u^2",
        "3*u/alpha",
        "-3*a*(a + b)*u/(2*(b + 1))",
        "a - 1 + u",
        "I*u*conj(u_x)",
        "sqrt(a^2 - 4*b)*u",
        "u/sqrt(a^2 - 4*b)",
        "u^(5/2)",
        "u_x^2/sqrt(u)",
        "sqrt(1 + u_x^2)",
        "(1 + u_x^2)^(3/2)",
        "u_2x/(1 + u_x^2)^(3/2)",
        "exp(q[n] - q[n+1])",
        "exp(k*u)",
        "exp(I*u)",
        "u^p",
        "u^(p + 1)",
        "u_x*(1 + u)^p",
        "cos(u)",
        "u_x*sin(u - v)",
        "exp(v)*cos(u)",
        "cosh(2*u)",
        "u_x*sinh(u)",
        "exp(-u) + 2*exp(u)",
        "tan(u)",
        "tanh(u)",
        "1/cos(u)",
        "1/sin(u)",
        "1/cosh(u)^2",
        "1/(5 + 4*cos(u))",
        "1/(1 + exp(u))",
        "log(cos(u))",
        "log(sin(u))",
        "log(tan(u))",
        "cos(sin(u))",
        "1/(1 + cos(u))",
        "1/(1 - cos(u - v))",
        "1/cos(u/2)",
        "sqrt(cos(u))",
        "log(1 + u)^2",
        "atan(u)",
        "atanh(h*(a + 2*b*u)/sqrt(a^2*h^2 - 4*b))",
        "1/(1 + u^2)",
        "1/(u*(1 + u)^2)",
        "u^3 + 1/(1 + u)",
        "u_x^2 + v/(1 + u)",
        "log(u) + 1/(u + v)",
    ],
)
def test_a_tidy_formula_prints_as_it_was_written(text):
    assert format_term(term(text)) == text


@pytest.mark.parametrize(
    ("text", "latex", "mathematica", "maple"),
    [
        (
            "alpha*u_2x^2/2",
            r"\frac{\alpha u_{2x}^{2}}{2}",
            "alpha*D[u[x, t], {x, 2}]^2/2",
            "alpha*diff(u(x, t), x$2)^2/2",
        ),
        (
            "conj(u_t[n-1])",
            r"\dot{\bar{u}}_{n-1}",
            "Conjugate[D[u[n-1][t], t]]",
            "conjugate(diff(u(n-1, t), t))",
        ),
        (
            "log(u_y)",
            r"\log\left(u_{y}\right)",
            "Log[D[u[x, y, t], y]]",
            "ln(diff(u(x, y, t), y))",
        ),
    ],
)
def test_other_syntaxes_use_their_own_notation(text, latex, mathematica, maple):
    assert [format_term(term(text), s) for s in SYNTAXES[1:]] == [latex, mathematica, maple]


def test_on_a_lattice_every_field_shows_its_site():
    assert format_term(term("u^2"), system=LATTICE) == "u[n]^2"


def test_a_coefficient_prints_as_a_sum_when_it_has_no_denominator():
    a = parameter("alpha")
    assert format_coefficient(2 * a**2 - 4, "latex") == r"2 \alpha^{2} - 4"


def test_an_unknown_syntax_is_refused():
    with pytest.raises(InputError, match="plain, latex"):
        format_term(term("u"), "fortran")


def formulas(leaves, functions):
    def grown(inner):
        return st.one_of(
            st.builds("({} {} {})".format, inner, st.sampled_from("++-**/"), inner),
            st.builds("({})^({})".format, inner, st.sampled_from(["2", "-1", "1/2", "-3/2", "a"])),
            st.builds("{}({})".format, st.sampled_from(functions), inner),
        )

    return st.recursive(st.sampled_from(leaves), grown, max_leaves=5)


def read_or_skip(text, system):
    try:
        return read_term(text, system)
    except InputError:
        assume(False)


FUNCTIONS = ["exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "atanh"]
COMMON = ["u", "v", "2", "3/2", "a", "alpha", "c1", "t", "I", "conj(u)"]


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    ("system", "leaves"),
    [(PDE, ["u_x", "v_2xy", "u_t", "x"]), (LATTICE, ["u[n+1]", "v[n-2]", "u_t[n+1]", "n"])],
    ids=["pde", "lattice"],
)
@given(data=st.data())
def test_printing_and_reading_give_the_same_term(syntax, system, leaves, data):
    value = read_or_skip(data.draw(formulas(COMMON + leaves, FUNCTIONS)), system)
    text = wrap(format_term(value, syntax, system), 60)
    assert read_term(text, system, limits=NO_LIMITS) == value


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("system", [PDE, LATTICE], ids=["pde", "lattice"])
def test_printed_equations_give_the_same_system(syntax, system):
    assert read_system("\n".join(format_equations(system, syntax))).system == system


def sympy_value(text):
    point = {"u": "0.37", "v": "0.21", "u_x": "0.53", "a": "0.83"}
    names = {name: sympy.Float(value, 40) for name, value in point.items()}
    return complex(sympy.sympify(text, names).evalf(30))


@given(formulas(["u", "v", "u_x", "2", "a"], ["exp", "sin", "cos", "tan", "sinh", "tanh"]))
def test_sympy_finds_the_printed_value_equal_to_the_typed_one(text):
    assume("1/2" not in text and "3/2" not in text and "^(a)" not in text)
    printed = format_term(read_or_skip(text, PDE))
    assert "I" not in printed
    assert sympy_value(printed) == pytest.approx(sympy_value(text))


@pytest.mark.parametrize("system", [PDE, LATTICE], ids=["pde", "lattice"])
@pytest.mark.parametrize("factor", ["1", "-1/6", "(a - 1)/alpha", "1/(2 + v)", "cos(u)/v"])
def test_a_long_result_reads_back(system, factor):
    leaves = ["u[n+1]", "v[n-2]", "u[n+3]"] if system.lattice else ["u_x", "v_2xy", "u_3x"]
    value = read_term(f"(1 - u + 2*{' - '.join(leaves)})^8*({factor})", system)
    text = format_term(value, system=system)
    assert len(text) > 4000
    assert read_term(text, system) == value
    assert read_term(wrap(text, 80), system) == value


def test_a_mistake_in_a_long_result_is_pointed_at():
    text = " + ".join(f"{k}*u^2*u_x" for k in range(1, 600))
    with pytest.raises(InputError, match=f"column {len(text) + 6}"):
        read_term(text + " + u/0")


def test_a_term_shows_itself_in_plain_syntax_and_in_latex():
    assert isinstance(value := term("u^2/2"), Term)
    assert repr(value) == "u^2/2"
    assert r"\frac{u^{2}}{2}" in value._repr_latex_()


@given(st.integers(24, 90))
def test_wrapping_keeps_the_width_and_changes_white_space_only(width):
    text = format_term(term("((a + b + c)^3*u - u_x/(1 + u) + v)^2"))
    lines = wrap(text, width, 2).splitlines()
    assert " ".join(line.strip() for line in lines) == text
    assert all(len(line) <= width or " + " not in line[3:] for line in lines)
