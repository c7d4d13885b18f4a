from fractions import Fraction

import pytest

import conslaw

BOUSSINESQ = "u_t = -v_x; v_t = -beta*u_x + 3*u*u_x + alpha*u_3x"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("u_t + 6*u*u_x + u_3x = 0", "u = 2, D_t = 3, D_x = 1"),
        ("u_t + u^3*u_x + u_3x = 0", "u = 2/3, D_t = 3, D_x = 1"),
        ("u_t + u*u_x + u^2*u_x + u_3x = 0", "u = 1, D_t = 3, D_x = 1"),
        ("u_t + u*u_x + u_3x - u_5x = 0", "u = 4, D_t = 5, D_x = 1"),
        (BOUSSINESQ, "u = 2, v = 3, D_t = 2, D_x = 1, beta = 2"),
        ("u_t = u_2x + 2*u^2*v; v_t = -v_2x - 2*v^2*u", "u = 1, v = 1, D_t = 2, D_x = 1"),
        ("u_t = -(u*v)_x; v_t = -v*v_x - u_x", "u = 2, v = 1, D_t = 2, D_x = 1"),
        ("u_t = v; v_t = u_2x + sin(u)", "u = 0, v = 1, D_t = 1, D_x = 1"),
        ("u_t = u_2x + u_x^2", "u = 0, D_t = 2, D_x = 1"),
        ("(u_t + u*u_x + u_3x)_x + u_2y = 0", "u = 2, D_t = 3, D_x = 1, D_y = 2"),
        ("u_t + u*u_x + u_3x + u/(2*t) = 0", "u = 2, D_t = 3, D_x = 1"),
        ("u' = u*(u[n+1]*u[n+2] - u[n-1]*u[n-2])", "u = 1/2, D_t = 1"),
        ("u' = v[n-1] - v; v' = v*(u - u[n+1])", "u = 1, v = 2, D_t = 1"),
        ("u' = (1 + u^2)*(u[n+1] - u[n-1])", "u = 1/2, D_t = 1"),
    ],
)
def test_the_top_terms_balance(text, expected):
    assert str(conslaw.parse(text).weights()) == expected


def test_a_lighter_term_without_a_parameter_gets_a_hidden_one():
    weights = conslaw.parse("u_t + u*u_x + u_3x - u_5x = 0").weights()
    assert not weights.uniform
    assert weights.hidden == {"-u_3x": 2}
    assert weights.scalings == ()


def test_a_given_weight_holds_for_the_conjugate_too():
    weights = conslaw.parse("I*u_t + u_xx + |u|^2*u = 0").weights({"u": "1/2"})
    assert weights["conj(u)"] == Fraction(1, 2)


def test_free_weights_are_said_to_be_free_and_can_be_chosen():
    akns = conslaw.parse("u_t = u_2x + 2*u^2*v; v_t = -v_2x - 2*v^2*u")
    assert akns.weights().free
    assert len(akns.weights().scalings) == 2
    assert akns.weights({"u": "1/2"})["v"] == Fraction(3, 2)


@pytest.mark.parametrize(
    ("weights", "message"),
    [({"w": 1}, "which the system lacks"), ({"u": -1}, "negative"), ({"u": "two"}, "a number")],
)
def test_a_bad_weight_is_refused(weights, message):
    with pytest.raises(conslaw.InputError, match=message):
        conslaw.parse("u_t = u*u_x").weights(weights)


def test_a_lattice_of_weight_zero_is_sent_to_another_bound():
    with pytest.raises(conslaw.UnsupportedError, match="--max-shift"):
        conslaw.parse("u' = exp(u[n+1]) - exp(u[n-1])").laws(max_rank=2)
