from hypothesis import given
from hypothesis import strategies as st

from conslaw.rewriter import Coordinate, Jet, Term
from conslaw.rewriter.rules import Run, canonical_shift, highest_first
from conslaw.rewriter.rules.grid import Grid
from conslaw.rewriter.terms import Layout

JETS = [Jet(field, shift=site) for field in "uv" for site in range(-3, 4)]
LAYOUT = Layout.of(JETS)
powers = st.dictionaries(st.sampled_from(JETS), st.sampled_from([1, 2, -1]), max_size=2)
sums = st.dictionaries(
    powers.map(lambda p: LAYOUT.pack(p.items())), st.sampled_from([1, -1, 2]), min_size=17
)


@given(sums, st.booleans())
def test_shifting_packed_monomials_gives_what_shifting_parts_gives(data, keeps_flux):
    term = Term(LAYOUT, data)
    irregular = LAYOUT | Layout.of([Coordinate("t")])
    same = Term(irregular, term.packed(irregular))
    assert Grid.of(LAYOUT) and not Grid.of(irregular)
    packed, by_parts = (
        Run(start, axis="n", keeps_flux=keeps_flux).apply(canonical_shift) for start in (term, same)
    )
    singly = Run(term, axis="n", keeps_flux=False).apply(highest_first(canonical_shift))
    assert packed.term == by_parts.term == singly.term
    assert not keeps_flux or term == packed.term + packed.flux.shift() - packed.flux
