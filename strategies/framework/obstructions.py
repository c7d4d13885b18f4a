"""Which combinations of some candidates are conserved: the linear problem of most strategies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from ...rewriter import Call, Coordinate, Jet, System, Term
from ...rewriter.calculus import Derivation, euler
from ...rewriter.linear import Pivot, coordinates, nullspace
from ...rewriter.rules import Run, by_parts, canonical_shift, highest_first
from ...rewriter.terms import Data, Layout, as_fraction, jets_of

Label = TypeVar("Label")
TAG = Coordinate("#")
BATCH = 1024


def has_normal_form(terms: Iterable[Term], axes: str) -> bool:
    """Whether the monomial rules alone decide exactness, at all values of the parameters."""
    if axes == "n":
        return not any(isinstance(g, Call) for term in terms for g in term.generators())
    plain = (term.is_polynomial() and set(term.layout.roots) <= {1} for term in terms)
    return len(axes) == 1 and all(plain)


def termwise(
    operator: Callable[[Term], Mapping[Label, Term]], terms: Sequence[Term]
) -> list[dict[Label, Term]]:
    """A linear operator on each of many small terms, at the cost of few calls.

    The terms of a batch are told apart by powers of a constant tag.
    """
    if len(terms) < 4 or any(as_fraction(term)[1] for term in terms):
        return [dict(operator(term)) for term in terms]
    images: list[dict[Label, Term]] = []
    for start in range(0, len(terms), BATCH):
        batch = terms[start : start + BATCH]
        layout = Layout.union([Layout.of([TAG]), *(term.layout for term in batch)])
        unit = layout.unit(TAG)
        data = {m + k * unit: c for k, t in enumerate(batch) for m, c in t.packed(layout).items()}
        parts: defaultdict[int, dict[Label, Term]] = defaultdict(dict)
        for label, image in operator(Term(layout, data)).items():
            for powers, part in image.collect(lambda g: g == TAG).items():
                parts[int(powers[0][1]) if powers else 0][label] = part
        images += [parts[k] for k in range(len(batch))]
    return images


def _reducer(plain: bool, axes: str) -> Callable[[Term], Mapping[Jet | None, Term]]:
    def by_rules(term: Term) -> Mapping[Jet | None, Term]:
        run = Run(term, axis=axes, keeps_flux=False)
        rest = run.apply(canonical_shift if axes == "n" else highest_first(by_parts)).term
        layout = rest.layout
        jets, bias = layout.mask(lambda g: bool(jets_of(g))), layout.bias
        held = {m: c for m, c in rest.data.items() if ((m + bias) ^ bias) & jets}
        return {None: Term(layout, held)}

    return by_rules if plain else lambda term: {**euler(term, axes)}  # type: ignore[dict-item]


def modulo_exact(terms: Sequence[Term], axes: str) -> list[dict[Jet | None, Term]]:
    """Labelled terms for each term, linear in it, that vanish just when it is exact."""
    return termwise(_reducer(has_normal_form(terms, axes), axes), terms)


def obstructions(system: System, densities: Sequence[Term]) -> list[dict[Jet | None, Term]]:
    """Labelled terms for each density, linear in it, that vanish just when it is conserved."""
    plain = has_normal_form([*system.equations.values(), *densities], system.axes)
    reduce = _reducer(plain, system.axes)
    return termwise(lambda density: reduce(system.derivative(density)), densities)


def conserved(system: System, candidates: Sequence[Term]) -> list[Data]:
    """A basis of the conserved combinations, each a dict from a candidate's index to its factor."""
    return nullspace(coordinates(obstructions(system, candidates)))


def conserved_monomials(system: System, layout: Layout, monomials: Sequence[int]) -> list[Data]:
    """A basis of the conserved sums of some packed monomials."""
    everything = Term(layout, dict.fromkeys(monomials, 1))
    terms = [everything, *system.equations.values()]
    if system.lattice and all(map(_in_jets_alone, terms)):
        found = _by_shifting(system, everything)
    elif system.lattice or not has_normal_form(terms, system.axes):
        found = conserved(system, [Term(layout, {monomial: 1}) for monomial in monomials])
    else:
        found = _by_parts_as_needed(system, everything)
    return [{monomials[index]: c for index, c in relation.items()} for relation in found]


def _in_jets_alone(term: Term) -> bool:
    whole = term.is_polynomial() and set(term.layout.roots) <= {1}
    return whole and term.variables() == term.jets()


def _by_shifting(system: System, candidates: Term) -> list[Data]:
    """With the same slots at each site, the canonical shift works on packed monomials."""
    flow, jets = system.derivation(), candidates.jets()
    shifts = [0, *(j.shift for jet in jets for j in (jet, *flow.image(jet).jets()))]
    sites = range(min(shifts), max(shifts) - min(shifts) + 1)
    layout = Layout.of(state.along("n", site) for state in system.states for site in sites)
    rate = Derivation(flow.image).packed(layout, [layout.slots[jet] for jet in jets])
    shift = canonical_shift.specialise(layout, Run(candidates, system, keeps_flux=False))

    def column(monomial: int) -> Data:
        total: Data = {}
        for step, coefficient in rate.rates(monomial).items():
            if key := monomial + step:
                if moved := shift(key):
                    key = moved[0][0][0]
                total[key] = total.get(key, 0) + coefficient
        return {key: coefficient for key, coefficient in total.items() if coefficient}

    return nullspace(map(column, candidates.packed(layout)))


def _by_parts_as_needed(system: System, candidates: Term) -> list[Data]:
    """Steps of integration by parts serve as pivots, so only leading terms are ever integrated."""
    run, flow, generators = Run(candidates, system), system.derivation(), candidates.generators()
    reach = Term.sum([Term.of(g) for g in generators] + [flow.image(g) for g in generators])
    layout = candidates.layout | reach.layout | Layout.of(by_parts.room(reach, run))
    rate = flow.packed(layout, [layout.slots[generator] for generator in generators])
    kernel = by_parts.specialise(layout, run)
    free = layout.mask(lambda g: not jets_of(g))

    def supply(monomial: int) -> Pivot | None:
        if monomial <= free:
            return 1, (), ()
        step = kernel(monomial)
        return step and (step[2], step[0], ())

    columns = (
        {monomial + step: c for step, c in rate.rates(monomial).items()}
        for monomial in candidates.packed(layout)
    )
    return nullspace(columns, supply)
