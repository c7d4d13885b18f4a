"""Each ordinary spelling of an equation gives the same system as the clean one."""

import pytest

from conslaw.grammar import read_system, read_term
from conslaw.rewriter import Coordinate, Jet, Term, parameter, total_derivative

KDV = "u_t = -6*u*u_x - u_3x"
TODA = "u_t = v[n-1] - v; v_t = v*(u - u[n+1])"
VOLTERRA = "u_t = u*(u[n+1] - u[n-1])"
NLS = "u_t = I*u_2x + 2*I*u^2*conj(u)"
SINE_GORDON = "u_xt = alpha*sin(u)"
CAMASSA_HOLM = "u_t - u_2xt + 3*u*u_x = 2*u_x*u_2x + u*u_3x"

SPELLINGS = {
    KDV: [
        "u_t + 6 u u_x + u_xxx",
        "u_t+6u u_x+u_xxx==0;",
        "u_t + 6uu_x + u_xxx = 0.",
        "u_t = -3*(u**2)_x - u_xxx",
        "u_t + [3u^2 + u_xx]_x = 0",
        "0.5*u_t + 3.0*u*u_x + .5*u_xxx = 0",
        "1e-1 u_t + 0.6 u u_x + 1/10 u_3x = 0",
        "u_t = -6*u*u_x + -u_x_x_x",
        "u_t = -Dx(3*u^2) - D_x^3 u",
        "u_t = -6 u u' - u'''",
        "# KdV\n\nu_t + 6*u*u_x +  # steepening\n\tu_xxx = 0\n",
        "u_t + 6*u*u_x\n  + u_xxx\n  = 0",
        "u_t = -6*u*u_x\r\n  - u_xxx\r\n",
        "u_t = -6*u*u_x \\\n - u_xxx",
        "u_t = -(6*u*u_x\n + u_xxx)",
        "a = 6\nu_t + a*u*u_x + u_xxx = 0",
        "kdv = u_t + 6*u*u_x + u_xxx",
        "J = 3*u^2 + u_xx; u_t + J_x = 0",
        "time: tau\nspace: xi\nu_tau + 6*u*u_xi + u_3xi = 0",
        "time: z; space: t; u_z + 6*u*u_t + u_ttt = 0",
        "time: τ\nspace: ξ\nu_τ + 6uu_ξ + u_ξξξ = 0",
        "\ufeffuₜ = −6·u·uₓ − uₓₓₓ",
        "uₜ + 3(u²)ₓ + u₃ₓ = 0",
        "𝑢ₜ\xa0+\xa06×𝑢𝑢ₓ + 𝑢ₓₓₓ ＝ 0",
        "½uₜ + 3uuₓ + ½uₓₓₓ = 0",
        "∂u/∂t + 6u ∂u/∂x + ∂³u/∂x³ = 0",
        "∂ₜu + 6u∂ₓu + ∂ₓ³u = 0",
        "∂/∂t u + 3 ∂/∂x (u²) + ∂ₓ∂ₓ∂ₓ u = 0",
        "du/dt + 6*u*du/dx + d^3u/dx^3 = 0",
        "u̇ + 6uuₓ + uₓₓₓ = 0",
        r"u_{t} + 6\, u u_{x} + u_{3x} = 0",
        r"$u_t + 6uu_x + u_{xxx} = 0$",
        r"$$ u_t + 6 u \cdot u_x + u_{xxx} = 0, $$",
        r"\[ \partial_t u + 6 u \partial_x u + \partial^3_x u = 0 \]",
        r"(\partial_t + \partial_x^3) u + 3\partial_x u^2 = 0",
        r"\frac{\partial u}{\partial t} + 6u\frac{\partial u}{\partial x}"
        r" + \dfrac{\partial^{3} u}{\partial x^{3}} = 0",
        r"\frac12 u_t + \frac{3}{2}\frac{\partial}{\partial x}\left(u^2\right) + \frac{u_{xxx}}2",
        "\\begin{equation}\\label{kdv} % the KdV equation\n u_t + \\left[3u^2+u_{xx}\\right]_x = 0."
        "\\end{equation}",
        "\\begin{align*} u_t &= -6uu_x \\nonumber \\\\\n &\\quad - u_{xxx} \\end{align*}",
        "D[u[x,t],t] + 6 u[x,t] D[u[x,t],x] + D[u[x,t],{x,3}] == 0",
        "pde = D[u[x,t],t] + D[3 u[x,t]^2, x] + D[u[x,t],x,x,x] == 0 (* KdV (* nested *) *)",
        "Derivative[0,1][u][x,t] + 6*u[x,t]*Derivative[1,0][u][x,t] + Derivative[3,0][u][x,t]",
        "u^(0,1)[x,t] + 6 u[x,t] u^(1,0)[x,t] + u^(3,0)[x,t] == 0",
        "D[u,t] + Sum[k u D[u,x], {k, 1, 3}] + D[u,{x,p}] /. p -> 3",
        "diff(u(x,t),t) + 6*u(x,t)*diff(u(x,t),x) + diff(u(x,t),x$3) = 0;",
        "pde := diff(u(x,t),t) + 6*u(x,t)*diff(u(x,t),x) + diff(u(x,t),[x,x,x]) = 0:",
        "D[2](u)(x,t) + 6*u(x,t)*D[1](u)(x,t) + D[1,1,1](u)(x,t) = 0",
        "Eq(Derivative(u(x, t), t) + 6*u(x, t)*Derivative(u(x, t), x), "
        "-Derivative(u(x, t), (x, 3)))",
        "sp.Eq(sp.diff(u, t), -S(12)/2*u*u.diff(x) - sympy.diff(u, x, x, x))",
        "u.diff(t) + Rational(12, 2)*u*u.diff(x) + u.diff(x, 3)",
    ],
    TODA: [
        "u[n]' = v[n-1] - v[n]; v[n]' = v[n]*(u[n] - u[n+1])",
        "u' = v[-1] - v\nv' = v (u - u[1])",
        "u'[n] = v[n - 1] - v[n], v'[n] = v[n](u[n] - u[1 + n])",
        "u_t[n+1] = v[n] - v[n+1]\n-v_t = v*(u[n+1] - u)",
        "u'(n) = v(n-1) - v(n); v'(n) = v(n)*(u(n) - u(n+1))",
        "index: j\nu_j' = v_{j-1} - v_j\nv_j' = v_j (u_j - u_(j+1))",
        "index: i\nu[i]' = v[i-1] - v[i]\nv[i]' = v[i]*(u[i] - u[i+1])",
        "u̇ₙ = vₙ₋₁ − vₙ; v̇ₙ = vₙ(uₙ − uₙ₊₁)",
        "uₙ′ = vₙ₋₁ – vₙ; vₙ’ = vₙuₙ − vₙuₙ₊₁",
        r"{\dot{u}}_n = v_{n-1} - v_n, \quad {\dot{v}}_n = v_n (u_n - u_{n+1}).",
        r"{\dot u} = v_{-1} - v, \quad {\dot v} = v (u - u_{1}).",
        r"\dot{u_n} = v_{n-1} - v_n \\ \dot v_n = v_nu_n - v_nu_{n+1}",
        r"\left\{\begin{array}{l} \frac{du_n}{dt} = v_{n-1} - v_n, \\[2mm]"
        r" \frac{\mathrm{d}}{\mathrm{d}t} v_n = v_n[u_n - u_{n+1}] \end{array}\right.",
        r"\begin{cases} u_{n,t} = v_{n-1} - v_n \\ \frac{{\rm d} v_n}{{\rm d} t} ="
        r" v_n(u_n - u_{n+1})\end{cases}",
        "{u[n]'[t] == v[n-1][t] - v[n][t], v[n]'[t] == v[n][t] (u[n][t] - u[n+1][t])}",
        "diff(u(n,t),t) = v(n-1,t) - v(n,t); diff(v[n](t),t) = v[n](t)*(u[n](t) - u[n+1](t))",
    ],
    VOLTERRA: [
        "\\begin{equation} \\dot u_n = u_n\n (u_{n+1} - u_{n-1}) \\end{equation}",
        r"\dot u &=& u \left\{ u_1 \right. \nonumber \\ && \left. - u_{-1} \right\},",
        "u' = u(u[n+1] - u[n-1])",
        "(log(u[n]))_t = u[n+1] - u[n-1]",
    ],
    NLS: [
        "I*u_t + u_xx + 2*|u|^2*u = 0",
        "iu_t + u_xx + 2|u|²u = 0",
        "i u_t + u_xx + 2 abs(u)^2 u = 0",
        "iuₜ + uₓₓ + 2u²ū = 0",
        r"iu_t + u_{xx} + 2\left|u\right|^2u = 0",
        r"\mathrm{i} u_t + u_{xx} + 2 u^2 u^{*} = 0",
        r"i\partial_t u + u_{xx} + 2 u^2 \bar u = 0",
        "I D[u[x,t],t] + D[u[x,t],{x,2}] + 2 Abs[u[x,t]]^2 u[x,t] == 0",
    ],
    SINE_GORDON: [
        "u_tx = α sin u",
        r"u_{xt} = 2\alpha \sin\frac{u}{2} \cos\frac{u}{2}",
        r"\frac{\partial^2 u}{\partial x \partial t} = \alpha\sin{u}",
        r"u_{x,t} = \frac{\alpha}{2i} (e^{iu} - \mathrm{e}^{-iu})",
        r"D[u[x,t],x,t] == \[Alpha] Sin[u[x,t]]",
    ],
    CAMASSA_HOLM: [
        r"(1 - \partial_x^2) u_t + 3uu_x = 2u_xu_{xx} + uu_{xxx}",
        "m = u - u_xx; m_t + u*m_x + 2*m*u_x = 0",
    ],
    "u_t = u_x^2 + u*v^2; v_t = a*b*v_x": [r"u_t = u^2_x + uv^2 \\ v_t = abv_x"],
    "u1_t = u2_x; u2_t = c1*u1_x": [
        "u_{1,t} = u_{2,x}; u_{2,t} = c_1 u_{1,x}",
        "fields: u1, u2\nu_{1t} = u_{2x}; u_{2t} = c₁ u_{1x}",
        "D[u[1][x,t],t] == D[u[2][x,t],x]; D[u[2][x,t],t] == c1 D[u[1][x,t],x]",
    ],
    "y_tt = exp(y[n-1] - y) - exp(y - y[n+1])": [
        r"\ddot{y}_n = e^{y_{n-1}-y_n} - {\rm exp}(y_n - y_{n+1})",
        r"\frac{d^2 y_n}{dt^2} = \exp{(y_{n-1} - y_n)} - \exp[y_n - y_{n+1}]",
    ],
    "u_t = u^(1/2)*u_x + u^(1/3)": [r"u_t = \sqrt{u}u_x + \sqrt[3]{u}", "u_t = √(u) u_x + u^(1/3)"],
    "u_t = sin(2*u)^2 - 1/cosh(u)": [r"u_t = -\operatorname{sech} u + \sin^2 2u"],
    "h_t = -h*u_x - u*h_x; u_t = -u*u_x - h_x": [
        "h_t + (h*u)_x = 0\n(h*u)_t + (h*u^2 + h^2/2)_x = 0"
    ],
    "u_t = alpha*u*u_x*2 + k*u + k*u_x": ["u_t = alpha(u^2)_x + k(u + u_x)"],
    "u' = n*(n + 1)*u[n+1]": ["u' = n(n+1) u_{n+1}"],
    "u_t = Re*u_xx": [r"u_t = \mathrm{Re}\, u_{xx}", "u_t = Re*u_{xx}"],
}


