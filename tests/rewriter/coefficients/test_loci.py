"""Restriction of a locus loses no point and invents none."""

import pickle
from fractions import Fraction
from itertools import permutations, product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from conslaw.rewriter.coefficients import I, Locus, Reducible, divide, parameter, sqrt, substitute

a, b, c = map(parameter, "abc")
NONZERO = Locus.generic("abc", "abc")
EVERYWHERE = Locus.generic("abc", "")


def systems(numbers):
    term = st.tuples(st.sampled_from(numbers), st.lists(st.sampled_from([a, b, c]), max_size=2))
    polynomial = st.lists(term, min_size=2, max_size=3).map(
        lambda terms: sum(number * prod(names) for number, names in terms)
    )
    return st.lists(st.lists(polynomial, min_size=1, max_size=2).map(prod), min_size=1, max_size=3)


def holds(locus, point):
    return (
        all(point[name] for name in locus.nonzero_parameters)
        and not any(substitute(each, point) for each in locus.conditions)
        and all(substitute(each, point) for each in locus.nonzero)
    )


def assert_exact_cover(locus, system, coordinates):
    cases = locus.restrict(system)
    for values in product(coordinates, repeat=3):
        point = dict(zip("abc", values, strict=True))
        if holds(locus, point) and not any(substitute(each, point) for each in system):
            assert any(holds(case, point) for case in cases), point
    for case in cases:
        assert not any(map(case.specialise, [*system, *locus.conditions]))
        assert all(case.specialise(parameter(name)) for name in case.nonzero_parameters)
    assert not any(first.within(second) for first, second in permutations(cases, 2))
    assert [case.codimension for case in cases] == sorted(case.codimension for case in cases)
    return cases


@given(systems([1, -1, 2, -2]), st.sampled_from(["", "a", "abc"]))
def test_cases_cover_exactly_the_zeros(system, nonzero):
    assert_exact_cover(Locus.generic("abc", nonzero), system, range(-2, 3))


@given(systems([1, -1, 2]))
def test_cases_of_cases_cover_exactly_the_zeros(system):
    for case in EVERYWHERE.restrict(system[:1]):
        assert_exact_cover(case, system[1:], range(-2, 3))


@given(systems([1, -1, I]))
def test_cases_cover_exactly_the_gaussian_zeros(system):
    assert_exact_cover(EVERYWHERE, system[:2], [0, 1, -1, I, -I])


def test_a_ray_has_one_description_however_it_is_reached():
    (first,) = NONZERO.restrict([b - 2 * c, 10 * a - 3 * c**2])
    (plane,) = NONZERO.restrict([40 * a - 3 * b**2])
    (second,) = plane.restrict([20 * a - 3 * b * c])
    assert first == second == pickle.loads(pickle.dumps(first))
    assert hash(first) == hash(second)
    assert first.solved == {"a": 3 * c**2 / 10, "b": 2 * c}
    assert first.conditions == (10 * a - 3 * c**2, b - 2 * c)
    assert first.within(plane)
    assert not plane.within(first)


def test_a_vanishing_initial_gets_its_own_case():
    cases = NONZERO.restrict([(b - 1) * (a - 1) - (c - 1) * (a + b)])
    assert [case.codimension for case in cases] == [1, 2, 2]
    assert len(cases[0].nonzero) == 1


def test_trivial_restrictions_give_everything_or_nothing():
    assert NONZERO.restrict([]) == NONZERO.restrict([0]) == [NONZERO]
    assert NONZERO.restrict([a - b, 1]) == NONZERO.restrict([a * b]) == NONZERO.restrict([I]) == []


def test_arithmetic_on_an_irrational_locus_obeys_its_relation():
    (locus,) = NONZERO.restrict([3 * c**2 - 10])
    root = locus.specialise(c)
    assert locus.relations == (3 * c**2 - 10,)
    assert root * root == Fraction(10, 3)
    assert 1 / root == 3 * root / 10
    assert root != c
    assert locus.lift(root) == c
    assert pickle.loads(pickle.dumps(root)) * c == Fraction(10, 3)
    with pytest.raises(ZeroDivisionError):
        locus.specialise(a / (3 * c**2 - 10))


def test_a_value_free_of_bound_parameters_carries_no_relation():
    (locus,) = NONZERO.restrict([c**2 - 2])
    plain = locus.specialise(a * c) * locus.specialise(c)
    assert plain == 2 * a
    assert plain * c * c == 2 * a * c**2


def test_inverses_exist_in_a_tower():
    (locus,) = NONZERO.restrict([(c + 1) * b**3 - c**3 - 2, a**2 - b**2 - c**4 - 1])[:1]
    value = locus.specialise(a + b + 1)
    assert value * divide(1, value) == 1


def test_a_relation_is_factored_over_those_below_it():
    cases = NONZERO.restrict([b**2 - 2, c**2 - 8])
    assert sorted(str(case.solved["b"]) for case in cases) == ["-c/2", "c/2"]
    assert len(NONZERO.restrict([b**2 - 2, c**2 - 3])) == 1


def test_a_zero_divisor_splits_the_locus():
    (locus,) = NONZERO.restrict([a**2 + b**2])
    with pytest.raises(Reducible) as caught:
        divide(1, locus.specialise(a + I * b))
    pieces = pickle.loads(pickle.dumps(caught.value)).pieces
    cases = [case for piece in pieces for case in locus.restrict([piece])]
    assert {case.solved["a"] for case in cases} == {I * b, -I * b}


def test_a_root_of_parameters_is_removed_by_its_norm():
    root = sqrt(a**2 - 4 * b)
    (locus,) = NONZERO.restrict([root - c])
    assert locus.solved == {"b": (a**2 - c**2) / 4}
    assert locus.specialise(root) == c


def test_the_caller_can_stop_the_work():
    def tick():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        NONZERO.restrict([a - b], tick)


def test_a_root_of_a_bound_parameter_obeys_both_relations():
    (locus,) = NONZERO.restrict([3 * c**2 - 10])
    root = locus.specialise(sqrt(c + 1))
    assert (root**2 - 1) ** 2 == Fraction(10, 3)
    assert (root + a) * divide(1, root + a) == 1
    assert sqrt(locus.specialise(c + 1)) == root
    assert locus.lift(root) == sqrt(c + 1)
