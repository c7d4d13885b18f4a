"""What could mean two things, or is wrong, gets a message with the cause and the mend."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conslaw.grammar import NO_LIMITS, Limits, ReadError, read_system, read_term
from conslaw.rewriter import ConslawError, InputError

QUESTIONS = [
    ("u_t + u*ux = 0", "did you mean u_x"),
    ("ut + 6*u*ux + uxxx = 0", "did you mean u_t"),
    ("u_t = uux", "did you mean u*u_x"),
    ("u_t = u3x", "did you mean u_3x"),
    ("u_t = u2*u_x", "did you mean u^2"),
    ("u_xt = sinu", "did you mean sin(u)"),
    ("u_{xt} = sinh2u", "did you mean sinh(2*u)"),
    ("u' = un*u[n+1]", "did you mean u[n]"),
    ("u_t = auu_x", "did you mean a*u*u_x"),
    ("u_t = alphau + u_x", "did you mean alpha*u"),
    ("n_t = u_x; u_t = (nu^2)_x + n_x", "did you mean n*u"),
    ("u' = u*(u_1 - u)", "a shift or a component"),
    ("u_1' = u_2; u_2' = u_1", "a shift or a component"),
    ("u_{1t} = u_{2x}", "a component or an order"),
    ("u_t = u^2_x", "(u^2)_x or u_x^2"),
    ("u_t = u_x/2u", "above the line or below"),
    ("u_t = u^1/2*u_x", "u^(1/2)"),
    ("u_xt = e^2u", "in the exponent"),
    ("u_xt = e^u + e*u", "a parameter or the base"),
    ("u_t = sin u u_x", "Add brackets"),
    ("u_t = sin u/2", "inside or outside"),
    ("u_t = ∂_x u u_x", "Add brackets"),
    ("u_t = tan^-1(u)", "atan(u)"),
    ("u_t = u_x + u''", "in x or in t"),
    ("u_t = 0,5*u_xx", "decimal comma"),
    ("u_t = u_xx   (2.1)", "number of the equation"),
    ("u_t = Δu", "operator"),
    ("u_n' = u_n+1 - u_n-1", "the site n+1"),
    ("i u_t = u* u^2", "a conjugate"),
    ("u_t = u 2", "operator is missing"),
]
MISTAKES = [
    ("u_t = f(u)*u_x", "unknown function f"),
    ("u_t = f (u) u_x", "unknown function f"),
    ("u_t = sni(u) + u_x", "unknown function sni"),
    ("u_t = sinn(u)", "did you mean sin"),
    ("q'' = V(q[n+1] - q)", "unknown function V"),
    ("u_t = f'(u)*u_x", "unknown function f'"),
    ("u_t = erf (u + 1)", "erf is not supported"),
    ("u_t = sin", "needs an argument"),
    ("u_t = log(u, 2)", "one argument"),
    ("u_t = u_x/(u - u)", "division by zero"),
    ("u_t = u_x/0", "division by zero"),
    ("u_t = log(0)*u", "log(0)"),
    ("u_t = u +* u_x", "term is missing after +"),
    ("u_t = u +", "term is missing after +"),
    ("* u_t = u", "term is missing in front"),
    ("u_t =", "right side"),
    ("u_t = (u + u_x", "never closed"),
    ("u_t = u + u_x)", "closes nothing"),
    ("u_t = (u + u_x]", "needs ), not ]"),
    ("u_t = |u^2", "| is still open"),
    ("u_t = u_", "subscript is missing"),
    ("u_t = v_x v_t = u_x", "second ="),
    ("u_t <= u_x", "inequalities"),
    ("u_t = u_x (* note", "never closed"),
    ("u_t = u_s", "`space: s`"),
    ("u' = u[j+1]", "`index: j`"),
    ("u' = u_{j+1}", "`index: j`"),
    ("u' = u[2*n]", "plus a whole number"),
    ("u' = u[n+1/2]", "plus a whole number"),
    ("u' = u[n+1,n]", "one index"),
    ("u_t = u(-x,t)", "at the point itself"),
    ("u[t] + u*u[x] = 0", "write u_x"),
    ("diff(u(x,t),t) = diff(u(x,t),y)", "does not depend on y"),
    ("diff(u(r,t),t) = diff(u(r,t),r)", "`space: r`"),
    ("u_t = ∂²u/∂x³", "order 2 above the line and 3 below"),
    ("u_t = ∂x u", "∂_x u"),
    ("u_t = ∇²u", "u_xx + u_yy"),
    (r"u_t = \pm u_x", "choose one sign"),
    (r"u_t = \frac{u}", "lacks an argument"),
    ("u_t = а*u_x", "cyrillic"),
    ("KdV: u_t = u_x", "start a title"),
    ("title: kdv\nu_t = u_x", "not a declaration"),
    ("time: s\nu_s = t*u_x", "rename"),
    ("x_t = x_xx", "rename"),
    ("a = 1; a = 2; u_t = a*u_x", "already has a value"),
    ("a = b; b = a; u_t = a*u_x", "in terms of itself"),
    ("u_t = u_x; w = u_xx", "no equation uses it"),
    ("u_t = __import__('os')", "subscript"),
]
TOO_LARGE = [
    ("u_t = (u + u_x + u_2x)^9999", "50,005,000 terms"),
    ("u_t = (a + b + c + d + u)^60", "terms"),
    ("u_t = " + "*".join(f"(u + a{k})" for k in range(40)), "terms"),
    ("u_t = " + "+".join(f"1/(u + u_{k}x)" for k in range(2, 40)), "terms"),
    ("u_t = u*(" + "+".join(f"1/(1 + a{k})" for k in range(40)) + ")", "terms"),
    ("u_t = (exp(u + u_x))_{90x}", "terms"),
    ("u_t = 1/(u^900 + u + 1)", "factoring"),
    ("u_t = u^1001", "exponent of 1,001"),
    ("u_t = (u^100)^100", "exponent of 10,000"),
    ("u_t = 9^9^9^9*u", "exponent"),
    ("u_t = (9^999)^999*u", "digits"),
    ("u_t = 1e99999999999*u", "digits"),
    ("u_t = u_101x", "order 101"),
    ("u_t = diff(u, x$1000000)", "order 1,000,000"),
    ("u_t = u[n+101]", "shift by 101"),
    ("u_t = " + "(" * 5000 + "u" + ")" * 5000, "nest"),
    ("u_t = " + "u^" * 5000 + "u", "nests"),
    ("u_t = " + "(1 + ∂_x)" * 50 + "u", "parts"),
    ("D[u,t] == Sum[u, {k, 1, 10^9}]", "too long"),
    ("u_t = u" + " " * 1_000_000, "characters"),
]


@pytest.mark.parametrize(("text", "message"), QUESTIONS + MISTAKES)
def test_the_message_names_the_cause_and_points_at_the_text(text, message):
    with pytest.raises(ReadError) as caught:
        read_system(text)
    assert message in caught.value.reason
    assert str(caught.value).endswith("^")


@pytest.mark.parametrize(("text", "message"), TOO_LARGE, ids=range(len(TOO_LARGE)))
def test_too_large_an_input_is_refused_with_the_option_that_lifts_the_limit(text, message):
    with pytest.raises(InputError, match="--no-limits") as caught:
        read_system(text)
    assert message in str(caught.value)


@pytest.mark.parametrize("text", ["u_t = u^2000", "u_t = u_150x", "u_t = 1" + "0" * 5000 + "*u_x"])
def test_the_limits_can_be_lifted(text):
    system = read_system(text, limits=NO_LIMITS).system
    assert read_system(repr(system), limits=NO_LIMITS).system == system


@pytest.mark.parametrize(
    "text", ["u_t = u^8192", "u_t = u^5000*u^5000", "u_t = " + "u^" * 5000 + "u"]
)
def test_what_the_engine_cannot_hold_is_refused_without_limits_too(text):
    with pytest.raises(InputError):
        read_system(text, limits=NO_LIMITS)


def test_a_system_that_swells_while_it_is_solved_is_refused():
    with pytest.raises(InputError, match="grow too large"):
        read_system("m = (1 + u + u_x + u_xx)^9; u_t = m_{9x}^9", limits=Limits(solving=1))


def test_one_limit_can_be_set_alone():
    with pytest.raises(ReadError, match="the limit is 2"):
        read_system("u_t = u_xxx", limits=Limits(order=2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no equation"),
        ("# only a comment", "no equation"),
        ("u_t = v_x", "v has no equation"),
        ("u_t = u_x; u_t = u_xx", "two equations"),
        ("u_t^2 = u_x", "cannot be solved"),
    ],
)
def test_a_system_needs_one_solvable_equation_for_each_field(text, message):
    with pytest.raises(InputError, match=message):
        read_system(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no formula"),
        ("u; u_x", "one formula"),
        ("u = 1", "not an equation"),
        ("w_x", "w is not a field"),
        ("u[n+1]", "not a lattice"),
        ("|u|", "not smooth"),
        ("ux", "did you mean u_x"),
        ("twice(u, u)", "does not take 2"),
    ],
)
def test_a_formula_must_fit_its_system(text, message):
    system = read_system("u_t = u_xxx").system
    with pytest.raises(InputError, match=message):
        read_term(text, system, functions={"twice": lambda term: 2 * term})


def test_the_caret_is_under_what_the_user_typed_and_not_under_its_respelling():
    with pytest.raises(ReadError) as caught:
        read_system("# title\nuₜ = α·uₓₓ + \\beta\\, ux")
    assert (caught.value.line, caught.value.column) == (2, 22)
    assert str(caught.value).splitlines()[1:] == ["    uₜ = α·uₓₓ + \\beta\\, ux", " " * 25 + "^^"]


def test_a_long_line_is_shown_around_the_error_only():
    with pytest.raises(ReadError) as caught:
        read_system("u_t = " + "u + " * 500 + "? + " + "u + " * 500 + "u")
    _, line, carets = str(caught.value).splitlines()
    assert len(line) < 120
    assert line[carets.index("^")] == "?"


FRAGMENTS = [
    *"uvanxtei012 +-*/^=()[]{}|,;'_.$:\n∂²ₓα",
    *[
        "u_t = ",
        "u_x",
        "[n+1]",
        "sin",
        "log",
        "D[",
        "diff(",
        "\\frac",
        "\\dot",
        "conj(",
        "/.",
        "->",
    ],
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join))
def test_any_text_gives_a_system_or_an_error_of_our_own(text):
    for attempt in (text, "u_t = " + text, "eq[1] = D[u[1][x,t],t] + " + text):
        try:
            read_system(attempt)
        except ConslawError as error:
            assert str(error)


def test_a_function_of_a_derivative_quotient_is_read():
    assert (
        read_system("u_t = log ∂u/∂x + |u|^2").system
        == read_system("u_t = log(u_x) + |u|^2").system
    )
