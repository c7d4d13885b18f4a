"""Lax pairs of lattices: derived from a spectral problem, reduced, or checked."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .answers.answer import case_of
from .answers.items import Case
from .answers.layout import Exported, Page, Section, formulas, hanging, prose, system_json, to_json
from .equations import Equations, Formula, parameter_values, undefined
from .grammar import DEFAULT_LIMITS, NO_LIMITS, Limits, format_equations, format_term, read_term
from .grammar.reading import read_text
from .grammar.spectral import SpectralProblem, read_reductions, read_spectral_problem
from .limit import labelled_equations
from .rewriter import Coefficient, InputError, Jet, System, Term, parameter
from .rewriter.coefficients import Locus, parameters_of, substitute
from .strategies.spectral import Branch, Pair, branches, general_pair, reduced
from .strategies.spectral.pair import Matrix

CONVENTION = "V[n+1] = L*V and V_t = M*V"


class LaxPair(Exported):
    """V[n+1] = L*V and V_t = M*V, with the lattice on which L_t = M[n+1]*L - L*M is proved.

    Make one with `conslaw.parse_lax` or `conslaw.load_lax`. It is true if it has a `lattice`,
    which holds in `case` for all values of the free `constants`. `cases` are the lattices at
    other values of the parameters, and in the cases `unexamined` there may be further flows. If a
    given pair fails on a given lattice, `remainder` is L_t - M[n+1]*L + L*M.
    """

    def __init__(
        self,
        problem: SpectralProblem,
        reductions: Sequence[str] = (),
        values: Mapping[str, Formula] | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        self._problem, self._reductions = problem, tuple(reductions)
        self._values, self._limits = dict(values or {}), limits
        self.spectral, self.remarks = problem.spectral.name, problem.remarks
        self._checking = not (reductions or problem.unknowns) or bool(problem.lattice)
        pair, loci = self._specialised()
        self.unexamined = tuple(dict.fromkeys(map(case_of, loci)))
        claimed = problem.lattice and not reductions
        found = [b for b in branches(pair) if claimed or any(b.pair.lattice.values())]
        # What a reduction asks of the parameters is its answer. Elsewhere they have to be general.
        main = next((b for b in found if reductions or _general(b, pair)), None)
        self.lattice = main and _equations(main)
        self.case = case_of(main.locus) if main else Case()
        self.cases = {case_of(b.locus): _equations(b) for b in found if b is not main}
        self._pair = pair = main.pair if main else pair if claimed else replace(pair, lattice={})
        self.constants = pair.constants if main else ()
        self.L, self.M = self._public(pair.shift), self._public(pair.time)
        failed = claimed and not main and not problem.unknowns
        self.remainder = self._public(pair.defect()) if failed else None

    def _specialised(self) -> tuple[Pair, list[Locus]]:
        """The pair without unknowns. The parameters of L are set first, as M depends on them."""
        problem, fields = self._problem, self._problem.fields
        lattice = problem.lattice.equations if problem.lattice else {}
        pair = Pair(
            problem.spectral, fields, problem.shift, problem.time, problem.unknowns, (), lattice
        )
        formulas: dict[str, Term] = {}
        if self._reductions:
            formulas = read_reductions(self._reductions, fields, self.spectral, self._limits)
        given = parameter_values(self._values, self._values, self._term)
        if any(self.spectral in parameters_of(value) for value in given.values()):
            raise InputError(f"no value may hold the spectral parameter {self.spectral}; remove it")
        names = {name for t in (*pair.terms(), *formulas.values()) for name in t.parameters()}
        taken = {*names, *(j.field for f in formulas.values() for j in f.jets())}
        try:
            pair, loci = general_pair(pair.mapped(partial(_at, given)), taken)
            if formulas:
                pair = reduced(pair, {field: _at(given, f) for field, f in formulas.items()})
            inner = (n for value in self._values.values() for n in self._term(value).parameters())
            parameter_values(self._values, sorted({*names, *pair.constants, *inner}), self._term)
            return pair.mapped(partial(_at, given)), loci
        except ZeroDivisionError:
            raise undefined() from None

    def _term(self, formula: Formula) -> Term:
        if not isinstance(formula, str | float):
            return Term.constant(formula)
        still = System({Jet(f).along("t"): Term.constant(0) for f in self._problem.fields}, "n")
        return read_term(str(formula), still, limits=self._limits)

    def _public(self, matrix: Matrix) -> Matrix:
        value = parameter(self.spectral)
        return tuple(tuple(e.substitute({self._pair.spectral: value}) for e in r) for r in matrix)

    def __bool__(self) -> bool:
        return self.lattice is not None

    def reduce(self, *reductions: str) -> LaxPair:
        """The pair with formulas for some fields. Its `case` says what the constants must satisfy.

        A new field is written with its site, as in "Q = u[n]".

        >>> toda = parse_lax("spectral: z; fields: u, v; L = [[z - u, -v], [1, 0]]; powers: 0..2")
        >>> toda.reduce("u = 0").lattice.fields
        ('v',)
        """
        return LaxPair(self._problem, (*self._reductions, *reductions), self._values, self._limits)

    def at(self, /, **values: Formula) -> LaxPair:
        """The pair with some constants or parameters set, to numbers or to formulas in others."""
        return LaxPair(self._problem, self._reductions, {**self._values, **values}, self._limits)

    def _summary(self) -> str:
        if self and self._checking and not self._reductions:
            return "Yes: the pair is compatible on this lattice (proved)."
        if self:
            return "The pair is compatible on this lattice (proved)."
        if self._reductions:
            return "No lattice: the reduction is consistent with no flow of this pair but zero."
        general = " at generic values of the parameters" * bool(self._pair.parameters)
        if self._problem.unknowns:
            flow = "this lattice" if self._problem.lattice else "a flow other than zero"
            return f"No time matrix with these powers gives {flow}{general}."
        if self.remainder:
            return f"No: the pair is not compatible on this lattice{general}."
        return f"No: the pair is compatible on no lattice whose fields move{general}."

    def _notes(self) -> list[str]:
        notes = []
        if self and self.case != Case():
            notes.append(f"Conditions: {self.case}")
        if self.constants:
            notes.append(f"Free constants: {', '.join(self.constants)}")
        for case in self.unexamined:
            notes.append(f"There may be other flows if {case}; examine that case with --set.")
        held = {jet.field for row in self._pair.shift for entry in row for jet in entry.jets()}
        if self and (absent := [field for field in self._pair.fields if field not in held]):
            notes.append(f"L lacks {', '.join(absent)}, so the pair does not imply the lattice.")
        return notes

    def _system(self) -> System:
        return System(self._pair.lattice, "n")

    def _matrices(self) -> dict[str, Matrix]:
        shown = {"L": self.L, "M": self.M} if self or not self._problem.unknowns else {"L": self.L}
        return {**shown, "remainder": self.remainder} if self.remainder else shown

    def _entries(self) -> list[tuple[str, Term]]:
        return [
            (f"{name}[{i},{j}]", entry)
            for name, matrix in self._matrices().items()
            for i, row in enumerate(matrix, 1)
            for j, entry in enumerate(row, 1)
        ]

    def _page(self) -> Page:
        sections = [Section(CONVENTION, self._entries())]
        for case, lattice in self.cases.items():
            sections.append(Section("Another lattice", labelled_equations(lattice.system), case))
        return Page(self._system(), sections, self._notes(), "pair", [self._summary()])

    def _json(self) -> dict[str, Any]:
        system = self._system()
        matrices = {
            name: [[format_term(entry, system=system) for entry in row] for row in matrix]
            for name, matrix in self._matrices().items()
        }
        cases = [{**system_json(e.system), **case._json()} for case, e in self.cases.items()]
        own = {"verified": bool(self), "spectral": self.spectral, "constants": list(self.constants)}
        own["unexamined"] = [case._json() for case in self.unexamined]
        return {**system_json(system), **own, **self.case._json(), **matrices, "cases": cases}

    def format(self, syntax: str = "text", width: int = 100) -> str:
        """The pair as "text", "json", "latex", "mathematica" or "maple"; "plain" is the lattice."""
        if syntax == "plain":
            return self.lattice.format(syntax) if self.lattice else f"# {self._summary()}"
        if syntax == "json":
            return to_json(self._json())
        if syntax != "text":
            return self._export(syntax, width)

        def shown(system: System) -> list[str]:
            return [hanging("  ", equation, width, 6) for equation in format_equations(system)]

        lines = [prose(self._summary(), width), *shown(self._system())]
        lines += [prose(note, width) for note in self._notes()]
        if others := [name for name in self._pair.parameters if name not in self._pair.constants]:
            lines.append(f"Parameters: {', '.join(others)} (taken as nonzero)")
        lines += ["", f"{CONVENTION}, with the spectral parameter {self.spectral}:"]
        lines += formulas(self._entries(), self._system(), width)
        for case, lattice in self.cases.items():
            lines += ["", prose(f"If {case}, the pair is compatible on:", width)]
            lines += shown(lattice.system)
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.format()


def _at(values: Mapping[str, Coefficient], term: Term) -> Term:
    return term.substitute({}, partial(substitute, values=values)) if values else term


def _general(branch: Branch, pair: Pair) -> bool:
    """Whether a branch restricts the free constants alone."""
    return not branch.locus.relations and branch.locus.solved.keys() <= set(pair.constants)


def _equations(branch: Branch) -> Equations:
    return Equations(System(branch.pair.lattice, "n"))


def parse_lax(text: str, *, limits: bool = True) -> LaxPair:
    """The Lax pair of the spectral problem in a text: derived, or checked if it is given in full.

    >>> parse_lax("spectral: z; fields: u; L = [[z, -u], [1, 0]]; powers: 0..2").lattice
    u_t[n] = c1*u[n]*u[n+1] - c1*u[n-1]*u[n]
    """
    allowed = DEFAULT_LIMITS if limits else NO_LIMITS
    return LaxPair(read_spectral_problem(text, allowed), limits=allowed)


def load_lax(path: str | os.PathLike[str], *, limits: bool = True) -> LaxPair:
    """The Lax pair of the spectral problem in a file."""
    return parse_lax(read_text(path, DEFAULT_LIMITS if limits else NO_LIMITS), limits=limits)
