import jets
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import conslaw
from conslaw.rewriter import InputError, Jet
from conslaw.rewriter.calculus import divergence, euler, homotopy
from conslaw.rewriter.rules import integrate

PDE = conslaw.parse("u_t = v_x + v_y + v_z; v_t = a*u_x")
LATTICE = conslaw.parse("u_t = v[n+1]; v_t = a*u[n-1]")
FACTORS = {
    "x": ["u", "v", "u_x", "v_x", "u_2x", "v_3x", "x", "a"],
    "xy": ["u", "v", "u_x", "v_y", "u_xy", "v_2x", "u_2y", "x", "y"],
    "xyz": ["u", "v", "u_x", "v_y", "u_z", "v_xz", "u_xyz", "z"],
    "n": ["u[n]", "v[n]", "u[n+1]", "v[n-1]", "u[n+2]", "u[n-2]", "n"],
}


def read(text, axes):
    return (LATTICE if axes == "n" else PDE).term(text)


def polynomials(axes):
    monomial = st.lists(st.sampled_from(FACTORS[axes]), min_size=1, max_size=3).map("*".join)
    term = st.builds("({})*{}".format, st.integers(-3, 3), monomial)
    return st.lists(term, min_size=1, max_size=3).map(lambda parts: read(" + ".join(parts), axes))


def fluxes(axes):
    return st.fixed_dictionaries({axis: polynomials(axes) for axis in axes})


def oracle(term, axes):
    return jets.read(
        conslaw.grammar.format_term(term, system=(LATTICE if axes == "n" else PDE).system)
    )


def assert_is_flux(flux, term, axes):
    total = sum(jets.derivative(oracle(part, axes), axis) for axis, part in flux.items())
    assert jets.vanishes(total - oracle(term, axes))


def assert_euler_image(term, axes):
    image = euler(term, axes)
    for field in "uv":
        own = oracle(image[Jet(field)], axes) if Jet(field) in image else 0
        assert jets.vanishes(own - jets.euler(oracle(term, axes), field))


@pytest.mark.parametrize("axes", FACTORS)
@settings(max_examples=15)
@given(data=st.data())
def test_the_euler_operator_agrees_with_sympy(axes, data):
    assert_euler_image(data.draw(polynomials(axes)), axes)


@pytest.mark.parametrize(
    ("text", "axes"),
    [
        ("u_x^2*sin(u) + v/u", "x"),
        ("u_x*v_y*exp(u) + u_y^2/v", "xy"),
        ("u[n+1]/u[n] + v[n-1]*log(u[n])", "n"),
    ],
)
def test_the_euler_operator_agrees_with_sympy_on_functions(text, axes):
    assert_euler_image(read(text, axes), axes)


@pytest.mark.parametrize("axes", FACTORS)
@settings(max_examples=15)
@given(data=st.data())
def test_a_divergence_has_no_euler_image_and_the_homotopy_inverts_it(axes, data):
    term = divergence(data.draw(fluxes(axes)))
    assert not euler(term, axes)
    assert_is_flux(homotopy(term, axes), term, axes)


@pytest.mark.parametrize("axes", ["x", "n"])
@given(data=st.data())
def test_fluxes_by_rules_and_by_homotopy_differ_by_a_constant(axes, data):
    term = divergence(data.draw(fluxes(axes)))
    rest, flux = integrate(term, axes)
    assert not rest
    assert (flux - homotopy(term, axes)[axes]).as_constant() is not None


@pytest.mark.parametrize(
    "flux",
    [
        {"x": "u_x*sin(u) + v^2"},
        {"x": "u_x/u"},
        {"x": "log(u)*v_x"},
        {"x": "u*exp(v)", "y": "u_x*cos(v)"},
        {"x": "u_y/v", "y": "u^(3/2)"},
        {"n": "u[n]/u[n+1]"},
        {"n": "exp(u[n-1] - u[n])"},
    ],
)
def test_the_homotopy_integrates_functions_and_poles(flux):
    axes = "".join(flux)
    term = divergence({axis: read(text, axes) for axis, text in flux.items()})
    assert_is_flux(homotopy(term, axes), term, axes)


def test_a_jacobian_is_exact_though_no_single_direction_integrates_it():
    jacobian = PDE.term("u_x*v_y - u_y*v_x")
    assert euler(jacobian, "x") and euler(jacobian, "y") and not euler(jacobian, "xy")
    assert homotopy(jacobian, "xy") == {
        "x": PDE.term("(u*v_y - v*u_y)/2"),
        "y": PDE.term("(v*u_x - u*v_x)/2"),
    }


def test_time_derivatives_are_fields_of_their_own_unless_t_is_an_axis():
    term = PDE.term("u*u_t")
    assert euler(term, "x") == {Jet("u"): PDE.term("u_t"), Jet("u").along("t"): PDE.term("u")}
    assert not euler(term, "tx")


@pytest.mark.parametrize(("text", "axes"), [("u_x^2", "x"), ("u_x*v_y", "xy"), ("u[n]^2", "n")])
def test_the_homotopy_refuses_a_term_that_is_not_exact(text, axes):
    with pytest.raises(InputError, match="not exact"):
        homotopy(read(text, axes), axes)