@pytest.mark.parametrize(
    ("clean", "typed"), [(clean, typed) for clean in SPELLINGS for typed in SPELLINGS[clean]]
)
def test_a_spelling_gives_the_same_system_as_the_clean_one(clean, typed):
    assert read_system(typed).system == read_system(clean).system


def test_the_clean_spelling_gives_the_expected_term():
    u = Jet("u")
    right = -6 * Term.of(u) * Term.of(u.along("x")) - Term.of(u.along("x", 3))
    assert read_system(KDV).system.equations == {u.along("t"): right}


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("u_t = e*u_x + d*u_xx + D*u", ("D", "d", "e")),
        ("u_t = u^n*u_x + z*u", ("n", "z")),
        ("u' = n*u[n+1] + z*u + x", ("x", "z")),
        ("u' = (u[n+1] - u)/dx + delta/dx^2", ("delta", "dx")),
        ("u_t = x*u_x + y*u_y + t", ()),
        ("parameters: i, ux\nu_t = i*u_x + ux", ("i", "ux")),
        ("u_t = nu*u_xx + mu*u + u0 + c_s*u_x", ("cs", "mu", "nu", "u0")),
    ],
)
def test_names_that_do_not_vary_are_parameters(text, parameters):
    assert read_system(text).system.parameters == parameters


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("u_t = uu_x", "uu is read as u*u"),
        ("i*u_t = u_xx", "imaginary unit"),
        ("time: s\nu_s = u_xx", "s as t"),
        ("u' = u_1 - u_{-1}", "u[n+1]"),
        ("u_t = k(u + u_x)", "product"),
        ("a = 1/2; u_t = a*u_x", "a is replaced by 1/2"),
    ],
)
def test_a_choice_made_in_reading_is_remarked_on(text, remark):
    assert remark in " ".join(read_system(text).remarks)


