"""Files in any encoding, and the data files of Hereman's Mathematica programs."""

from fractions import Fraction

import pytest

from conslaw.grammar import decode, read_file, read_system
from conslaw.rewriter import InputError

TEXT = "# Équation de KdV\nu_t = -3·(u²)_x\n  – u_xxx\n"
KDV = read_system("u_t = -6*u*u_x - u_3x").system


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_the_encoding_and_the_line_ends_do_not_matter(tmp_path, encoding, line_end):
    path = tmp_path / "kdv.eq"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_file(path).system == KDV


def test_a_letter_on_which_code_pages_differ_is_not_guessed():
    with pytest.raises(InputError, match="save the file as UTF-8"):
        read_system(decode("u_t = δ*u_x".encode("cp1253")))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b"\x7fELF\x02\x01\x00x" * 9, "not text"),
    ],
)
def test_a_file_without_text_is_refused(tmp_path, content, message):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / "file")


@pytest.mark.parametrize("name", ["missing.eq", "."])
def test_an_unreadable_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot read"):
        read_file(tmp_path / name)


PDE = """
(* Two coupled waves (* with a nested remark; and a "quote *) *)
verbose = False;
flux[x,t] = speed*u[2][x,t] - 1/2 u[1][x,t]^2;
eq[1][x,t] = D[u[1][x,t],t] +
             D[flux[x,t],x];
eq[2][x,t] = Expand[D[u[2][x,t],t] - \\[Mu]*(D[u[1][x,t],{x,3}] + Sin[u[1][x,t]])];
(* eq[2][x,t] = 0; *)
eq[3][x,t] = D[u[3][x,t],t];
noeqs = 2;
name = "Waves; (* not a comment # ]";
speed = 2/3;
parameters = {\\[Mu]}; weightpars = {};
weightu[1] = 2; weight[t] = 3; weight[mu] = weightu[1]/4; weightu[2] = weightu[7];
formrho[x,t] = {c[1]*u[1][x,t]};
Print["done" <> ToString[#] & /@ {1}]
"""
LATTICE = """
reach = 2;
side[s_] := Product[u[1][n + s*k][t], {k, 1, reach}];
u[1][n_]'[t] := u[1][n][t]*(side[1] - side[-1]) + Sum[c[k]*u[2][n+k][t], {k, 0, reach - 1}];
u[2][m_]'[t] := u[1][m-1][t] // Expand
c[0] = 5;
noeqs = 2;
"""
SEVERAL_DIMENSIONS = """
Clear[p];
eq[1] = D[u[1][x,y,t],t] + u[1][x,y,t]^p*D[u[1][x,y,t],x] +
        b*D[u[1][x,y,t],x,{y,2}] /. p -> 2;
eq[2] = D[u[2][x,y,t],t] - u[1][x,y,t]^n;
n = 3;
diffFunctionListINPUT = Table[eq[i], {i, 1, 2}]
noteINPUT = "Two " <>
   "fields";
userWeightRulesINPUT = {weight[u[1]] -> 1};
"""


@pytest.mark.parametrize(
    ("content", "clean", "weights"),
    [
        (
            PDE,
            "u1_t = u1*u1_x - 2/3*u2_x; u2_t = mu*(u1_3x + sin(u1))",
            {"u1": 2, "mu": Fraction(1, 2)},
        ),
        (
            LATTICE,
            "u1' = u1*(u1[1]*u1[2] - u1[-1]*u1[-2]) + 5*u2 + c1*u2[1]; u2' = u1[-1]",
            {},
        ),
        (SEVERAL_DIMENSIONS, "u1_t = -u1^2*u1_x - b*u1_x2y; u2_t = u1^3", {"u1": 1}),
        ("a = 1; eq[1] = D[u[1][x,t],t] - a*u[1][x,t]; a = 2;", "u1_t = u1", {}),
        ("a = 1; eq[1] := D[u[1][x,t],t] - a*u[1][x,t]; a = 2;", "u1_t = 2*u1", {}),
        (
            "eq[1] = D[u[1][x,t],t]; givenscalerules = {weight[d/dt] -> -1, weightu[1] -> 0};",
            "u1_t = 0",
            {"u1": 0},
        ),
        ("a = 1; Clear[a]; eq[1] = D[u[1][x,t],t] - a*u[1][x,t]", "u1_t = a*u1", {}),
        ("D[u[x,t],t] == D[u[x,t],x] (* no data file *)", "u_t = u_x", {}),
    ],
    ids=["pde", "lattice", "dimensions", "immediate", "delayed", "rules", "cleared", "plain"],
)
def test_a_data_file_gives_its_equations_and_weights(tmp_path, content, clean, weights):
    (tmp_path / "data.m").write_text(content)
    reading = read_file(tmp_path / "data.m")
    assert (reading.system, reading.weights) == (read_system(clean).system, weights)


def test_the_text_of_a_data_file_is_recognised_without_its_name():
    assert "weight for u2 is not a number" in " ".join(read_system(PDE).remarks)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("eq[1] = D[u[1][x,t],t] - a*u[1][x,t];\nIf[big, a = 2];", "read, never run"),
        ("Do[eq[k] = D[u[k][x,t],t], {k, 2}];", "read, never run"),
        ('eq[1] = D[u[1][x,t],t] - Run["rm x"];', "quotation marks"),
        ("eq[1] = D[u[1][x,t],t] - BesselJ[0, u[1][x,t]];", "line 1, column 3"),
        ("eq[1] = D[u[1][x,t],t] - a; a = 2*a;", "in terms of itself"),
        ("eq[1] = D[u[1][x,t],t] - f[1]; f[k_] := f[k + 1];", "nest too deeply"),
        ("eq[1] = D[u[1][x,t],t]; noeqs = 2;", "noeqs is 2"),
        ("eq[1] = D[u[1][x,t],t;\nnoeqs = 1;", "never closed"),
        ("(* eq[1] = 0 *) noeqs = 1;", "no equation"),
    ],
)
def test_a_data_file_that_cannot_be_read_says_why(tmp_path, content, message):
    (tmp_path / "data.m").write_text(content)
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / "data.m")
