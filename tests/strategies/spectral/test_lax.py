import re
from pathlib import Path

import pytest
import sympy
from oracle import Oracle

import conslaw

EXAMPLES = Path(__file__).parents[3] / "examples"
FIRST_FLOWS = """spectral: z; fields: Q, R; L = [[z, Q], [R, 1/z]]; M = [[A, B], [C, D]]
powers of A, D: -2, 0, 2; powers of B, C: -1, 1"""
VOLTERRA = "spectral: z; L = [[z, u], [-1, 0]]; M = [[u, z*u], [-z, u[n-1] - z^2]]; "


def derived(fields, shift, powers):
    return conslaw.parse_lax(f"spectral: z; fields: {fields}; L = {shift}; powers: {powers}")


def is_compatible(pair):
    """The compatibility condition, formed and simplified by SymPy."""

    def text(formula):  # the oracle reads names of letters alone
        return re.sub(r"\bc(\d)", lambda match: "c" * int(match[1]), str(formula))

    oracle = Oracle(text(pair.lattice).replace("_t[n]", "_t").replace("\n", ";"))
    shift, time = (
        sympy.Matrix([[oracle.read(text(entry)) for entry in row] for row in matrix])
        for matrix in (pair.L, pair.M)
    )
    defect = shift.applyfunc(oracle.rate) - time.applyfunc(oracle.step) * shift + shift * time
    return all(sympy.cancel(sympy.expand(entry)) == 0 for entry in defect)


def only(pair, name, value=1):
    return pair.at(**{c: value if c == name else 0 for c in pair.constants}).lattice


@pytest.mark.parametrize(
    ("fields", "shift", "powers", "count", "lattice"),
    [
        ("u", "[[z, u], [-1, 0]]", "0..4", 2, "u_t = u*(u[n+1] - u[n-1])"),
        ("u", "[[z, u*u[n+1]], [-1, 0]]", "0..2", 1, "u_t = u^2*(u[n+1] - u[n-1])"),
        (
            "u, v", "[[z + u, -v[n-1]], [1, 0]]", "0..3", 3,
            "u_t = v - v[n-1]; v_t = v*(u[n+1] - u)",
        ),
        (
            "u, v", "[[z - u, -z*v], [1, 0]]", "-1..1", 2,
            "u_t = u*(v[n+1] - v); v_t = v*(v[n+1] - v[n-1] + u - u[n-1])",
        ),
        (
            "u, v", "[[z + u*v, u], [v, 1]]", "-1..1", 3,
            "u_t = u[n+1] - u^2*v; v_t = u*v^2 - v[n-1]",
        ),
        (
            "u", "[[0, 1, 0], [0, 0, 1], [-u, 0, z]]", "0..3", 1,
            "u_t = u*(u[n+1] + u[n+2] - u[n-1] - u[n-2])",
        ),
        (
            "u, v, w", "[[0, 1, 0], [z - v, u, 1], [w, 0, 0]]", "-1..1", 1,
            "u_t = w[n+1] - w[n-1]; v_t = u*w - u[n-1]*w[n-1]; w_t = w*(v[n+1] - v)",
        ),
    ],
    ids=[
        "volterra", "modified volterra", "toda", "relativistic toda", "ragnisco-tu",
        "bogoyavlenskii", "blaszak-marciniak",
    ],
)  # fmt: skip
def test_a_spectral_problem_gives_its_known_lattice(fields, shift, powers, count, lattice):
    pair = derived(fields, shift, powers)
    assert len(pair.constants) == count
    assert conslaw.parse(lattice) in [only(pair, name) for name in pair.constants]
    assert is_compatible(pair)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.lax")), ids=lambda path: path.stem)
def test_each_example_is_compatible_and_its_lattice_reads_back(path):
    pair = conslaw.load_lax(path)
    assert is_compatible(pair)
    assert conslaw.parse(pair.format("plain")) == pair.lattice


def test_the_flows_of_one_problem_commute():
    pair = conslaw.load_lax(EXAMPLES / "ablowitz_ladik.lax")
    assert pair.constants == ("c1", "c2", "c3", "c4", "c5")
    flow = {jet.field: right for jet, right in only(pair, "c5").system.equations.items()}
    assert only(pair, "c4").verify_symmetry(flow)


def test_exponentials_in_the_shift_matrix_give_toda_in_its_own_variables():
    pair = derived("q, p", "[[z + p, -exp(q)], [exp(-q), 0]]", "0..1")
    toda = "q_t = p; p_t = exp(q[n+1] - q) - exp(q - q[n-1])"
    assert only(pair, "c2") == conslaw.parse(toda)


def test_the_heisenberg_chain_has_three_rotations_and_two_rational_flows():
    pair = conslaw.parse_lax(
        "spectral: z; fields: u, v; L = [[1 + z*u, z*v], [z*(1 - u^2)/v, 1 - z*u]]\n"
        "M = [[A/(1 - z^2), B/(1 - z^2)], [C/(1 - z^2), -A/(1 - z^2)]]; powers of A, B, C: 0..2"
    )
    assert len(pair.constants) == 5


