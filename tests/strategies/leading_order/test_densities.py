"""The densities that the leading-order strategy finds, against published ones and brute force."""

import random

import pytest
import sympy

import conslaw
from conslaw.rewriter.calculus import euler
from conslaw.rewriter.linear import coordinates, independent

VOLTERRA = "u_t = u*(u[n+1] - u[n-1])"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
BOGOYAVLENSKII = "u_t = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])"
MODIFIED_VOLTERRA = "u_t = u^2*(u[n+2] - u[n-2])"
BELOV_CHALTIKIAN = "u_t = u*(u[n+1] - u[n-1]) + v[n-1] - v; v_t = v*(u[n+2] - u[n-1])"
BLASZAK_MARCINIAK = [
    "u_t = w[n+1] - w[n-1]; v_t = u[n-1]*w[n-1] - u*w; w_t = w*(v - v[n+1])",
    "u_t = v[n+1] - v + u*(w[n-1] - w); v_t = v*(w[n-2] - w); w_t = u[n+1] - u",
    "u_t = v[n-1]*r - v*r[n+1]; v_t = w[n-1]*r - w*r[n+2]; w_t = r[n+3] - r; r_t = r*(u[n-1] - u)",
]
ABLOWITZ_LADIK = (
    "u_t = u[n+1] - 2*u + u[n-1] + u*v*(u[n+1] + u[n-1]);"
    "v_t = -(v[n+1] - 2*v + v[n-1]) - u*v*(v[n+1] + v[n-1])"
)
GARDNER = (
    "u_t = (1 + a*u + b*u^2)*(u[n-2]/2 - u[n-1] + u[n+1] - u[n+2]/2"
    " + a/2*(u[n-1]*u[n-2] + u[n-1]^2 + u*(u[n-1] - u[n+1]) - u[n+1]^2 - u[n+1]*u[n+2])"
    " + b/2*(u[n-1]^2*(u[n-2] + u) - u[n+1]^2*(u + u[n+2])))"
)


def dimension(terms):
    return len(independent(coordinates([euler(term, "n") for term in terms])))


def densities(answer):
    return [law.density for law in answer]


def spans(larger, smaller):
    return dimension([*larger, *smaller]) == dimension(larger)


# The equations, the span, and a basis of all its densities.
COMPLETE = [
    (VOLTERRA, 2, ["log(u)", "u", "u^2/2 + u*u[n+1]", "u^3/3 + u*u[n+1]*(u + u[n+1] + u[n+2])"]),
    (MODIFIED_VOLTERRA, 5, ["1/u", "log(u)", "u*u[n+2]", "u*u[n+2]^2*u[n+4] + u^2*u[n+2]^2/2"]),
    (BOGOYAVLENSKII, 2, ["log(u)", "u", "u*u[n+1]"]),
    (TODA, 0, ["log(v)", "u", "u^2/2 + v"]),
    (ABLOWITZ_LADIK, 1, ["log(1 + u*v)", "u*v[n+1]", "u*v[n-1]"]),
    ("u_t = (1 + u^2)*(u[n+1] - u[n-1])", 1, ["atan(u)", "log(1 + u^2)", "u*u[n+1]"]),
    ("u_t = u[n+1] - u[n-1]", 2, ["u", "u^2", "u*u[n+1]", "u*u[n+2]"]),
    ("u_t = sqrt(u)*(u[n+1] - u[n-1])", 2, ["sqrt(u)", "u^(3/2)"]),
    ("u_t = sin(u[n+1]) - sin(u[n-1])", 2, ["u", "cos(u)"]),
    ("R_t = exp(-R[n-1]) - exp(-R[n+1])", 1, ["R", "exp(-R)", "exp(-2*R)/2 + exp(-R - R[n+1])"]),
    ("u_t = (1 + u^2)*(1/(u[n+1] - u) + 1/(u - u[n-1]))", 1, ["log((u[n+1] - u)^2/(1 + u^2))"]),
    (
        "q_tt = (q[n+1] - q)^3 - (q - q[n-1])^3", 2, ["q_t", "q_t^2/2 + (q[n+1] - q)^4/4"],
    ),
    (
        "I*u_t = u[n+1] + u[n-1] + u^2*conj(u)", 2,
        ["u*conj(u)", "u*conj(u[n+1]) + u[n+1]*conj(u) + u^2*conj(u)^2/2"],
    ),
]  # fmt: skip


