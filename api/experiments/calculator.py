"""The calculator. Each function takes a term, or a formula as text.

Only Dt and rank use the equations; to the others, u_t is one more field. Given equations, all
know its fields, and whether a term such as u^2 lies on a lattice.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from ..equations import Equations, Formula
from ..grammar import format_term
from ..rewriter import Coordinate, InputError, System, Term, UnsupportedError, calculus, rules
from ..rewriter.limits import checkpoint
from ..rewriter.system import space_axes
from ..rewriter.terms import INDEX, ZERO, ranking
from ..strategies.scaling import find_scaling

MAX_TIMES = 1000
_LATTICE = System({}, "n")


class NotExactError(InputError):
    """The input is `obstruction + D(flux)`, and no flux takes the obstruction away."""

    def __init__(self, obstruction: Term, flux: Mapping[str, Term]) -> None:
        super().__init__(obstruction, flux)
        self.obstruction, self.flux = obstruction, dict(flux)

    def __str__(self) -> str:
        text = written(self.obstruction, "n" in self.flux)
        return f"this is not exact: the obstruction is {text}; subtract it first"


def written(term: Term, lattice: bool, syntax: str = "plain") -> str:
    """A term as text. On a lattice, site n is written out even if no other occurs."""
    if lattice and not any(jet.order[1:] != (0, 0, 0) for jet in term.jets()):
        return format_term(term, syntax, _LATTICE)
    return format_term(term, syntax)


def _read(formula: Formula, equations: Equations | None = None) -> Term:
    from .formulas import term

    return term(formula, equations)


def axes_of(term: Term, system: System | None) -> str:
    """The space directions of a term: the system's, unless the term shows another kind."""
    own = space_axes(term.variables())
    flat = Coordinate("x") not in term.variables() and not any(j.times("x") for j in term.jets())
    if system is None or own == "n":
        return own
    if own == "x" and flat:
        return system.axes
    return own if system.lattice else "".join(sorted({*own, *system.axes}))


def _axes(term: Term, equations: Equations | None) -> str:
    return axes_of(term, equations.system if equations else None)


def _count(value: Formula, what: str, least: int = 0) -> int:
    count = value.as_constant() if isinstance(value, Term) else value
    if isinstance(count, int | Fraction) and count == int(count) and least <= count <= MAX_TIMES:
        return int(count)
    raise InputError(f"{what} must be a whole number from {least} to {MAX_TIMES}, not {value}")


def _derivative(formula: Formula, axis: str, times: Formula) -> Term:
    term = _read(formula)
    if axis in "xyz" and space_axes(term.variables()) == "n":
        raise InputError(f"{term} lies on a lattice, which has no {axis}; use delta or shift")
    count = _count(times, "the order of a derivative")
    for jet in term.jets():
        if axis != "n" and term == Term.of(jet):
            return Term.of(jet.along(axis, count))
    for _ in range(count):
        checkpoint()
        term = calculus.total_derivative(term, axis).trimmed()
    return term


def _discrete(formula: Formula) -> Term:
    from .formulas import read_formula

    text = isinstance(formula, str)
    term = read_formula(str(formula), None, {"n": Term.of(INDEX)}) if text else _read(formula)
    if any(jet.order[1:] != (0, 0, 0) for jet in term.jets()):
        raise InputError(f"{term} does not lie on a lattice; use Dx or integrate")
    return term


def Dx(formula: Formula, times: Formula = 1) -> Term:
    """The total derivative along x.

    >>> Dx("u^2", 2)
    2*u_x^2 + 2*u*u_2x
    """
    return _derivative(formula, "x", times)


def Dy(formula: Formula, times: Formula = 1) -> Term:
    """The total derivative along y."""
    return _derivative(formula, "y", times)


def Dz(formula: Formula, times: Formula = 1) -> Term:
    """The total derivative along z."""
    return _derivative(formula, "z", times)


def Dt(formula: Formula, times: Formula = 1, *, equations: Equations | None = None) -> Term:
    """The total time derivative, on the solutions of the equations if there are any.

    >>> from conslaw import parse
    >>> Dt("u^2", equations=parse("u_t = u_3x"))
    2*u*u_3x
    """
    term = _read(formula, equations)
    if equations is None:
        return _derivative(term, "t", times)
    for _ in range(_count(times, "the order of a derivative")):
        term = equations.system.derivative(term)
    return term


