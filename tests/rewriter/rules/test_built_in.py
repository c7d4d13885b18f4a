"""Every built-in rule, against SymPy's derivatives and shifts."""

import re

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle

from conslaw import InputError, parse
from conslaw.experiments import term
from conslaw.rewriter import total_derivative
from conslaw.rewriter.calculus import euler
from conslaw.rewriter.rules import (
    Run,
    by_parts,
    canonical_shift,
    first_match,
    highest_first,
    integrate,
    lexicographic_shift,
    normal_form,
    quadrature,
    repeat,
    split_identity,
    substitute,
    sum_index,
)

ORACLES = {"x": Oracle("u_t = 0; v_t = 0"), "n": Oracle("u_t = u[n]; v_t = 0")}
JETS = {
    "x": ["u", "v", "u_x", "v_x", "u_2x", "v_2x", "u_3x", "x"],
    "n": ["u[n]", "v[n]", "u[n+1]", "v[n-1]", "u[n-2]", "v[n+2]", "u[n+3]", "n"],
}
FUNCTIONS = {
    "x": ["1/u", "1/u_x", "sqrt(u)", "exp(v)", "sin(u)", "log(u)", "1/(1 + u^2)", "1/(u + v)"],
    "n": ["1/u[n+1]", "exp(v[n] - v[n+1])", "log(u[n-1])", "1/(1 + u[n+1])", "1/(u[n] + v[n+1])"],
}


def terms(axis, functions=False):
    factors = st.lists(st.sampled_from(JETS[axis]), min_size=1, max_size=3).map("*".join)
    extra = st.sampled_from(FUNCTIONS[axis] if functions else ["1", "2", "(-1/3)", "a"])
    monomials = st.tuples(factors, extra).map("*".join)
    sums = st.lists(monomials, min_size=1, max_size=2 if functions else 3).map(" + ".join)
    return sums.map(lambda text: term(f"{text} + 0*{JETS[axis][2]}"))


def read(formula):
    def jet(match):
        return (
            f"Symbol('{match[1]}__{int(match[2] or 1) if '_' in match[0] else int(match[3] or 0)}')"
        )

    return sympy.sympify(re.sub(r"\b([uv])(?:_(\d*)x|\[n([+-]\d+)?\])?", jet, str(formula)))


def is_true(axis, matched, replacement, flux):
    oracle, coordinate = ORACLES[axis], sympy.Symbol(axis)
    flux = read(flux)
    if axis == "n":
        change = oracle.step(flux).subs(coordinate, coordinate + 1) - flux
    else:
        change = oracle.step(flux) + flux.diff(coordinate)
    defect = read(matched) - read(replacement) - change
    symbols = sorted(defect.free_symbols, key=str)
    point = {symbol: sympy.Rational(k + 3, 2 * k + 5) for k, symbol in enumerate(symbols)}
    return abs(defect.xreplace(point).evalf(40)) < 1e-25


def checked(start, rewriter, axis):
    events = []
    run = Run(start, axis=axis, observers=[events.append], max_steps=500).apply(rewriter)
    assert all(is_true(axis, *event[1:]) for event in events)
    assert is_true(axis, start, run.term, run.flux)
    unobserved = Run(start, axis=axis).apply(rewriter)
    assert (unobserved.term, unobserved.flux) == (run.term, run.flux)
    return run.term


@given(terms("x"))
def test_by_parts_is_true_and_its_order_does_not_matter(start):
    rest = checked(start, highest_first(by_parts), "x")
    assert Run(start).apply(repeat(by_parts)).term == rest


@pytest.mark.parametrize(
    "start",
    [
        "u_x*exp(u)", "u_2x*sin(u)", "u_x/u", "u_3x/u_x", "v_x*u/(1 + v^2)",
        "x*exp(x) + u_x*log(u)", "sqrt(u)*u_3x", "u_2x/u^2", "u_x*v*u_2x/u",
        "u_2x/sqrt(1 + u_x^2)",
    ],
)  # fmt: skip
@pytest.mark.parametrize(
    "rewriter", [normal_form, highest_first(first_match(by_parts, quadrature))]
)
def test_steps_with_functions_and_fractions_are_true(start, rewriter):
    assert checked(term(start), rewriter, "x") != term(start)


@given(terms("n"), st.sampled_from([canonical_shift, lexicographic_shift, split_identity]))
def test_each_shift_rule_is_true(start, rule):
    assert checked(start, rule, "n") == checked(start, first_match(rule), "n")


@given(terms("n"))
def test_repeated_splitting_reaches_the_canonical_shift(start):
    split, direct = (
        Run(start, axis="n").apply(r) for r in (repeat(split_identity), canonical_shift)
    )
    assert (split.term, split.flux) == (direct.term, direct.flux)


def test_the_conventions_anchor_the_lowest_site_or_the_first_field():
    start = term("u[n+2]*v[n+1]*u[n+3]")
    assert checked(start, canonical_shift, "n") == term("v[n]*u[n+1]*u[n+2]")
    assert checked(start, lexicographic_shift, "n") == term("v[n-1]*u[n]*u[n+1]")
    assert checked(start, split_identity, "n") == checked(start, canonical_shift, "n")
    assert checked(start.shift(2), split_identity, "n") == start.shift(1)


def test_sum_index_gives_the_sum_of_squares():
    run = Run(term("n^2 + u[n]"), axis="n").apply(sum_index)
    assert (run.term, run.flux) == (term("u"), term("(n - 1)*n*(2*n - 1)/6 + 0*u[n]"))


@pytest.mark.parametrize("axis", "xn")
@pytest.mark.parametrize("functions", [False, True])
@given(data=st.data())
def test_the_normal_form_takes_an_exact_term_to_zero(axis, functions, data):
    exact = total_derivative(data.draw(terms(axis, functions)), axis)
    rest, flux = integrate(exact, axis)
    assert not rest
    assert total_derivative(flux, axis) == exact


@pytest.mark.parametrize("axis", "xn")
@given(data=st.data())
def test_equivalent_polynomials_have_one_normal_form(axis, data):
    start, flux = data.draw(terms(axis)), data.draw(terms(axis))
    rest = integrate(start, axis).replacement
    assert integrate(start + total_derivative(flux, axis), axis).replacement == rest
    assert bool(rest) == bool(euler(start, axis))


@pytest.mark.parametrize("axis", "xn")
@given(data=st.data())
def test_with_functions_the_rest_has_the_euler_image_of_the_start(axis, data):
    start = data.draw(terms(axis, functions=True))
    assert euler(integrate(start, axis).replacement, axis) == euler(start, axis)


def test_substitute_replaces_derivatives_and_shifts_of_the_equations():
    kdv = parse("u_t = u*u_x + u_3x")
    run = Run(kdv.term("u*u_xt"), kdv.system).apply(substitute)
    assert (run.term, run.flux) == (term("u*u_x^2 + u^2*u_2x + u*u_4x"), 0)
    volterra = parse("u_t = u*(u[n+1] - u[n-1])")
    run = Run(volterra.term("u_t[n+1]"), volterra.system).apply(substitute)
    assert run.term == term("u[n+1]*(u[n+2] - u[n])")
    with pytest.raises(InputError, match="needs equations"):
        Run(term("u_t")).apply(substitute)


def test_a_batch_rule_is_traced_monomial_by_monomial_under_highest_first():
    events = []
    start = term("u[n+1]^2 + 3*u[n+2]*v[n+2]")
    Run(start, observers=[events.append]).apply(highest_first(canonical_shift))
    assert [event.matched for event in events] == [term("3*u[n+2]*v[n+2]"), term("u[n+1]^2")]