@pytest.mark.parametrize(("text", "span", "basis"), COMPLETE)
def test_known_densities_are_found_and_proved_to_be_all(text, span, basis):
    equations = conslaw.parse(text)
    answer = equations.laws(max_shift=span)
    assert answer.complete
    assert len(answer) == len(basis) == dimension(densities(answer))
    assert spans(densities(answer), map(equations.term, basis))


CONTAINED = [
    ("u_t = 1/(u[n+1] - u[n-1])", 3, ["log(u[n+2] - u)", "1/((u[n+2] - u)*(u[n+3] - u[n+1]))"]),
    (
        "u_t = (u[n+1] - u)*(u - u[n-1])/(u[n+1] - u[n-1])", 2,
        ["1/(u[n+1] - u)", "u*u[n+1]/(u[n+1] - u)", "log((u[n+2] - u)/(u[n+1] - u))"],
    ),
    (
        "u_t = u*(v - v[n-1]); v_t = v*(u[n+1] - u + v[n+1] - v[n-1])", 1,
        ["log(u)", "log(v)", "u + v", "1/u + v/(u*u[n+1])"],
    ),
    ("u_t = u[n+1] - u^2*v; v_t = u*v^2 - v[n-1]", 1, ["u*v", "u[n+1]*v - u^2*v^2/2"]),
    ("u_t = 1/tanh(u[n+1] - u[n-1])", 1, ["sinh(2*u[n+1] - 2*u)"]),
    (
        "q_tt = q_t*(q_t[n+1]/(q[n+1] - q) - q_t[n-1]/(q - q[n-1]))", 1,
        ["q_t", "log(q_t/(q[n+1] - q))", "q_t*q_t[n+1]/(q[n+1] - q)"],
    ),
    (
        "u_t = (1 + a*u)*(v - v[n-1]); v_t = v*(u[n+1] - u + a*v[n+1] - a*v[n-1])", 1,
        ["log(1 + a*u)", "1/(1 + a*u) + a^2*v/((1 + a*u)*(1 + a*u[n+1]))"],
    ),
    ("u_t = u*(u[n+1] - u[n-1])/t", 1, ["log(u)", "u", "u^2/2 + u*u[n+1]"]),
]  # fmt: skip


@pytest.mark.parametrize(("text", "span", "known"), CONTAINED)
def test_a_search_by_classes_finds_known_densities_and_claims_no_proof(text, span, known):
    equations = conslaw.parse(text)
    answer = equations.laws(max_shift=span)
    assert spans(densities(answer), map(equations.term, known))
    assert not answer.complete


@pytest.mark.parametrize(
    ("text", "span", "degree"),
    [
        (VOLTERRA, 4, 5),
        (MODIFIED_VOLTERRA, 4, 4),
        (BOGOYAVLENSKII, 5, 6),
        (TODA, 2, 6),
        (BELOV_CHALTIKIAN, 3, 4),
        (BLASZAK_MARCINIAK[0], 2, 5),
        (BLASZAK_MARCINIAK[1], 2, 5),
        (BLASZAK_MARCINIAK[2], 2, 4),
        (ABLOWITZ_LADIK, 2, 4),
        (GARDNER.replace("a", "3").replace("b", "5"), 2, 4),
        (GARDNER.replace("a", "3").replace("b", "0"), 2, 3),
        (GARDNER.replace("a", "0").replace("b", "5"), 2, 4),
    ],
)
def test_both_strategies_span_the_same_polynomial_laws(text, span, degree):
    equations = conslaw.parse(text)
    own = [term for term in densities(equations.laws(max_shift=span)) if term.is_polynomial()]
    listed = densities(equations.laws(max_shift=span, max_degree=degree))
    assert len(own) == len(listed)
    assert spans(own, listed)


