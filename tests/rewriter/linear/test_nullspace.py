from itertools import product

import flint
from hypothesis import given
from hypothesis import strategies as st

from conslaw.rewriter import parameter
from conslaw.rewriter.coefficients import substitute
from conslaw.rewriter.linear import Assumptions, independent, nullspace, recording, reduced_basis

A, B = parameter("a"), parameter("b")


def matrices(entries):
    return st.lists(st.dictionaries(st.integers(0, 4), entries, max_size=4), max_size=5)


def rank(vectors):
    return flint.fmpz_mat(len(vectors), 5, [v.get(k, 0) for v in vectors for k in range(5)]).rank()


def combined(relation, vectors):
    return [sum(c * vectors[i].get(key, 0) for i, c in relation.items()) for key in range(5)]


whole = matrices(st.integers(-6, 6).filter(bool))
parametric = matrices(st.sampled_from([1, -2, A, A - 1, B + 1, A - B, A * B - 2, A * A - 1]))


@given(whole)
def test_the_relations_are_true_independent_and_as_many_as_flint_says(vectors):
    relations = nullspace(vectors)
    assert len(reduced_basis(relations)) == len(relations) == len(vectors) - rank(vectors)
    assert not any(any(combined(relation, vectors)) for relation in relations)


@given(whole)
def test_independent_keeps_the_earliest_vectors(vectors):
    grows = [k for k in range(len(vectors)) if rank(vectors[: k + 1]) > rank(vectors[:k])]
    assert independent(vectors) == grows


@given(parametric)
def test_the_rank_drops_only_where_a_recorded_set_vanishes(vectors):
    record = Assumptions(nonzero=())
    with recording(record):
        relations = nullspace(vectors)
    assert not any(any(combined(relation, vectors)) for relation in relations)
    for a, b in product(range(-2, 3), repeat=2):
        point = {"a": a, "b": b}
        if all(any(substitute(c, point) for c in group) for group in record.sets):
            there = [{key: substitute(c, point) for key, c in v.items()} for v in vectors]
            assert rank(there) == len(vectors) - len(relations)
