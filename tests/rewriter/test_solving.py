import pytest

import conslaw


def equations(text):
    return conslaw.parse(text).system.equations


@pytest.mark.parametrize(
    ("written", "solved"),
    [
        ("(1 + u^2)*u_t = u_xx", "u_t = u_xx/(1 + u^2)"),
        ("(exp(u))_t = u_3x", "u_t = exp(-u)*u_3x"),
        ("u_tt - u_xx = sin(u)", "u_tt = u_xx + sin(u)"),
        ("u_xt - sin(u) = 0", "u_xt = sin(u)"),
        ("1/u_t = u_xx", "u_t = 1/u_xx"),
        ("u_t + v_t = u_x; u_t - v_t = v_x", "u_t = (u_x + v_x)/2; v_t = (u_x - v_x)/2"),
        ("u_t = w_x; w = u^2 + u_xx", "u_t = 2*u*u_x + u_3x"),
    ],
)
def test_equations_are_solved_for_their_highest_time_derivatives(written, solved):
    assert equations(written) == equations(solved)


def test_the_conjugate_equation_is_added():
    assert equations("I*u_t + u_xx + |u|^2*u = 0") == equations(
        "u_t = I*u_xx + I*u^2*conj(u); conj(u_t) = -I*conj(u_xx) - I*conj(u)^2*u"
    )


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("u_t = sin(u)*u_x", {"u"}),
        ("I*u_t = u_xx", {"u", "conj(u)"}),
        ("I*E_t + E_xx = N*E; N_t = (|E|^2)_x", {"E", "conj(E)", "N"}),
        ("I*q_t = q_xx + q^2*r; -I*r_t = r_xx + r^2*q", {"q", "r"}),
    ],
)
def test_a_field_is_complex_only_if_its_equation_makes_it_so(text, fields):
    assert set(conslaw.parse(text).fields) == fields


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u_t^2 = u_x", "not linear"),
        ("sin(u_t) = u_x", "not linear"),
        ("u_t = v_x", "v has no equation"),
        ("u_t = u_x; u_t = u_xx", "two equations"),
        ("u_xx = u", "time derivative"),
        ("u_t = sin(u + 1)*u_x", "transcendental"),
        ("u_t[n+1] + u_t[n] = u[n]", "several sites"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_the_cause(text, cause):
    with pytest.raises(conslaw.InputError, match=cause):
        conslaw.parse(text)
