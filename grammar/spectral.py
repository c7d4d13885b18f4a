"""Files that state a discrete spectral problem, and the reductions that are imposed on one.

A file names the spectral parameter and the fields, and gives the matrices L and M, the powers in
the unknown entries of M, and perhaps the equations of the lattice. docs/lax.md has the format.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..rewriter import Coordinate, InputError, Jet, System, Term, UnsupportedError, solve_equations
from ..rewriter.terms import conjugate_field
from .limits import DEFAULT_LIMITS, LIFT, Limits
from .meaning.evaluator import Evaluator
from .meaning.scope import Context
from .meaning.statements import understand
from .reading import guarded
from .syntax import Node, Source

MAX_UNKNOWNS = 400
_HEADER = re.compile(
    r"(?:^|(?<=;)) *(?:spectral|powers(?: +of)?\b(?P<names>[^:;=\n]*)) *:(?P<value>[^;\n]*)",
    re.MULTILINE,
)
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_POWERS = re.compile(r" *([-+]?[0-9]{1,9}) *(?:\.\. *([-+]?[0-9]{1,9}) *)?")
Matrix = tuple[tuple[Term, ...], ...]


class SpectralProblem(NamedTuple):
    """The matrices of V[n+1] = L*V and V_t = M*V, and the lattice if one is given.

    The coefficient of z^2 in an unknown entry A is the field `A^2`, one of the `unknowns`.
    """

    spectral: Coordinate
    fields: tuple[str, ...]
    shift: Matrix
    time: Matrix
    unknowns: tuple[str, ...]
    lattice: System | None
    remarks: tuple[str, ...]


def read_spectral_problem(text: str, limits: Limits = DEFAULT_LIMITS) -> SpectralProblem:
    """The spectral problem in a text.

    >>> text = "spectral: z; fields: u; L = [[z, u], [-1, 0]]; M = [[A, 0], [0, A]]; powers of A: 1"
    >>> read_spectral_problem(text).unknowns
    ('A^1',)
    """
    whole = Source(text, limits)
    spectral, powers, rest = _headers(whole)
    named = [name for name in powers if name]
    with guarded():
        evaluator, trees = _statements(
            rest, Context(None, named, {spectral.name: Term.of(spectral)})
        )
        matrices, equations = _sorted(evaluator, trees)
        shift, time = _both(matrices, powers)
        size = range(len(shift))
        if time is None:
            letters = [[f"M{i + 1},{j + 1}" for j in size] for i in size]
            time = tuple(tuple(Term.of(Jet(name)) for name in row) for row in letters)
            powers = {name: powers[""] for row in letters for name in row}
        _check_unknowns(shift, time, equations, powers)
        unknowns = {name: {k: f"{name}^{k}" for k in own} for name, own in powers.items()}
        count = sum(map(len, unknowns.values()))
        if count > MAX_UNKNOWNS and limits == DEFAULT_LIMITS:
            raise InputError(f"M has {count} unknown functions, over {MAX_UNKNOWNS}; {LIFT}")
        sums = {
            Jet(name): Term.sum(Term.of(Jet(f)) * Term.of(spectral, k) for k, f in own.items())
            for name, own in unknowns.items()
        }
        time = tuple(tuple(map(System(sums, "n").reduce, row)) for row in time)
        declared = evaluator.scope.declarations.fields
        lattice = solve_equations(equations, declared, lattice=True) if equations else None
    names = tuple(field for own in unknowns.values() for field in own.values())
    fields = _fields([*shift, *time], declared, lattice, names, spectral)
    remarks = tuple(evaluator.scope.remarks)
    return SpectralProblem(spectral, fields, shift, time, names, lattice, remarks)


def _headers(source: Source) -> tuple[Coordinate, dict[str, list[int]], Source]:
    """The spectral parameter, the powers of each unknown ("" for all), and the rest of the text."""
    spectral, rest = None, source.text
    powers: dict[str, list[int]] = {}
    for found in _HEADER.finditer(source.clean):
        value, listed = found["value"].strip(), found["names"]
        start, end = source.error_at("", *found.span()).args[2:]  # the place in the user's text
        rest = rest[:start] + " " * (end - start) + rest[end:]
        if listed is None:
            if spectral or not _NAME.fullmatch(value) or value in ("t", "n", "I", "L", "M"):
                reason = "name one spectral parameter, once, and not t, n, I, L or M: `spectral: z`"
                raise source.error_at(reason, *found.span())
            spectral = Coordinate(value)
            continue
        for name in (name.strip() for name in listed.split(",")):
            if name in powers or (listed.strip() and not _NAME.fullmatch(name)):
                reason = "name each unknown entry once, as in `powers of A, D: -2, 0, 2`"
                raise source.error_at(reason, *found.span())
            powers[name] = _powers(source, found)
    if spectral is None:
        raise InputError("name the spectral parameter on a line of its own, as in `spectral: z`")
    if spectral.name in powers:
        raise InputError(
            f"`powers of` takes unknown entries of M, and not {spectral.name}; for all entries "
            "write `powers: 0..2`"
        )
    remaining = Source(rest, source.limits)
    remaining.text = source.text  # as long as the rest, and what an error should show
    return spectral, powers, remaining


def _powers(source: Source, header: re.Match[str]) -> list[int]:
    """A list of whole numbers and ranges, the outermost powers first."""
    powers: set[int] = set()
    for item in header["value"].split(","):
        found = _POWERS.fullmatch(item)
        low, high = (int(found[1]), int(found[2] or found[1])) if found else (1, 0)
        if low > high or max(-low, high) > source.limits.exponent:
            reason = (
                f"powers are whole numbers up to {source.limits.exponent} in size, or rising "
                "ranges of them; write -2, 0, 2 or -1..1"
            )
            raise source.error_at(reason, *header.span("value"))
        powers.update(range(low, high + 1))
    return sorted(powers, key=lambda power: (-abs(power), -power))


def _statements(source: Source, context: Context) -> tuple[Evaluator, list[Node]]:
    """The statements of a text that is about a lattice, even if it shows no shift."""
    scope, trees = understand(source, context)
    scope.lattice, scope.axes = True, {"t", "n"}
    for tree in trees:
        if tree.kind != "relation" or len(tree.children) != 2:
            raise source.error("each statement needs one =, as in L = [[z, u], [-1, 0]]", tree)
    for chain in scope.chains.values():
        if set(chain.orders) - {"t"}:
            raise source.error("a lattice has derivatives in t alone; write a site", chain.node)
    return Evaluator(scope), trees


def _sorted(evaluator: Evaluator, trees: Sequence[Node]) -> tuple[dict[str, Matrix], list[Term]]:
    """The matrices by name, and the equations of the lattice as terms that are zero."""
    source = evaluator.source
    matrices: dict[str, Matrix] = {}
    equations = []
    for tree in trees:
        left, right = tree.children
        if left.kind != "name":
            equations.append(evaluator.value(left) - evaluator.value(right))
            continue
        if left.text not in ("L", "M") or left.text in matrices:
            reason = "give the matrices L and M once each; a parameter gets its value from --set"
            raise source.error(reason, left)
        rows = right.children if right.kind == "group" else [right]
        for row in rows:
            if row.kind != "group" or len(row.children) != len(rows):
                reason = "a square matrix is expected, row by row, as in [[z, u], [-1, 0]]"
                raise source.error(reason, row)
        matrices[left.text] = tuple(tuple(map(evaluator.value, row.children)) for row in rows)
    return matrices, equations


def _both(
    matrices: dict[str, Matrix], powers: dict[str, list[int]]
) -> tuple[Matrix, Matrix | None]:
    if "L" not in matrices:
        raise InputError("the matrix of the shift is missing; write it as L = [[z, u], [-1, 0]]")
    shift, time = matrices["L"], matrices.get("M")
    if (time is None) != ("" in powers) or (time is None and len(powers) > 1):
        raise InputError(
            "give either a line such as `powers: 0..2` for all entries of the time matrix, or that "
            "matrix M, with a line such as `powers of A, D: 0, 2` for its unknown entries"
        )
    if time is not None and len(time) != len(shift):
        raise InputError(f"L has {len(shift)} rows and M has {len(time)}; give them the same size")
    return shift, time


def _check_unknowns(
    shift: Matrix, time: Matrix, equations: Sequence[Term], powers: dict[str, list[int]]
) -> None:
    for term in (*(entry for row in shift for entry in row), *equations):
        for name in sorted({jet.field for jet in term.jets()} & powers.keys()):
            raise InputError(f"the unknown {name} occurs outside M; rename one of the two")
    used = set()
    for entry in (entry for row in time for entry in row):
        own = {j for j in entry.jets() if {j.field, conjugate_field(j.field)} & powers.keys()}
        used |= {jet.field for jet in own}
        for factors, rest in entry.collect(own.__contains__).items():
            plain = all(j.field in powers and not j.order[0] for j in own)
            if not plain or [e for _, e in factors] not in ([], [1]) or own & rest.jets():
                raise InputError(
                    f"the entry {entry} of M is not linear in the unknowns and their shifts; give "
                    "it an unknown of its own"
                )
    for name in sorted(powers.keys() - used):
        raise InputError(f"{name} has powers, but M does not hold it; check its spelling")


def _fields(
    rows: Sequence[Sequence[Term]],
    declared: Sequence[str],
    lattice: System | None,
    unknowns: Sequence[str],
    spectral: Coordinate,
) -> tuple[str, ...]:
    jets = sorted({jet for row in rows for entry in row for jet in entry.jets()})
    used = [jet.field for jet in jets if jet.field not in unknowns]
    if lattice is None:
        if not declared:
            raise InputError("name the fields on a line of their own, as in `fields: u, v`")
        for jet in (jet for jet in jets if jet.order[0]):
            raise InputError(f"the matrices hold {Term.of(jet)}, so give the lattice too")
        return tuple(dict.fromkeys([*declared, *used]))
    if spectral in lattice.variables:
        raise InputError(f"the lattice holds the spectral parameter {spectral.name}; remove it")
    for field in (field for field in used if field not in lattice.fields):
        raise InputError(f"the field {field} has no equation; add {field}_t = ..., or give none")
    return lattice.fields


def read_reductions(
    texts: Sequence[str], fields: Sequence[str], spectral: str, limits: Limits = DEFAULT_LIMITS
) -> dict[str, Term]:
    """The formulas in statements `field = formula`, in the fields that are left, and new ones.

    >>> read_reductions(["R = -Q", "Q = u[n]"], ["Q", "R"], "z")
    {'R': -u, 'Q': u}
    """
    source = Source("\n".join(texts), limits)
    values: dict[str, Term] = {}
    with guarded():
        evaluator, trees = _statements(source, Context(None, fields))
        for tree in trees:
            left, right = map(evaluator.value, tree.children)
            name = next((f for f in fields if left == Term.of(Jet(f)) and f not in values), None)
            if name is None:
                reason = f"a reduction gives a formula for one of {', '.join(fields)}, once each"
                raise source.error(reason, tree.children[0])
            if spectral in right.parameters() or any(jet.order[0] for jet in right.jets()):
                reason = f"a reduction holds neither {spectral} nor a time derivative; remove it"
                raise source.error(reason, tree.children[1])
            values[name] = right
        if not values:
            raise InputError("a reduction is a formula for a field, such as R = -Q")
        for name, value in list(values.items()):
            values.setdefault(conjugate_field(name), value.conjugate())
        formulas = System({Jet(name): value for name, value in values.items()}, "n")
        try:
            return {name: formulas.value(Jet(name)) for name in values if name in fields}
        except UnsupportedError:
            raise InputError(
                "a reduction gives a field in terms of itself; use a new field, as in Q = u[n]"
            ) from None
