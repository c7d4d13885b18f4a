"""From a spectral problem to its lattices: free constants, reductions, and their conditions."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ...rewriter import (
    Coordinate,
    I,
    InputError,
    Jet,
    ProofError,
    System,
    Term,
    UnsupportedError,
    parameter,
    partial_derivative,
)
from ...rewriter.coefficients import Locus, content, is_negative, substitute
from ...rewriter.limits import checkpoint
from ...rewriter.linear import Assumptions, coordinates, recording, reduced_basis
from ...rewriter.terms import Variable, as_fraction, conjugate_field
from .elimination import Solution, put, solve_differences
from .pair import Pair


class Branch(NamedTuple):
    """A pair with its lattice, proved on a locus of the values of constants and parameters."""

    locus: Locus
    pair: Pair


def _rates(pair: Pair) -> list[Jet]:
    return [] if pair.lattice else [Jet(field).along("t") for field in pair.fields]


def _solved(pair: Pair) -> Solution:
    conditions = pair.conditions()
    if (real := _real(pair)) is not None and not pair.unknowns:
        conditions += [condition.conjugate(real) for condition in conditions]
    solution = solve_differences(conditions, [*_rates(pair), *map(Jet, pair.unknowns)])
    if solution.undetermined:
        free = solution.undetermined[-1]
        if free.order[0]:
            raise UnsupportedError(
                f"the compatibility condition does not determine {Term.of(free)}; L must hold "
                "each field, and no two only in one combination"
            )
        name, _, power = free.field.partition("^")
        raise UnsupportedError(
            f"the compatibility condition leaves the coefficient of {pair.spectral.name}^{power} "
            f"in {name} an arbitrary function; drop that power, or give that part of M"
        )
    return solution


def general_pair(pair: Pair, taken: Collection[str] = ()) -> tuple[Pair, list[Locus]]:
    """The pair with its unknown functions found, and the loci on which there may be more to find.

    Each free constant multiplies an independent flow, and has a name that is not `taken`. A part
    of the time matrix that moves no field, such as a multiple of the identity, is left out.
    """
    if not pair.unknowns:
        return pair, []
    record, generic = Assumptions(pair.parameters), Locus.generic(pair.parameters, pair.parameters)
    with recording(record):
        solution = _solved(pair)
    loci = [locus for values in record.sets for locus in generic.restrict(values, checkpoint)]
    flows = _flows(solution, _rates(pair))
    names = _names(len(flows), {*taken, *pair.fields, *pair.parameters, pair.spectral.name})
    chosen: dict[Variable, Term] = {
        constant: Term.sum(
            flow[constant] * parameter(name) for name, flow in zip(names, flows, strict=True)
        )
        for constant in solution.constants
    }
    values = {jet: value.substitute(chosen) for jet, value in solution.values.items()}
    found = pair.mapped(lambda term: put(term, values))
    found = replace(found, unknowns=(), constants=names)
    if _real(pair) is not None:  # the conjugate equations are still to be imposed
        return _with_complex_constants(found), loci
    lattice = pair.lattice or {rate: values[rate] for rate in _rates(pair)}
    return replace(found, lattice=lattice), loci


def _flows(solution: Solution, rates: Sequence[Jet]) -> list[dict[Coordinate, Term]]:
    """Values of the constants that give a reduced basis of the flows, the shortest flow first."""
    constants = solution.constants
    parts = [{j: partial_derivative(solution.values[j], c) for j in rates} for c in constants]
    vectors = coordinates(parts)
    lowest = min((key for vector in vectors for key in vector), default=0)
    # The flow takes the keys from `lowest` up, and the values of the constants those below.
    rows = [{**vector, lowest - 1 - k: 1} for k, vector in enumerate(vectors)]
    found = []
    for row in (row for row in reduced_basis(rows) if max(row) >= lowest):
        factors = [row.get(lowest - 1 - k, 0) for k in range(len(constants))]
        flow = [Term.sum(p[j] * f for p, f in zip(parts, factors, strict=True)) for j in rates]
        first = next(filter(None, flow))
        _, lead = min(reversed(list(first.items())), key=lambda item: sum(e for _, e in item[0]))
        scale = content([c for part in flow for c in part.data.values()])
        values = [Term.constant(f) / (-scale if is_negative(lead) else scale) for f in factors]
        found.append((sum(map(len, flow)), dict(zip(constants, values, strict=True))))
    return [values for _, values in sorted(found, key=lambda entry: entry[0])]


def _names(number: int, taken: Collection[str]) -> tuple[str, ...]:
    """c1, c2, ..., or the like with another stem if that could be read as something else."""
    stems = (letter * size for size in count(1) for letter in "ckg")
    stem = next(s for s in stems if not any(n.rstrip("0123456789") in (s, s + "i") for n in taken))
    return tuple(f"{stem}{k}" for k in range(1, number + 1))


def reduced(pair: Pair, values: Mapping[str, Term]) -> Pair:
    """The pair with formulas for some of its fields. Its lattice is left to be found again."""
    named = [jet.field for value in values.values() for jet in sorted(value.jets())]
    fields = list(dict.fromkeys([*(f for f in pair.fields if f not in values), *named]))
    if not fields:
        raise InputError(
            "the reduction leaves no field; write a new field with its site, as in Q = u[n]"
        )
    formulas = System({Jet(field): value for field, value in values.items()}, "n")
    try:
        special = replace(pair, lattice={}, fields=tuple(fields)).mapped(formulas.reduce)
    except ZeroDivisionError:
        raise InputError("the reduction makes a denominator of L or M zero; change it") from None
    return _with_complex_constants(special) if _real(pair) is None else special


def _real(pair: Pair) -> list[str] | None:
    """The real fields of a pair that holds a conjugate; None if it holds none."""
    paired = {
        name for f in pair.fields if f.startswith("conj(") for name in (f, conjugate_field(f))
    }
    return [field for field in pair.fields if field not in paired] if paired else None


def _with_complex_constants(pair: Pair) -> Pair:
    """Parameters are real. So where fields are complex, a constant c1 becomes c1 + I*ci1."""
    if _real(pair) is None:
        return pair
    partners = (conjugate_field(field) for field in pair.fields if field.startswith("conj("))
    fields = tuple(dict.fromkeys([*partners, *pair.fields]))
    imaginary = {c: f"{c.rstrip('0123456789')}i{k}" for k, c in enumerate(pair.constants, 1)}
    split = {c: parameter(c) + I * parameter(other) for c, other in imaginary.items()}
    pair = pair.mapped(lambda term: term.substitute({}, lambda c: substitute(c, split)))
    return replace(pair, fields=fields, constants=tuple(c for p in imaginary.items() for c in p))


def branches(pair: Pair) -> list[Branch]:
    """Each locus on which a pair without unknowns is compatible, with its lattice, and proved.

    Parameters are nonzero, and constants may vanish. The loci that restrict no parameter are first.
    """
    solution = _solved(pair)
    if rates := _rates(pair):
        names = _names(len(solution.constants), {*pair.fields, *pair.parameters})
        named: dict[Variable, Term] = {
            c: Term.constant(parameter(n)) for c, n in zip(solution.constants, names, strict=True)
        }
        lattice = {rate: solution.values[rate].substitute(named) for rate in rates}
        pair = replace(pair, lattice=lattice, constants=(*pair.constants, *names))
    others = [name for name in pair.parameters if name not in pair.constants]
    generic = Locus.generic([*reversed(pair.constants), *others], others)
    tops = (as_fraction(remainder)[0] for remainder in solution.remainders)
    found = []
    for locus in generic.restrict({c: None for t in tops for c in t.data.values()}, checkpoint):
        with suppress(ZeroDivisionError):  # the pair is undefined there
            found.append(Branch(locus, _proved(pair, locus)))
    return sorted(found, key=lambda b: bool(b.locus.relations or b.locus.solved.keys() & others))


def _proved(pair: Pair, locus: Locus) -> Pair:
    special = pair.mapped(lambda term: term.substitute({}, locus.specialise))
    if any(entry for row in special.defect() for entry in row):
        raise ProofError("the Lax pair failed its proof, and is withheld; this is a fault")
    plain = special.mapped(lambda term: term.substitute({}, locus.lift))
    return replace(plain, constants=tuple(c for c in pair.constants if c in plain.parameters))
