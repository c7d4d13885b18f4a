from math import prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numeric import read, vanishes

import conslaw
from conslaw.rewriter import Jet
from conslaw.rewriter.terms import (
    ZERO,
    as_fraction,
    by_power,
    divide_in,
    factorise,
    over_common_denominator,
)

term = conslaw.parse("u_t = v_x + a*u; v_t = b*u_x").term
U = Jet("u")

FACTORS = st.sampled_from(
    ["u", "v", "1 + u", "u - v", "1 - u^2", "1 + u*v", "a + u^2", "a*u - b", "u^3 - 8", "2"]
)
PRODUCTS = st.lists(FACTORS, min_size=1, max_size=3).map(lambda fs: "(" + ")*(".join(fs) + ")")
FRACTIONS = st.builds("({})/({})".format, PRODUCTS, PRODUCTS)


@given(FRACTIONS, FRACTIONS)
def test_fractions_obey_the_laws_of_a_field_structurally(first, second):
    a, b = term(first), term(second)
    assert (a + b) - b == a
    assert (a * b) / b == a
    assert (a + b) * (a - b) == a * a - b * b
    assert vanishes(read(a + b) - read(first) - read(second))


@given(FRACTIONS, FRACTIONS)
def test_a_sum_is_in_lowest_terms(first, second):
    numerator, below = as_fraction(term(first) + term(second))
    top = sympy.fraction(sympy.together(read(numerator)))[0]
    assert all(not sympy.gcd(top, read(factor)).free_symbols for factor, _ in below)


@given(PRODUCTS)
def test_the_factors_are_those_of_sympy(text):
    unit, factors = factorise(term(text))
    assert prod((factor**times for factor, times in factors), start=unit) == term(text)
    expected = [times for factor, times in sympy.factor_list(read(text))[1] if factor.is_Add]
    assert sorted(times for _, times in factors) == sorted(expected)


def test_factors_do_not_depend_on_the_roots_that_were_once_in_use():
    roundabout = term("sqrt(v)") * term("sqrt(v)") - 49
    assert [factor for factor, _ in factorise(roundabout)[1]] == [term("49 - v")]


@given(st.lists(FRACTIONS, max_size=3))
def test_numerators_over_the_common_denominator_are_the_terms(texts):
    terms = list(map(term, texts))
    numerators, below = over_common_denominator(terms)
    assert [numerator / below for numerator in numerators] == terms
    assert not any(as_fraction(numerator)[1] for numerator in numerators)


@given(PRODUCTS, PRODUCTS)
def test_division_in_one_generator_leaves_a_remainder_of_lower_degree(first, second):
    dividend, divisor = term(first), term(second)
    quotient, remainder = divide_in(dividend, divisor, U)
    assert quotient * divisor + remainder == dividend
    assert max(by_power(remainder, U), default=-1) < max(by_power(divisor, U))


def test_a_root_times_itself_is_its_radicand():
    assert term("sqrt(1 + u^2)") ** 2 == term("1 + u^2")
    assert not term("1/(u + sqrt(1 + u^2))") - term("sqrt(1 + u^2) - u")


def test_zero_has_no_reciprocal():
    with pytest.raises(ZeroDivisionError):
        1 / ZERO
