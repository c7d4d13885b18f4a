import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import sympy
from sympy import Eq, Function, Symbol, symbols

import conslaw
from conslaw import InputError, from_sympy, to_sympy
from conslaw.grammar import read_term

x, y, t, n, a = symbols("x y t n a")
U = Function("u")
u = U(x, t)


def test_every_catalogue_entry_goes_there_and_back():
    for name in conslaw.catalogue.titles():
        equations = conslaw.load(name)
        assert from_sympy(to_sympy(equations)) == equations, name


@pytest.mark.parametrize(
    ("text", "expression"),
    [
        ("u_x*tan(u) + log(cos(u))", u.diff(x) * sympy.tan(u) + sympy.log(sympy.cos(u))),
        ("sqrt(1 + u_x^2)/(u + a)", sympy.sqrt(1 + u.diff(x) ** 2) / (u + a)),
        ("u^a + sinh(x)", u**a + sympy.sinh(x)),
        ("I*sqrt(2)*conj(u_2x)/a", sympy.I * sympy.sqrt(2) * sympy.conjugate(u).diff(x, 2) / a),
        ("n*u[n-2]^(1/3)", n * U(n - 2, t) ** sympy.Rational(1, 3)),
        ("lambda*S*E*u_xt", sympy.prod(symbols("lambda S E")) * u.diff(x, t)),
    ],
)
def test_a_term_is_the_expression_that_one_would_write(text, expression):
    term = read_term(text, fields=["u"])
    assert from_sympy(expression) == term
    assert sympy.expand(to_sympy(term) - expression) == 0
    assert term.calls() == [] or not to_sympy(term).has(sympy.I)


@pytest.mark.parametrize("name", ["kdv-alpha", "toda", "zakharov-kuznetsov"])
def test_sympy_confirms_the_exported_laws(name):
    equations = conslaw.load(name)
    rates = {eq.lhs.expr.func: sympy.Lambda(eq.lhs.expr.args, eq.rhs) for eq in to_sympy(equations)}
    for law in equations.laws(max_rank=4):
        density, flux = to_sympy(law.density, equations), to_sympy(law.flux, equations)
        rate = density.diff(t)
        moving = [d for d in rate.atoms(sympy.Derivative) if d.variables == (t,)]
        rate = rate.subs({d: rates[d.expr.func](*d.expr.args) for d in moving}).doit()
        parts = [f.subs(n, n + 1) - f if k == "n" else f.diff(Symbol(k)) for k, f in flux.items()]
        assert sympy.expand(rate + sum(parts)) == 0


def test_equations_are_solved_and_derivatives_of_products_expanded():
    written = Eq(u.diff(t) + sympy.Derivative(3 * u**2, x), -0.5 * u.diff(x, 3))
    assert from_sympy(written) == conslaw.parse("u_t + 6*u*u_x + u_3x/2 = 0")
    schroedinger = sympy.I * u.diff(t) + u.diff(x, 2) + 2 * abs(u) ** 2 * u
    assert from_sympy([schroedinger]) == conslaw.load("nls")


def test_with_equations_a_symbol_may_stand_for_a_jet():
    kdv = conslaw.load("kdv")
    assert kdv.verify(from_sympy(2 * Symbol("u") ** 3 - Symbol("u_x") ** 2, kdv))


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("u_t = u_x", "conslaw.parse"),
        (Function("f")(x) * u, "no field"),
        (U(2 * x, t), "no field"),
        (U(n, t) * u, "same coordinates"),
        (Function("v")(x, y, t) * u, "same coordinates"),
        (Symbol("u") * u, "no parameter"),
        (Symbol("I") * u, "no parameter"),
        (Symbol("a + 1") * u, "cannot be a name"),
        (Symbol("a_1") * Symbol("a1") * u, "one name"),
        (u**n, "coordinate"),
        (sympy.pi * u, "nothing like pi"),
        (sympy.erf(u), "nothing like erf"),
        (sympy.Derivative(u, (x, a)), "whole order"),
    ],
    ids=str,
)
def test_what_has_no_counterpart_is_refused(value, message):
    with pytest.raises(InputError, match=message):
        from_sympy(value)


def test_the_library_loads_no_extra_and_names_a_missing_one():
    script = """
import sys, conslaw
assert not {"sympy", "distributed", "conslaw.exports", "conslaw.survey"} & set(sys.modules)
sys.modules["sympy"] = None
try:
    conslaw.to_sympy(conslaw.load("kdv"))
except conslaw.UnsupportedError as error:
    print(error)
"""
    assert "conslaw[sympy]" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_in_the_toda_example_the_symplectic_method_keeps_the_energy_better(tmp_path, capsys):
    example = Path(__file__).parents[3] / "examples" / "toda_simulation.py"
    runpy.run_path(str(example))["main"](tmp_path / "plot.png")
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    errors = {(row[0], row[2]): float(row[-1]) for row in rows}
    assert len(errors) == 8 and max(errors.values()) < 0.1
    assert errors["verlet", "1:"] < 1e-12
    assert errors["verlet", "2:"] < errors["runge_kutta", "2:"] / 2
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
