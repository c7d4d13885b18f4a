"""The symmetries among given candidates, as a short basis, and a real one where there is one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial

from ...rewriter import I, System, Term
from ...rewriter.coefficients import conjugate, content, divide, is_negative
from ...rewriter.limits import checkpoint
from ...rewriter.linear import coordinates, independent, is_safe, nullspace, reduced_basis
from ...rewriter.terms import Data, Layout, conjugate_field, is_inverse
from ..framework import termwise
from ..scaling import Scaling, Weights
from .candidates import Candidate
from .symmetry import Symmetry, conjugated, linearised


def symmetries_among(
    system: System,
    candidates: Iterable[Candidate],
    gradings: Sequence[Weights],
    scaling: Scaling | None,
    rank: Fraction | None,
) -> list[Symmetry]:
    """A basis in which each symmetry has its lowest rank. With `rank`, only those of that rank."""
    weighers = [_weigher(system, grading) for grading in gradings]
    blocks: defaultdict[Hashable, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        checkpoint()
        blocks[tuple(weigh(candidate) for weigh in weighers)].append(candidate)
    found = [s for block in blocks.values() for s in _solved(system, block, scaling)]
    found = [s for s in found if rank is None or s.rank == rank]
    # Real combinations come first, and so take the place of what they combine.
    found = [real for symmetry in found for real in _real_parts(system, symmetry, scaling)] + found
    tops = [_top(system, symmetry, scaling) for symmetry in found]
    return [found[index] for index in independent(coordinates(tops))]


def _weigher(system: System, weights: Weights) -> Callable[[Candidate], Fraction]:
    """The rank of a candidate: what the first field's component weighs in the same flow."""
    packed = cache(weights.packed)
    offsets = {f: weights.fields[system.fields[0]] - weights.fields[f] for f in system.fields}

    def weigh(candidate: Candidate) -> Fraction:
        own, parts = packed(candidate.term.layout)
        return Fraction(max(map(own, candidate.term.data)), parts) + offsets[candidate.field]

    return weigh


def _solved(system: System, block: list[Candidate], scaling: Scaling | None) -> list[Symmetry]:
    block = _distinct(block, system, scaling)
    images: dict[int, Mapping[str, Term]] = {}
    for field in system.fields:
        own = [index for index, candidate in enumerate(block) if candidate.field == field]
        found = termwise(partial(_image, system, field), [block[index].term for index in own])
        images.update(zip(own, found, strict=True))
    vectors = coordinates([images.pop(index) for index in range(len(block))])
    kept = _without_lonely(vectors)
    symmetries = []
    for relation in reduced_basis(nullspace(vectors[index] for index in kept)):
        parts = [(block[kept[index]], factor) for index, factor in relation.items()]
        flow = {f: Term.sum(c.term * k for c, k in parts if c.field == f) for f in system.fields}
        symmetries.append(_normalised(system, flow, scaling))
    return symmetries


def _image(system: System, field: str, term: Term) -> dict[str, Term]:
    checkpoint()
    return linearised(system, {field: term})


def _distinct(block: list[Candidate], system: System, scaling: Scaling | None) -> list[Candidate]:
    """Independent candidates with the same span, the lightest first."""
    if scaling and not scaling.uniform:
        block = sorted(block, key=_weigher(system, scaling))
    layouts = {candidate.term.layout for candidate in block}
    if len(layouts) == 1 and not any(layout.related for layout in layouts):
        return list({(c.field, *c.term.data): c for c in block}.values())
    block = list(dict.fromkeys(block))
    if not any(map(is_inverse, Layout.union(layouts).generators)):
        return block
    return [block[i] for i in independent(coordinates([{c.field: c.term} for c in block]))]


def _without_lonely(vectors: Sequence[Data]) -> list[int]:
    """The vectors that are left after dropping, repeatedly, one that alone has some key."""
    # For each key, the number of vectors left that have it, and the sum of their indices.
    numbers: defaultdict[int, int] = defaultdict(int)
    sums: defaultdict[int, int] = defaultdict(int)
    for index, vector in enumerate(vectors):
        checkpoint()
        for key in vector:
            numbers[key] += 1
            sums[key] += index
    lonely = [key for key, number in numbers.items() if number == 1]
    dropped = set()
    while lonely:
        key = lonely.pop()
        if numbers[key] == 1 and is_safe(vectors[index := sums[key]][key]):
            dropped.add(index)
            for other in vectors[index]:
                numbers[other] -= 1
                sums[other] -= index
                if numbers[other] == 1:
                    lonely.append(other)
    return [index for index in range(len(vectors)) if index not in dropped]


def _normalised(system: System, flow: Mapping[str, Term], scaling: Scaling | None) -> Symmetry:
    """The multiple with coprime coefficients, in which the first component leads with a plus."""
    values = [c for part in flow.values() for c in part.data.values()]
    # The divisor is real, so a real flow stays real.
    scale = content([x for c in values for x in (c + conjugate(c), (c - conjugate(c)) * I) if x])
    scale = divide(scale, 2)
    first = next(filter(None, flow.values()))
    scale = -scale if is_negative(first.data[max(first.data)]) else scale
    rank = None
    if scaling:
        rank = max(map(_weigher(system, scaling), (Candidate(*p) for p in flow.items() if p[1])))
    return Symmetry({field: part / scale for field, part in flow.items()}, rank)


def _real_parts(system: System, symmetry: Symmetry, scaling: Scaling | None) -> list[Symmetry]:
    """The real and imaginary parts of a complex flow, as far as they are symmetries of its rank."""
    flow = symmetry.characteristic
    paired = any(conjugate_field(field) in flow for field in flow)
    if not paired and all(conjugate(c) == c for t in flow.values() for c in t.coefficients()):
        return []
    mirror = conjugated(system, flow)
    if any(linearised(system, mirror).values()):
        return []
    parts = (
        {field: flow[field] + mirror[field] for field in flow},
        {field: (flow[field] - mirror[field]) * I for field in flow},
    )
    found = (_normalised(system, part, scaling) for part in parts if any(part.values()))
    return [real for real in found if real.rank == symmetry.rank]


def _top(system: System, symmetry: Symmetry, scaling: Scaling | None) -> Mapping[str, Term]:
    """The terms of a symmetry that have its rank."""
    if scaling is None or scaling.uniform:
        return symmetry.characteristic
    weigh = _weigher(system, scaling)
    return {
        field: Term.sum(
            term
            for monomial, coefficient in part.data.items()
            if weigh(Candidate(field, term := Term(part.layout, {monomial: coefficient})))
            == symmetry.rank
        )
        for field, part in symmetry.characteristic.items()
    }
