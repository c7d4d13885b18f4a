"""Conservation laws by brute force, in SymPy and FLINT. It shares no code with conslaw.

Formulas come in as plain text. A jet is the symbol `u__k`, for the order or the shift k.
"""

import re
from functools import cache
from itertools import combinations_with_replacement

import flint
import sympy

JET = re.compile(r"\b([a-zA-Z]+)(?:_(\d*)x\b|\[n([+-]\d+)?\])?")


class Oracle:
    """A system `u_t = ...; v_t = ...` in one space dimension, or on a lattice."""

    def __init__(self, text, **values):
        sides = [line.split("=") for line in text.split(";")]
        self.fields = [left.strip().removesuffix("_t") for left, _ in sides]
        self.lattice, self.values = "[n" in text, values
        self.flows = {f: self.read(right) for f, (_, right) in zip(self.fields, sides, strict=True)}
        self.flow = cache(self._flow)

    def read(self, text):
        names = {}

        def symbol(match):
            name, order, shift = match.groups()
            if name in self.fields:
                value = self.jet(name, int(shift or 0) if order is None else int(order or 1))
            else:
                value = sympy.sympify(self.values.get(name, sympy.Symbol(name)))
            names[key := f"s{len(names)}"] = value
            return key

        return sympy.expand(sympy.sympify(JET.sub(symbol, str(text)), locals=names))

    @staticmethod
    def jet(field, index):
        return sympy.Symbol(f"{field}__{index}")

    @staticmethod
    def jets(formula):
        names = ((s, *s.name.split("__")) for s in formula.free_symbols if "__" in s.name)
        return [(symbol, field, int(index)) for symbol, field, index in names]

    def step(self, formula, times=1):
        """D_x, or the shift, applied some times."""
        if self.lattice:
            return formula.xreplace({s: self.jet(f, k + times) for s, f, k in self.jets(formula)})
        for _ in range(times):
            parts = (formula.diff(s) * self.jet(f, k + 1) for s, f, k in self.jets(formula))
            formula = sympy.expand(sympy.Add(*parts))
        return formula

    def _flow(self, field, index):
        return self.step(self.flows[field], index)

    def rate(self, formula):
        parts = (formula.diff(s) * self.flow(f, k) for s, f, k in self.jets(formula))
        return sympy.expand(sympy.Add(*parts))

    def gradient(self, formula):
        """The variational derivative, as a dict from (field, monomial) to a coefficient."""
        total = dict.fromkeys(self.fields, sympy.S.Zero)
        for symbol, field, index in self.jets(formula):
            moved = self.step(formula.diff(symbol), -index if self.lattice else index)
            total[field] += moved if self.lattice else (-1) ** index * moved
        parts = ((f, sympy.expand(part).as_coefficients_dict()) for f, part in total.items())
        return {(f, monomial): c for f, part in parts for monomial, c in part.items() if c}

    def holds(self, law):
        (flux,) = map(self.read, law.flux.values())
        divergence = self.step(flux) - flux if self.lattice else self.step(flux)
        return sympy.expand(self.rate(self.read(law.density)) + divergence) == 0

    def applies(self, law):
        vanishing = [self.read(c) == 0 for c in law.conditions]
        return all(vanishing) and all(self.read(c) != 0 for c in law.nonzero)

    def dimension(self, densities):
        """The dimension of the span of some densities, modulo trivial ones."""
        return matrix_rank([self.gradient(self.read(density)) for density in densities])

    def count(self, degree, order):
        """The dimension of the space of polynomial laws within a degree, and an order or span."""
        jets = [self.jet(field, k) for field in self.fields for k in range(order + 1)]
        monomials = [
            sympy.Mul(*factors)
            for size in range(1, degree + 1)
            for factors in combinations_with_replacement(jets, size)
        ]
        everything = matrix_rank([self.gradient(m) for m in monomials])
        return everything - matrix_rank([self.gradient(self.rate(m)) for m in monomials])


def matrix_rank(vectors):
    keys = list({key: None for vector in vectors for key in vector})
    entries = [sympy.Rational(vector.get(key, 0)) for vector in vectors for key in keys]
    return flint.fmpq_mat(len(vectors), len(keys), [flint.fmpq(e.p, e.q) for e in entries]).rank()