def test_a_reduction_gives_the_conditions_on_the_constants():
    pair = conslaw.parse_lax(FIRST_FLOWS).reduce("R = -Q")
    assert (str(pair.case), pair.constants) == ("c3 = -c2, c1 = 0", ("c2",))
    assert pair.at(c2=1).lattice == conslaw.parse("Q_t = (1 + Q^2)*(Q[n+1] - Q[n-1])")
    assert is_compatible(pair)


def test_values_that_break_the_conditions_leave_no_lattice():
    general = conslaw.parse_lax(FIRST_FLOWS)
    assert not general.reduce("R = -Q").at(c2=1, c3=1)
    assert not general.reduce("R = Q^2")


def test_a_conjugate_reduction_gives_the_discrete_schroedinger_equation():
    pair = conslaw.parse_lax(FIRST_FLOWS).reduce("R = -conj(Q)").at(c2=0, ci2=1, ci1=-2)
    known = "Q_t = I*(Q[n+1] - 2*Q + Q[n-1] + |Q|^2*(Q[n+1] + Q[n-1]))"
    assert pair.lattice == conslaw.parse(known)


def test_special_parameters_with_further_flows_are_named():
    pair = derived("u, v", "[[z + u*v, u], [v, a]]", "0..1")
    assert (len(pair.constants), list(map(str, pair.unexamined))) == (1, ["a = 1"])
    assert len(pair.at(a=1).constants) == 2


def test_a_full_pair_is_checked_with_or_without_its_lattice():
    volterra = "u_t = u*(u[n+1] - u[n-1])"
    assert conslaw.parse_lax(VOLTERRA + volterra)
    assert conslaw.parse_lax(VOLTERRA + "fields: u").lattice == conslaw.parse(volterra)
    assert not conslaw.parse_lax(VOLTERRA.replace("z*u", "2*z*u") + "fields: u")


def test_a_wrong_lattice_leaves_a_remainder_and_the_values_that_remove_it():
    pair = conslaw.parse_lax(VOLTERRA + "u_t = a*u*(u[n+1] - u[n-1])")
    assert not pair
    assert str(pair.remainder[0][1]) == "(a - 1)*u[n]*u[n+1] - (a - 1)*u[n-1]*u[n]"
    assert list(map(str, pair.cases)) == ["a = 1"]


def test_the_time_matrix_of_a_given_lattice_is_found_if_the_powers_allow():
    text = "spectral: z; L = [[z, u], [-1, 0]]; u_t = u*(u[n+1] - u[n-1]); powers: 0.."
    assert is_compatible(conslaw.parse_lax(text + "2"))
    assert not conslaw.parse_lax(text + "1")


def test_a_pair_that_lacks_a_field_says_that_it_does_not_imply_the_lattice():
    pair = conslaw.parse_lax(VOLTERRA + "u_t = u*(u[n+1] - u[n-1]); v_t = v[n+1]^2")
    assert "L lacks v" in str(pair)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "name the spectral parameter"),
        ("spectral: z", "matrix of the shift is missing"),
        ("spectral: t; fields: u; L = [[t, u], [1, 0]]; powers: 0", "not t, n"),
        (VOLTERRA, "name the fields"),
        ("spectral: z; fields: u; L = [[z, u], [1]]; powers: 0", "square matrix"),
        ("spectral: z; fields: u; L = [[z, u], [1, 0]]", "give either"),
        ("spectral: z; fields: u; L = [[z, u], [1, 0]]; M = [[u]]", "same size"),
        ("spectral: z; fields: u; L = [[z, u], [1, 0]]; powers: 1/2", "whole numbers"),
        ("spectral: z; fields: u; L = [[z, u], [1, 0]]; powers: 0..999", "--no-limits"),
        ("spectral: z; fields: u; L = [[z, u_x], [1, 0]]; powers: 0", "in t alone"),
        ("spectral: z; fields: u; L = [[exp(z*u), u], [1, 0]]; powers: 0", "mixes the spectral"),
        ("spectral: z; fields: u, v; L = [[z, u], [1, 0]]; powers: 0", "does not determine v_t"),
        ("spectral: z; fields: u, v, w, s; L = [[z + u, v], [w, s]]; powers: 0", "arbitrary"),
        (FIRST_FLOWS.replace("[C, D]", "[C, A*D]"), "not linear"),
        (FIRST_FLOWS.replace("[C, D]", "[C, E]"), "D has powers"),
        (FIRST_FLOWS.replace("[R, 1/z]", "[R, A]"), "A occurs outside M"),
        ("# é\nspectral: z\nfields: u\nL = [[z, u +* 2], [1, 0]]\npowers: 0", "line 4, column 13"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(text, message):
    with pytest.raises(conslaw.InputError, match=re.escape(message)):
        conslaw.parse_lax(text)


@pytest.mark.parametrize(
    ("reduction", "message"),
    [
        ("S = 1", "one of Q, R"),
        ("R = z*Q", "holds neither z"),
        ("Q = R; R = Q", "in terms of itself"),
        ("Q = 1; R = u", "leaves no field"),
        ("R", "needs one ="),
    ],
)
def test_a_bad_reduction_is_refused_with_its_cause(reduction, message):
    with pytest.raises(conslaw.InputError, match=message):
        conslaw.parse_lax(FIRST_FLOWS).reduce(reduction)