def random_hamiltonian_lattice(seed):
    """u_t = P (S - 1/S) P dH/du, which conserves H; with a second field for odd seeds."""
    choose = random.Random(seed).choice
    fields = "uv"[: 1 + seed % 2]
    algebra = conslaw.parse("; ".join(f"{field}_t = {field}[n+1]" for field in fields))
    energy = algebra.term(
        " + ".join(f"{choose([1, 2, -2])}*{field}^{choose([2, 3])}" for field in fields)
        + f" + {choose([0, 1])}*u*{choose(fields)}[n+{choose([0, 1])}]"
    )
    lines = []
    for jet, gradient in euler(energy, "n").items():
        factor = algebra.term(choose(["1", jet.field]))
        flow = factor * ((factor * gradient).shift(1) - (factor * gradient).shift(-1))
        lines.append(f"{jet.field}_t = {flow}")
    return conslaw.parse("; ".join(lines)), energy


@pytest.mark.parametrize("seed", range(8))
def test_random_hamiltonian_lattices_have_their_energy_and_all_that_brute_force_finds(seed):
    equations, energy = random_hamiltonian_lattice(seed)
    found = densities(equations.laws(max_shift=1))
    assert spans(found, [energy, *densities(equations.laws(max_shift=1, max_degree=4))])


def test_sympy_confirms_the_gardner_densities_on_a_ring():
    equations, size = conslaw.parse(GARDNER), 7
    a, b = sympy.symbols("a b")
    ring = sympy.symbols(f"x:{size}")
    point = {a: 7, b: 3, **{x: sympy.Rational(k * k + 1, 3 + k) for k, x in enumerate(ring)}}

    class Sites:
        def __init__(self, site):
            self.site = site

        def __getitem__(self, shift):
            return ring[(self.site + shift) % size]

    def at(term, site):
        text = str(term.shift(10)).replace("^", "**")
        return sympy.sympify(text, {"u": Sites(site), "n": -10, "a": a, "b": b})

    (flow,) = equations.system.equations.values()
    speeds = [at(flow, site).subs(point) for site in range(size)]
    generic = [law for law in equations.laws(max_shift=2) if not law.conditions]
    assert len(generic) == 4
    for law in generic:
        total = sum(at(law.density, site) for site in range(size))
        rate = sum(total.diff(x).subs(point) * speeds[k] for k, x in enumerate(ring))
        assert sympy.simplify(rate) == 0


def test_atanh_turns_rational_where_the_discriminant_vanishes():
    equations = conslaw.parse(GARDNER)
    answer = equations.laws(max_shift=1)
    (arc,) = (law for law in answer if "atan" in str(law.density))
    (special,) = (law for law in answer if law.conditions)
    discriminant = equations.term("a^2 - 4*b")
    assert {*arc.case.nonzero, *special.conditions} <= {discriminant, -discriminant}
    assert arc.case.nonzero
    assert spans([special.density], [equations.term("1/(2 + a*u)")])


def test_the_exponents_with_wider_laws_are_those_of_the_volterra_lattices():
    answer = conslaw.parse("u_t = u^p*(u[n+1] - u[n-1])").laws(max_shift=2)
    assert {str(law.case) for law in answer if law.scope != "span 0"} == {"p = 1", "p = 2"}


def test_a_special_value_removes_an_obstruction():
    answer = conslaw.parse("u_t = u*(u[n+2] + a*(u[n+1] - u[n-1]) - u[n-2])").laws(max_shift=2)
    assert [str(law.case) for law in answer if law.scope == "span 2"] == ["a = 1"]


@pytest.mark.parametrize(
    ("text", "count", "density"),
    [
        (VOLTERRA, 3, "n*log(u) + 2*t*u"),
        (TODA, 4, "n*log(v) - t*u"),
        ("q_tt = exp(q[n-1] - q) - exp(q - q[n+1])", 2, "q - t*q_t"),
    ],
)
def test_explicit_coordinates_add_the_laws_of_moments(text, count, density):
    equations = conslaw.parse(text)
    answer = equations.laws(max_shift=0, explicit=1)
    assert (len(answer), answer.complete) == (count, True)
    assert spans(densities(answer), [equations.term(density)])


