"""Polynomial arithmetic, gcds, resultants and factorisation, against FLINT."""

import pickle
import random
from math import prod

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from conslaw.rewriter.coefficients import Polynomial, factor, gcd
from conslaw.rewriter.coefficients.polynomials import divisors
from conslaw.rewriter.coefficients.resultants import resultant
from conslaw.rewriter.errors import LimitError

NAMES = ("#3", "a", "b", "c", "d", "e", "f", "g")
CONTEXT = flint.fmpz_mpoly_ctx.get(NAMES, "lex")
a, b, c = map(Polynomial.variable, "abc")


def oracle(polynomial):
    return CONTEXT.from_dict(
        {
            tuple(dict(monomial).get(name, 0) for name in NAMES): value
            for monomial, value in polynomial.terms()
        }
    )


def polynomials(names=NAMES[:4], degree=3, terms=4, height=9):
    monomials = st.dictionaries(st.sampled_from(names), st.integers(0, degree))
    term = st.tuples(monomials, st.integers(-height, height))
    return st.lists(term, min_size=1, max_size=terms).map(Polynomial.from_terms)


def sparse(generator, names, degree, terms, height=50):
    return Polynomial.from_terms(
        (
            {name: chosen.count(name) for name in chosen},
            generator.randint(-height, height) or 1,
        )
        for chosen in (
            generator.choices(names, k=generator.randint(0, degree)) for _ in range(terms)
        )
    )


def assert_factors_agree(polynomial):
    number, parts = factor(polynomial)
    expected_number, expected = oracle(polynomial).factor()
    assert number == expected_number
    assert sorted((str(oracle(part)), power) for part, power in parts) == sorted(
        (str(part), power) for part, power in expected
    )


@given(polynomials(), polynomials(NAMES[2:6]))
def test_ring_operations_agree_with_flint(left, right):
    assert oracle(left + right) == oracle(left) + oracle(right)
    assert oracle(3 - left - right) == 3 - oracle(left) - oracle(right)
    assert oracle(left * right**2) == oracle(left) * oracle(right) ** 2
    assert left.degree() == oracle(left).total_degree()


@given(polynomials(), polynomials(NAMES[2:6]))
def test_a_polynomial_does_not_depend_on_its_history(left, right):
    again = pickle.loads(pickle.dumps(left + right - right))
    assert (again, hash(again), again.terms()) == (left, hash(left), left.terms())
    assert again.variables == left.variables
    assert Polynomial.from_terms(left.terms()) == left


@given(polynomials(), polynomials().filter(bool), polynomials(terms=1))
def test_division_succeeds_exactly_when_it_is_exact(left, right, extra):
    dividend = left * right + extra
    divisible = oracle(dividend) % oracle(right) == 0
    result = dividend.quotient(right)
    assert (result is not None) == divisible
    assert result is None or result * right == dividend


def test_an_exponent_cannot_overflow_into_its_neighbour():
    with pytest.raises(LimitError):
        (a * b) ** (1 << 20)
    with pytest.raises(LimitError):
        Polynomial.from_terms([({"a": 1 << 20}, 1)])


@given(polynomials(), polynomials(), polynomials())
def test_gcd_agrees_with_flint(left, right, common):
    left, right = left * common, right * common
    assert oracle(gcd(left, right)) == oracle(left).gcd(oracle(right))


@given(polynomials(), polynomials(), polynomials(height=10**30))
def test_gcd_by_lifting_alone_agrees_with_flint(left, right, common):
    left, right = left * common**2, right * common
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(divisors, "_EVALUATION_BITS", 0)
        assert oracle(gcd(left, right)) == oracle(left).gcd(oracle(right))


def test_lifting_finds_a_gcd_whose_cofactor_is_free_of_the_main_variable(monkeypatch):
    monkeypatch.setattr(divisors, "_EVALUATION_BITS", 0)
    common = a + b * c + 1
    assert gcd(common * (b * c + 2), common * (a * b + c + 3)) == common


@given(st.lists(polynomials(), min_size=1, max_size=3), polynomials(terms=2))
def test_factorisation_agrees_with_flint(parts, repeated):
    assert_factors_agree(prod(parts) * repeated**2)


@given(st.lists(polynomials(("a",), degree=7, terms=6, height=200), min_size=1, max_size=4))
def test_factorisation_in_one_variable_agrees_with_flint(parts):
    assert_factors_agree(prod(parts))


@pytest.mark.parametrize("seed", range(4))
def test_gcd_and_factorisation_hold_in_eight_variables(seed):
    generator = random.Random(seed)
    first, second, third = (sparse(generator, NAMES, 10, 6) for _ in range(3))
    left, right = first * second, first * third
    assert oracle(gcd(left, right)) == oracle(left).gcd(oracle(right))
    assert_factors_agree(first * second * third)


@pytest.mark.parametrize(
    "polynomial",
    [
        a**30 - 1,
        a**12 - b**12,
        a**8 - 40 * a**6 + 352 * a**4 - 960 * a**2 + 576,
        a**4 + 4 * b**4,
        a**3 + b**3 + c**3 - 3 * a * b * c,
        (a**2 - b**2 * c) * (a**2 * c - b**2) * (a**2 * b**2 - c**3),
    ],
    ids=str,
)
def test_polynomials_with_misleading_images_factor_rightly(polynomial):
    assert_factors_agree(polynomial)


@given(polynomials(NAMES[1:4], degree=4), polynomials(NAMES[1:4], degree=4))
def test_resultants_agree_with_flint_up_to_sign(left, right):
    left, right = left + a**5, right + 11 * a**2 * b
    expected = oracle(left).resultant(oracle(right), "a")
    assert oracle(resultant(left, right, "a", lambda: None)) in (expected, -expected)
