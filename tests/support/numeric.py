"""Identities among elementary functions, checked in SymPy at random points to 40 digits."""

import random

import sympy
from oracle import Oracle

NAMES = "exp log sqrt sin cos tan sinh cosh tanh atan atanh I"
KNOWN = {name: getattr(sympy, name) for name in NAMES.split()}
KNOWN["sqrt"] = sympy.Lambda(sympy.Symbol("z"), sympy.sqrt(sympy.Symbol("z")))


def read(text):
    return sympy.sympify(str(text), locals={name: sympy.Symbol(name) for name in "abkpuv"})


def values(formulas, points):
    """The formulas at some points, at which every symbol lies between 0.1 and 0.9."""
    symbols = sorted(set().union(*(f.free_symbols for f in formulas)), key=str)
    generator = random.Random(1)
    for _ in range(points):
        point = {s: sympy.Float(generator.randint(1000, 9000), 60) / 10007 for s in symbols}
        yield [formula.xreplace(point).evalf(60) for formula in formulas]


def vanishes(formula):
    return all(abs(value) < 1e-40 for (value,) in values([formula], 3))


def rank(rows):
    """The dimension of the span of some tuples of formulas."""
    columns = [[] for _ in rows]
    for parts in zip(*rows, strict=True):
        for sample in values(parts, len(rows) + 1):
            for column, value in zip(columns, sample, strict=True):
                column.append(complex(value))
    found = 0
    while columns:
        column = columns.pop()
        pivot = max(range(len(column)), key=lambda k: abs(column[k]))
        if abs(column[pivot]) > 1e-9:
            found += 1
            columns = [
                [a - b * other[pivot] / column[pivot] for a, b in zip(other, column, strict=True)]
                for other in columns
            ]
    return found


class NumericOracle(Oracle):
    """The oracle, for equations with any elementary functions, and with x and t."""

    def __init__(self, text, **given):
        super().__init__(text, **KNOWN, **given)

    def step(self, formula, times=1):
        for _ in range(times):
            parts = (formula.diff(s) * self.jet(f, k + 1) for s, f, k in self.jets(formula))
            formula = sympy.Add(formula.diff(sympy.Symbol("x")), *parts)
        return formula

    def holds(self, law):
        density, flux = self.read(law.density), self.read(law.flux["x"])
        parts = (density.diff(s) * self.flow(f, k) for s, f, k in self.jets(density))
        return vanishes(sympy.Add(density.diff(sympy.Symbol("t")), *parts, self.step(flux)))

    def dimension(self, densities):
        rows = []
        for density in map(self.read, densities):
            total = dict.fromkeys(self.fields, sympy.S.Zero)
            for symbol, field, order in self.jets(density):
                total[field] += (-1) ** order * self.step(density.diff(symbol), order)
            rows.append(list(total.values()))
        return rank(rows)