def test_a_correction_may_hold_the_coordinates():
    equations = conslaw.parse("u_t = u[n+1] - u[n-1]")
    found = densities(equations.laws(max_shift=1, explicit=1))
    assert spans(found, [equations.term("n*u^2 + 2*t*u*u[n+1]")])


def test_a_lattice_and_its_mirror_image_have_as_many_laws():
    # Only the matrices of one side are invertible.
    text = "u_t = u*(v[n+1] - v[n-1]); v_t = u[n+1] - u"
    mirror = text.replace("n+", "n#").replace("n-", "n+").replace("n#", "n-")
    answers = [conslaw.parse(each).laws(max_shift=2) for each in (text, mirror)]
    first, second = ([(c.status, c.count) for c in answer.coverage] for answer in answers)
    assert first == second
    assert answers[0].complete


def test_polynomial_laws_of_a_scaling_lattice_have_their_ranks():
    assert [law.rank for law in conslaw.parse(TODA).laws()] == [None, 1, 2, 3, 4]


def test_a_real_lattice_has_real_densities():
    answer = conslaw.parse("q_tt = sin(q[n+1] - q) - sin(q - q[n-1])").laws(max_shift=1)
    assert len(answer) == 2
    assert all(term == term.conjugate("q") for term in densities(answer))


MEROLA_RAGNISCO_TU = "u_t = u[n+1] - u^2*v; v_t = u*v^2 - v[n-1]"
CHEN_LEE_LIU = "u_t = (1 + u*v)*(u[n+1] - u); v_t = (1 + u*v)*(v - v[n-1])"


def finds(text, max_shift, density):
    system = conslaw.parse(text)
    return spans(densities(system.laws(max_shift=max_shift)), [system.term(density)])


@pytest.mark.parametrize("text", [MEROLA_RAGNISCO_TU, CHEN_LEE_LIU])
def test_a_logarithm_is_found_whose_argument_the_equations_do_not_show(text):
    assert finds(text, 1, "log(1 + u*v[n+1])")


def test_the_merola_ragnisco_tu_lattice_has_a_rational_density_of_span_two():
    assert finds(MEROLA_RAGNISCO_TU, 2, "u*v[n+2]/((1 + u*v[n+1])*(1 + u[n+1]*v[n+2]))")


def test_the_modified_volterra_lattice_in_an_angle_has_each_law_once_and_real():
    answer = conslaw.parse("u_t = tan(u[n+1]) - tan(u[n-1])").laws(max_shift=2)
    assert len(answer) == dimension(densities(answer)) == 4
    assert not any("I" in str(law.flux) + str(law.density) for law in answer)


def test_a_logarithm_that_no_rational_correction_cancels_ends_the_descent():
    assert not conslaw.parse("u_t = (1 - u^2)/(u[n+1] - u[n-1])").laws(max_shift=3)


@pytest.mark.parametrize(
    ("factor", "function", "nonzero"),
    [("1 + a*u + (b - 1)*u^2", "atanh", "b - 1"), ("1 + (a - 1)*u^2", "atan", "a - 1")],
)
def test_an_inverse_tangent_is_not_claimed_where_it_degenerates(factor, function, nonzero):
    answer = conslaw.parse(f"u_t = ({factor})*(u[n+1] - u[n-1])").laws(max_shift=0)
    (law,) = (law for law in answer if f"{function}(" in str(law.density))
    assert nonzero in map(str, law.nonzero)


def test_a_symbolic_power_of_a_sum_is_integrable_where_it_is_linear_or_quadratic():
    answer = conslaw.parse("u_t = (1 + u)^k*(u[n+1] - u[n-1])").laws(max_shift=1)
    wide = [law for law in answer if len(law.density.jets()) > 1]
    assert sorted(str(c) for law in wide for c in law.conditions) == ["k - 1", "k - 2"]


def test_a_root_of_a_quotient_leaves_a_real_equation_real():
    answer = conslaw.parse("u_t = sqrt(u/(u - 1))*(u[n+1] - u[n-1])").laws(max_shift=0)
    assert len(answer) == 2
    assert not any("I" in str(law.flux) or "conj" in str(law.density) for law in answer)
