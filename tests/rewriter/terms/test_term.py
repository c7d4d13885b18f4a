import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from conslaw.grammar import read_term
from conslaw.rewriter import Coordinate, Jet, Term, UnsupportedError
from conslaw.rewriter.terms import Layout, from_powers

GENERATORS = [Coordinate("t"), Jet("u"), Jet("v"), Jet("u", shift=-2), Jet("v", shift=3)]
SYMBOLS = dict(zip(GENERATORS, sympy.symbols("t a b c d", positive=True), strict=True))
exponents = st.sampled_from([1, 2, 3, -1, -2, Fraction(1, 2), Fraction(-2, 3)])
monomials = st.dictionaries(st.sampled_from(GENERATORS), exponents, max_size=3)
numbers = st.fractions(-5, 5, max_denominator=4)
terms = st.lists(st.tuples(monomials, numbers), max_size=5).map(
    lambda parts: Term.sum(from_powers(tuple(powers.items())) * c for powers, c in parts)
)


def symbolic(term):
    return sympy.Add(
        *(
            sympy.Rational(c) * sympy.Mul(*(SYMBOLS[g] ** sympy.Rational(e) for g, e in powers))
            for powers, c in term.items()
        )
    )


@given(terms, terms)
def test_arithmetic_agrees_with_sympy(first, second):
    a, b = symbolic(first), symbolic(second)
    assert symbolic(first * second - first + 2 * second) == sympy.expand(a * b - a + 2 * b)


@given(terms, terms)
def test_equality_and_hash_do_not_depend_on_the_layout(first, second):
    detour = first + second - second
    assert detour == first
    assert hash(detour) == hash(first)
    assert pickle.loads(pickle.dumps(detour)) == first


@given(terms, terms, st.integers(-3, 3))
def test_a_shift_is_an_invertible_ring_map(first, second, sites):
    assert (first * second).shift(sites) == first.shift(sites) * second.shift(sites)
    assert first.shift(sites).shift(-sites) == first


@given(terms)
def test_collect_loses_nothing(term):
    groups = term.collect(lambda g: isinstance(g, Jet) and g.field == "u")
    assert Term.sum(from_powers(powers) * rest for powers, rest in groups.items()) == term


def test_a_large_sum_takes_parts_in_coarser_and_finer_layouts():
    u, v = Term.of(Jet("u")), Term.of(Jet("v"))
    large, root = (1 + u + v) ** 12, v ** Fraction(1, 2)
    assert large + (root + u - root) - large == u
    assert large + root - large == root


def test_a_shift_moves_the_explicit_index():
    assert read_term("n^2*u[n]").shift(1) == read_term("(n + 1)^2*u[n+1]")


def test_packed_monomials_multiply_by_adding_and_sort_by_the_highest_jet():
    low, high = Jet("u"), Jet("u").along("x")
    layout = Layout.of([high, low])
    assert layout.powers(layout.pack([(low, -3)]) + layout.unit(high)) == ((low, -3), (high, 1))
    assert layout.pack([(low, 4000)]) < layout.pack([(low, -4000), (high, 1)])


@pytest.mark.parametrize("exponent", [5000, -5000])
def test_an_exponent_that_would_overflow_its_slot_is_refused(exponent):
    power = Term.of(Jet("u"), exponent) * Term.of(Jet("v"))
    with pytest.raises(UnsupportedError, match="exponent"):
        str(power * power * power * power * power * power * power * power)
