import pytest
import sympy
from numeric import rank, read, vanishes

import conslaw
from conslaw.rewriter import Jet
from conslaw.strategies.weightless.ordinary import solve_ordinary

term = conslaw.parse("u_t = a*u + b*u_x + k*u_xx").term
U = Jet("u")


def solved(coefficients, sides=()):
    """The coefficients start with that of the undifferentiated function."""
    operator = [term(c) / term(coefficients[-1]) for c in coefficients]
    return solve_ordinary(operator, [term(f) / term(coefficients[-1]) for f in sides], U)


def image(coefficients, solution):
    return sympy.Add(*(read(c) * read(solution).diff("u", k) for k, c in enumerate(coefficients)))


@pytest.mark.parametrize(
    "coefficients",
    [
        pytest.param(["-1", "3", "-3", "1"], id="triple root"),
        pytest.param(["4", "0", "5", "0", "1"], id="imaginary roots"),
        pytest.param(["-1", "-1", "1"], id="irrational roots"),
        pytest.param(["b", "a", "1"], id="roots with parameters"),
        pytest.param(["1", "-u", "u^2"], id="Euler, double exponent"),
        pytest.param(["1", "u", "u^2"], id="Euler, imaginary exponents"),
        pytest.param(["-k^2", "1 + u", "(1 + u)^2"], id="Euler, shifted"),
        pytest.param(["6", "-2*u", "1 - u^2"], id="Legendre"),
        pytest.param(["u^2 - 9/4", "u", "u^2"], id="Bessel of half order"),
        pytest.param(["1", "-1 - u", "u"], id="Kummer"),
        pytest.param(["-2/cosh(u)^2", "0", "-1"], id="reflectionless"),
        pytest.param(["2*sin(u)", "cos(u)", "sin(u)"], id="zonal harmonic"),
        pytest.param(["-a*u", "1 + u^2"], id="first order"),
    ],
)
def test_a_whole_basis_of_solutions_is_found(coefficients):
    basis = solved(coefficients).homogeneous
    assert all(vanishes(image(coefficients, solution)) for solution in basis)
    assert rank([[read(solution)] for solution in basis]) == len(coefficients) - 1


@pytest.mark.parametrize("side", ["sin(u)", "u^2", "exp(k*u)", "u*cos(u)"])
def test_a_particular_solution_is_found_also_at_resonance(side):
    (particular,) = solved(["1", "0", "1"], [side]).particular
    assert vanishes(image(["1", "0", "1"], particular) - read(side))


def test_airys_equation_has_no_solution_that_can_be_written():
    assert solved(["-u", "0", "1"], ["1"]) == ([], [None])


def test_hermites_equation_gives_its_polynomial_alone():
    (solution,) = solved(["4", "-2*u", "1"]).homogeneous
    assert (solution / term("2*u^2 - 1")).as_constant()
