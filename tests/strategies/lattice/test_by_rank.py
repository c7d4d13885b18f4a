from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle

import conslaw

BOGOYAVLENSKII = "u_t = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])"
VOLTERRA = "u_t = u*(u[n+1] - u[n-1])"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
RELATIVISTIC_TODA = "u_t = u*(v[n+1] - v + u[n+1] - u[n-1]); v_t = v*(u - u[n-1])"


@pytest.mark.parametrize(
    ("text", "max_rank", "ranks"),
    [
        (VOLTERRA, 5, "1 2 3 4 5"),
        (TODA, 5, "1 2 3 4 5"),
        (BOGOYAVLENSKII, 3, "1/2 1 2 3"),
        ("u_t = u^2*(u[n+2] - u[n-2])", 3, "1 2 3"),
        ("u_t = u*(u[n+1] + u[n+2] - u[n-1] - u[n-2])", 3, "1 2 3"),
        ("u_t = (1 + u^2)*(u[n+1] - u[n-1])", 3, "1 2 3"),
        ("u_t = u*(u[n+2] - u[n-1])", 6, ""),
        ("u_t = u*(u[n+1] - u[n-1]) + v[n-1] - v; v_t = v*(u[n+2] - u[n-1])", 4, "1 2 3 4"),
        ("u_t = w[n+1] - w[n-1]; v_t = u[n-1]*w[n-1] - u*w; w_t = w*(v - v[n+1])", 3, "1/2 1 2 3"),
        ("u_t = (1 + u*v)*(u[n+1] + u[n-1]); v_t = -(1 + u*v)*(v[n+1] + v[n-1])", 2, "1 1 2 2"),
    ],
)
def test_laws_come_at_the_known_ranks_and_no_span_is_left_out(text, max_rank, ranks):
    answer, oracle = conslaw.parse(text).laws(max_rank=max_rank), Oracle(text)
    assert [law.rank for law in answer] == list(map(Fraction, ranks.split()))
    assert answer.complete
    assert all(map(oracle.holds, answer))
    assert oracle.dimension(law.density for law in answer) == len(answer)


def test_the_ninth_bogoyavlenskii_density_has_its_published_size():
    (law,) = conslaw.parse(BOGOYAVLENSKII).laws(rank=8)
    assert len(law.density) == 2187
    assert max(jet.shift for jet in law.density.jets()) == 15


def test_the_fourth_toda_density_is_the_published_one():
    toda = conslaw.parse(TODA)
    published = "u^4/4 + u^2*(v[n-1] + v) + u*u[n+1]*v + v^2/2 + v*v[n+1]"
    assert Oracle(TODA).dimension([toda.laws(rank=4)[0].density, published]) == 1


def test_singular_edges_give_the_laws_and_state_the_span_that_was_covered():
    answer = conslaw.parse(RELATIVISTIC_TODA).laws(max_rank=4)
    assert [law.rank for law in answer] == [1, 2, 3, 4]
    assert all(map(Oracle(RELATIVISTIC_TODA).holds, answer))
    assert not answer.complete
    assert all("span at most" in entry.detail for entry in answer.coverage)


def test_a_linear_lattice_has_laws_of_every_span_so_its_answer_is_not_complete():
    linear = conslaw.parse("u_t = u[n+1] - u[n-1]")
    assert not linear.laws(rank=2).complete
    assert len(linear.laws(rank=2, max_shift=9)) == 10


SCALAR = ["u*(u[n+1] - u[n-1])", "u[n+1]^2 - u[n-1]^2", "u*(u[n+2] - u[n-2])", "u[n+1] - u[n-1]",
          "u[n+1]*u[n+2] - u[n-1]*u[n-2]", "u*u[n+1]", "u[n-1]*u[n+1] - u^2", "1"]  # fmt: skip
FIRST = ["u*(v - v[n-1])", "v[n+1]^2 - v^2", "u*(u[n+1] - u[n-1])", "v - v[n-1]", "u*v[n+2]"]
SECOND = ["v*(u[n+1] - u)", "u^2 - u[n-1]^2", "v*(v[n+1] - v[n-1])", "u[n+1] - u", "v*u[n-1]"]


def sums(pieces):
    parts = st.dictionaries(st.sampled_from(pieces), st.sampled_from([1, -1, 2]), max_size=2)
    return parts.map(lambda d: " + ".join([pieces[0], *(f"({c})*({p})" for p, c in d.items())]))


lattices = st.one_of(
    st.builds("u_t = {}".format, sums(SCALAR)),
    st.builds("u_t = {}; v_t = {}".format, sums(FIRST), sums(SECOND)),
)


@settings(max_examples=40)
@given(lattices)
def test_the_descent_finds_what_listing_every_monomial_finds(text):
    equations, options = conslaw.parse(text), {"max_rank": 3, "strategy": "undetermined"}
    options["weights"] = dict.fromkeys(equations.fields, 1)
    answer = equations.laws(**options)
    spans = [entry.data["max_shift"] for entry in answer.coverage if entry.status != "complete"]
    listed = equations.laws(**options, max_shift=min(spans, default=7))
    densities = [law.density for law in answer]
    oracle = Oracle(text + " + 0*u[n+1]")
    assert oracle.dimension(densities + [law.density for law in listed]) == len(densities)
    assert spans or len(listed) == len(answer)


@settings(max_examples=10)
@given(st.integers(-3, 3), st.integers(-2, 2))
def test_renumbering_a_field_or_adding_a_constant_keeps_the_ranks(sites, constant):
    def v(site):
        return f"(v[n{site + sites:+}] + ({constant}))"

    text = f"u_t = {v(-1)} - {v(0)}; v_t[n{sites:+}] = {v(0)}*(u - u[n+1])"
    answer = conslaw.parse(text).laws(max_rank=5)
    assert [law.rank for law in answer] == [1, 2, 3, 4, 5]
    assert answer.complete


def test_the_merola_ragnisco_tu_lattice_has_one_law_of_each_whole_rank():
    text = "u_t = u[n+1] - u^2*v; v_t = u*v^2 - v[n-1]"
    answer = conslaw.parse(text).laws(max_rank=3)
    assert [law.rank for law in answer] == [1, 2, 3]
    assert all(map(Oracle(text).holds, answer))