def shift(formula: Formula, sites: Formula = 1) -> Term:
    """The formula with n replaced by n + sites.

    >>> shift("n*u[n]", -1)
    n*u[n-1] - u[n-1]
    """
    return _discrete(formula).shift(_count(sites, "a shift", -MAX_TIMES))


def delta(formula: Formula, times: Formula = 1) -> Term:
    """The forward difference.

    >>> delta("u[n]^2")
    u[n+1]^2 - u[n]^2
    """
    return _derivative(_discrete(formula), "n", times)


def euler(formula: Formula, *, equations: Equations | None = None) -> dict[str, Term]:
    """The variational derivative for each field. All vanish just when the formula is exact.

    >>> euler("u^3 - u_x^2/2")
    {'u': 3*u^2 + u_2x}
    """
    term = _read(formula, equations)
    images = calculus.euler(term, _axes(term, equations))
    bases = sorted({jet.base for jet in term.jets()}, key=ranking)
    return {str(Term.of(base)): images.get(base, ZERO) for base in bases}


def homotopy(formula: Formula, *, equations: Equations | None = None) -> dict[str, Term]:
    """The flux of an exact formula along each direction, by the homotopy operator.

    >>> homotopy("2*u*u_x")
    {'x': u^2}
    """
    term = _read(formula, equations)
    axes = _axes(term, equations)
    if calculus.euler(term, axes):
        raise NotExactError(*_by_parts(term, axes))
    return calculus.homotopy(term, axes)


def _by_parts(term: Term, axes: str) -> tuple[Term, dict[str, Term]]:
    flux = {}
    for axis in axes:
        term, flux[axis] = rules.integrate(term, axis)
    return term, flux


def _inverse(term: Term, axis: str) -> Term:
    rest, flux = rules.integrate(term, axis)
    if rest and calculus.euler(rest, axis):
        raise NotExactError(rest, {axis: flux})
    try:
        return flux + calculus.homotopy(rest, axis)[axis] if rest else flux
    except UnsupportedError:
        what = "sum" if axis == "n" else "integral"
        raise UnsupportedError(
            f"this is exact, but conslaw finds no formula for the {what} "
            f"of {written(rest, axis == 'n')}; subtract that part to get the rest"
        ) from None


def integrate(formula: Formula, axis: str = "x") -> Term:
    """The term whose total derivative is the formula. If there is none, raises NotExactError.

    >>> integrate("u_x*cos(u)")
    sin(u)
    """
    term = _read(formula)
    if axis not in ("t", "x", "y", "z"):
        raise InputError(f"cannot integrate along {axis}; choose t, x, y or z")
    if axis != "t" and space_axes(term.variables()) == "n":
        raise InputError(f"{term} lies on a lattice; use sum")
    return _inverse(term, axis)


def sum(formula: Formula) -> Term:
    """The term whose forward difference is the formula. If there is none, raises NotExactError.

    >>> sum("u[n+2] - u[n]")
    u[n] + u[n+1]
    """
    return _inverse(_discrete(formula), "n")


def canonical(formula: Formula, *, equations: Equations | None = None) -> Term:
    """What is left of a formula by integration or summation by parts. It is 0 for an exact one.

    >>> canonical("u*u_2x"), canonical("u[n-1]*u[n]")
    (-u_x^2, u[n]*u[n+1])
    """
    term = _read(formula, equations)
    axes = _axes(term, equations)
    rest = _by_parts(term, axes)[0]
    return rest if calculus.euler(rest, axes) else ZERO


def rank(formula: Formula, *, equations: Equations | None = None) -> Fraction:
    """The highest weight among the monomials of a formula, by the weights of the equations.

    >>> from conslaw import parse
    >>> rank("u*u_2x", equations=parse("u_t + u*u_x + u_3x = 0"))
    Fraction(6, 1)
    """
    if equations is None:
        raise InputError("a rank needs the weights of a system; give the equations first")
    term = _read(formula, equations)
    for name in sorted({jet.field for jet in term.jets()}.difference(equations.fields)):
        raise InputError(f"{name} is no field of the system, so it has no weight")
    return find_scaling(equations.system, equations._weights).rank(term)