def test_a_clean_text_has_no_remarks():
    assert read_system(TODA).remarks == ()


def test_a_lattice_without_shifts_stays_a_lattice():
    assert read_system("u[n]' = u[n]^2").system.lattice


def test_without_a_system_a_name_is_a_field_if_it_varies_anywhere():
    term = read_term("a*u + u_x + x")
    u = Jet("u")
    assert term == parameter("a") * Term.of(u) + Term.of(u.along("x")) + Term.of(Coordinate("x"))


def test_with_a_system_its_fields_are_fields():
    system = read_system(TODA).system
    assert read_term("u*v", system).jets() == {Jet("u"), Jet("v")}
    assert read_term("u'", system).jets() == {Jet("u").along("t")}


def test_bound_names_stand_for_their_terms_and_take_derivatives():
    names = {"rho": read_term("u^2", fields=["u"])}
    assert read_term("rho_x + 2 rho", names=names) == read_term("2*u*u_x + 2*u^2")


def test_given_functions_are_called_on_terms():
    functions = {"shift": lambda term, k: term.shift(k.as_constant()), "Dt": total_derivative}
    term = read_term("shift(u, -2) + Dt(u)^2 + shift", fields=["u"], functions=functions)
    assert term == read_term("u[n-2] + u_x^2 + shift")
