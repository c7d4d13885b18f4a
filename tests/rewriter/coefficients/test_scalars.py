"""Scalars form a field with one form for each value. SymPy is the oracle."""

import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from conslaw.rewriter.coefficients import (
    I,
    Scalar,
    conjugate,
    content,
    denominator,
    divide,
    factors,
    from_polynomial,
    is_negative,
    is_unit,
    numerator,
    parameter,
    parameters_of,
    rational_parts,
    size,
    sqrt,
    substitute,
)
from conslaw.rewriter.errors import LimitError, UnsupportedError

a, b, c = map(parameter, "abc")
POINT = {"a": Fraction(17, 3), "b": Fraction(5, 7), "c": Fraction(11, 13)}


def values(atoms):
    def combine(smaller):
        pairs = st.tuples(smaller, smaller)
        return st.one_of(
            pairs.map(lambda pair: pair[0] + pair[1]),
            pairs.map(lambda pair: pair[0] * pair[1]),
            pairs.map(lambda pair: divide(pair[0], pair[1] or 1)),
        )

    return st.recursive(st.sampled_from(atoms), combine, max_leaves=5)


PLAIN = [a, b, c, a - b, a + 1, 1 / b, 2, -3, Fraction(1, 2)]
plain = values(PLAIN)
algebraic = values([*PLAIN, I, sqrt(2), sqrt(a), sqrt(a**2 - 4 * b)])


def numeric(value):
    point = {sympy.Symbol(name): sympy.Rational(number) for name, number in POINT.items()}
    return sympy.sympify(str(value)).subs(point).evalf(40)


def assert_close(left, right):
    assert abs(sympy.N(left - right, 40)) < sympy.Rational(1, 10**25)


@given(algebraic, algebraic)
def test_arithmetic_and_printing_agree_with_sympy(left, right):
    first, second = numeric(left), numeric(right)
    assert_close(numeric(left - right), first - second)
    assert_close(numeric(left * right), first * second)
    assert_close(numeric(conjugate(left)), sympy.conjugate(first))
    assert_close(numeric(substitute(left, POINT)), first)
    if right:
        assert_close(numeric(divide(left, right)), first / second)


@given(algebraic, algebraic, algebraic)
def test_equal_values_have_one_form(x, y, z):
    left, right = (x + y) * z, pickle.loads(pickle.dumps(z * y + x * z))
    assert (left, hash(left), str(left)) == (right, hash(right), str(right))
    assert not left - right
    assert not z or divide(left, z) == x + y


@given(algebraic)
def test_a_value_is_its_numerator_over_its_denominator(value):
    assert divide(numerator(value), denominator(value)) == value
    assert is_negative(value) == str(value).lstrip("(").startswith("-")
    if isinstance(value, Scalar):
        assert from_polynomial(value.numerator, [value]) == numerator(value)
        assert set(value.denominator.variables) <= set("abc")


def test_rational_results_collapse():
    results = [I * I, a / a, (a + 1) - a, sqrt(2) ** 2, a * 0, (a / 2) * (4 / a), a**0]
    assert [(type(each), each) for each in results] == [(int, n) for n in (-1, 1, 1, 2, 0, 2, 1)]
    assert a / (2 * a) == Fraction(1, 2)


def test_floats_and_zero_divisors_are_refused():
    with pytest.raises(TypeError):
        a * 0.5
    with pytest.raises(ZeroDivisionError):
        divide(a, 0)
    with pytest.raises(ZeroDivisionError):
        substitute(1 / (a - b), {"a": b})


@pytest.mark.parametrize("exponent", [1 << 20, -(1 << 20)])
def test_an_exponent_cannot_overflow(exponent):
    with pytest.raises(LimitError):
        (a * b * I) ** exponent


@given(plain)
def test_a_root_squares_to_its_radicand(value):
    assert sqrt(value) * sqrt(value) == value


def test_roots_are_simplified():
    assert sqrt(-4) == 2 * I
    assert sqrt(6) == sqrt(2) * sqrt(3)
    assert sqrt(Fraction(9, 4)) == Fraction(3, 2)
    assert sqrt(8 * a**3 / b**2) == 2 * a * sqrt(2) * sqrt(a) / b
    assert sqrt(-(a**2) - 1) == I * sqrt(a**2 + 1)
    assert sqrt(4 * b - 4 * a).radicands == {"sqrt(-a + b)": b - a}
    assert parameters_of(sqrt(a - b) * I) == {"a", "b"}
    with pytest.raises(UnsupportedError):
        sqrt(1 + sqrt(2))


@pytest.mark.parametrize(
    "value", [(b - a) * (c - a), b - a, -2 * a * (b - c), (a - b) / c], ids=str
)
def test_a_root_keeps_its_principal_value(value):
    assert_close(numeric(sqrt(value)), sympy.sqrt(numeric(value)))


def test_substitution_is_simultaneous():
    assert substitute(a / b + sqrt(a - b), {"a": b, "b": a}) == b / a + sqrt(b - a)


@given(st.lists(algebraic, max_size=4), plain.filter(bool))
def test_content_leaves_coprime_integer_polynomials(parts, common):
    parts = [part * common for part in parts]
    quotients = [divide(part, content(parts)) for part in parts]
    assert all(denominator(each) == 1 for each in quotients)
    assert content(quotients) == 1


def test_factors_are_distinct_and_not_negative():
    assert factors(-6 * I * a**2 * (b - a) ** 3 / (c + 1)) == [a, a - b]


def test_units_are_numbers_times_monomials_in_nonzero_names():
    assert all(is_unit(each, "ab") for each in [3, 1 + I, a / b, (1 + sqrt(2)) * sqrt(a)])
    assert not any(is_unit(each, "ab") for each in [0, c, a / c, a + I, 1 / (a + 1), sqrt(a - b)])
    assert size(2) < size(a) < size(a + b) < size(a / (a + b))


@given(algebraic)
def test_rational_parts_add_up_and_show_the_rational_part(value):
    assert sum(number * basis for number, basis in rational_parts(value)) == value
    before, after = (
        sum(number for number, basis in rational_parts(each) if basis == 1)
        for each in (value, value + 1)
    )
    assert after == before + 1


@given(values([a, a + 1, a**2 + 1, 2 * a - 3, 2]), values([a, a + 1, a**2 + 1, 2 * a - 3, 2]))
def test_rational_parts_in_one_parameter_are_additive(left, right):
    total = {}
    for number, basis in (
        rational_parts(left) + rational_parts(right) + rational_parts(-left - right)
    ):
        total[basis] = total.get(basis, 0) + number
    assert not any(total.values())
