import re
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import conslaw

h, x = sympy.symbols("h x", positive=True)
PROFILE = 2 + x + 3 * x**2 - x**3 + 2 * x**4 + x**5 - 2 * x**6 + x**7


def on_profile(text):
    """A formula at x = 0, for a fixed polynomial u(x) with u[n+k] = u(x + k*h)."""

    def value(match):
        order = 0 if match[1] is None else int(match[1] or 1)
        return f"({PROFILE.diff(x, order).subs(x, int(match[2] or 0) * h)})"

    plain = re.sub(r"\bu(?:_(\d*)x|\[n([+-]\d+)?\])?", value, text)
    return sympy.sympify(plain, locals={"h": h})


def agrees_with_sympy(right, order):
    limit = conslaw.parse(f"u_t = {right}").limit("h", order=order)
    (own,) = limit.equations.system.equations.values()
    exact = on_profile(right) / h ** sympy.Rational(limit.time_scale)
    exact = sympy.expand(exact) if exact.is_rational_function(h) else exact
    series = sympy.series(exact, h, 0, int(limit.error)).removeO()
    return sympy.simplify(series - on_profile(str(own))) == 0


@pytest.mark.parametrize(
    "right",
    [
        "u*(u[n+1] - u[n-1])",
        "1/(u[n+1] - u[n-1])",
        "(u[n+2] - u)/(h + h^2)",
        "exp((u[n+1] - u)/h) - exp((u - u[n-1])/h)",
        "log((u[n+1] - u)/(u - u[n-1]))",
        "atan(u[n+1] - u) + sin(u[n-1] - u)",
        "sqrt(1 + h^2)*sqrt(2 + u[n+1])",
    ],
)
def test_an_expansion_is_that_of_sympy_up_to_its_stated_error(right):
    assert agrees_with_sympy(right, 1)


@settings(max_examples=5)
@given(st.lists(st.integers(-2, 2), min_size=3, max_size=3), st.integers(-2, 1), st.integers(0, 2))
def test_a_polynomial_expansion_is_that_of_sympy(sites, power, order):
    a, b, c = (f"u[n{site:+}]" for site in sites)
    assert agrees_with_sympy(f"{a}*({b} - u[n+3]) + h^({power})*({c} - u[n-3])", order)


@pytest.mark.parametrize(
    ("lattice", "time_scale", "limit"),
    [
        ("u_t = v[n-1] - v; v_t = v*(u - u[n+1])", "1", "u_t = -v_x; v_t = -v*u_x"),
        ("u_tt = exp(u[n-1] - u) - exp(u - u[n+1])", "1", "u_tt = u_xx"),
        ("u_tt = (u[n+1] - 2*u + u[n-1])/h^2 - sin(u)", "0", "u_tt = u_xx - sin(u)"),
        ("u_tt = u_t*(u[n+1] - u[n-1])", "1", "u_tt = 2*u_t*u_x"),
        ("u_tt = u[n+1] - u", "1/2", "u_tt = u_x"),
        ("u_t = v; v_t = u[n+1] - 2*u + u[n-1]", "0", "u_t = v; v_t = h^2*u_xx"),
        ("u_t = n*(u[n+1] - u[n-1])", "0", "u_t = 2*x*u_x"),
        ("u_t = t*(u[n+1] - u)", "1/2", "u_t = t*u_x"),
        ("u_t = (u[n+1] - u)^40", "40", "u_t = u_x^40"),
        (
            "I*u_t + (u[n+1] - 2*u + u[n-1])/h^2 + |u|^2*(u[n+1] + u[n-1]) = 0",
            "0",
            "I*u_t + u_xx + 2*|u|^2*u = 0",
        ),
    ],
)
def test_known_limits_come_with_their_scale_of_time(lattice, time_scale, limit):
    found = conslaw.parse(lattice).limit("h")
    assert (found.equations, found.time_scale) == (conslaw.parse(limit), Fraction(time_scale))


def test_free_constants_give_the_conditions_that_remove_each_order():
    limit = conslaw.parse("u_t = a*u[n+1] + b*u + c*u[n-1]").limit("h")
    assert [(str(own.case), str(own.equations)) for own in (limit, *limit.cases)] == [
        ("all values", "u_t = (a + b + c)*u"),
        ("c = -a - b", "u_t = (2*a + b)*u_x"),
        ("c = a, b = -2*a", "u_t = a*u_2x"),
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("u_t = u_xx", {}, "of a lattice"),
        ("u_t = u[n+1] - u[n+1]", {}, "nothing moves"),
        ("u_t = exp(u[n+1]/h)", {}, "no expansion in powers of h"),
        ("u_t = log(u[n+1] - u)", {}, "holds log"),
        ("u_t = x*u[n+1]", {}, "rename x"),
        ("u_t = u[n+1]", {"spacing": "u"}, "name of a parameter"),
        ("u_t = u[n+1]", {"spacing": "1/2"}, "name of a parameter"),
        ("u_t = u[n+1]", {"order": -1}, "whole number"),
        ("u_t = u*u[n+1]", {"order": 10**6}, "--no-limits"),
    ],
)
def test_what_has_no_limit_is_refused_with_its_cause(text, options, message):
    with pytest.raises(conslaw.ConslawError, match=message):
        conslaw.parse(text).limit(**options)
