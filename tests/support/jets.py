"""The calculus of jets in t, x, y, z and on lattices, in SymPy. It shares no code with conslaw.

Formulas come in as plain text. A jet is the symbol `u__t_x_y_z_n`, for its orders and its shift.
"""

import re

import sympy

AXES = "txyzn"
NAME = re.compile(r"\b([a-zA-Z]+)(?:_([0-9txyz]+))?(?:\[n([+-]\d+)?\])?")


def jet(field, steps=(0, 0, 0, 0, 0)):
    return sympy.Symbol(f"{field}__{'_'.join(map(str, steps))}")


def jets(formula):
    names = ((s, *s.name.split("__")) for s in formula.free_symbols if "__" in s.name)
    return [(symbol, field, tuple(map(int, steps.split("_")))) for symbol, field, steps in names]


def moved(steps, axis, by=1):
    return tuple(k + by * (a == axis) for a, k in zip(AXES, steps, strict=True))


def read(text, fields="uvwhp"):
    names = {}

    def symbol(match):
        name, derivatives, shift = match.groups()
        if name not in tuple(fields):
            return name
        steps = (0, 0, 0, 0, int(shift or 0))
        for times, axis in re.findall(r"(\d*)([txyz])", derivatives or ""):
            steps = moved(steps, axis, int(times or 1))
        names[key := f"s{len(names)}"] = jet(name, steps)
        return key

    return sympy.sympify(NAME.sub(symbol, str(text)), locals=names)


def shift(formula, by=1):
    values = {s: jet(field, moved(steps, "n", by)) for s, field, steps in jets(formula)}
    return formula.xreplace({**values, sympy.Symbol("n"): sympy.Symbol("n") + by})


def derivative(formula, axis):
    """The total derivative, or along n the forward difference."""
    if axis == "n":
        return shift(formula) - formula
    parts = (formula.diff(s) * jet(field, moved(steps, axis)) for s, field, steps in jets(formula))
    return sympy.expand(formula.diff(sympy.Symbol(axis)) + sympy.Add(*parts))


def divergence(flux):
    return sympy.Add(*(derivative(read(part), axis) for axis, part in flux.items()))


def euler(formula, field):
    """The variational derivative, along all of t, x, y, z and n."""
    total = 0
    for symbol, name, steps in jets(formula):
        if name == field:
            part = shift(formula.diff(symbol), -steps[-1])
            for axis, times in zip("txyz", steps, strict=False):
                for _ in range(times):
                    part = -derivative(part, axis)
            total += part
    return sympy.expand(total)


def on_solutions(formula, equations):
    """A formula with the leaders of some lines `leader = right side` eliminated."""
    rules = [tuple(map(read, line.split("="))) for line in equations]
    for symbol, field, steps in jets(formula):
        for leader, value in rules:
            ((_, name, own),) = jets(leader)
            if name == field and all(a >= b for a, b in zip(steps, own, strict=True)):
                for axis, wanted, present in zip(AXES, steps, own, strict=True):
                    for _ in range(wanted - present):
                        value = derivative(value, axis)
                return on_solutions(formula.xreplace({symbol: value}), equations)
    return sympy.expand(formula)


def vanishes(formula):
    expanded = sympy.expand(formula)
    return expanded == 0 or sympy.simplify(expanded) == 0
