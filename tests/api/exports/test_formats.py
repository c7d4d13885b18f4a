import pickle
import re
from dataclasses import replace

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import conslaw
from conslaw.exports.breaking import lines
from conslaw.grammar import format_term, read_term
from conslaw.repl.main import main

KDV = conslaw.load("kdv")
FAMILY = conslaw.parse("u_t + u^2*u_x + 2*c*u_x*u_2x + c*u*u_3x + u_5x = 0")
PROGRAMS = ["mathematica", "maple"]


def without_comments(text, syntax):
    return re.sub(r"\(\*.*?\*\)" if syntax == "mathematica" else r"#.*", "", text)


def formulas(text, syntax, key):
    code = " ".join(without_comments(text, syntax).split())
    return re.findall(rf'"{key}" (?:->|=) (.*?), "', code)


def prose(text):
    return " ".join(re.sub(r"\(\*|\*\)|#", " ", text).split())


def balanced(text):
    stack = []
    for token in re.findall(r"\\left\(|\\right\)|\\.|[{}]", text):
        if token in ("{", r"\left("):
            stack.append("}" if token == "{" else r"\right)")
        elif token in ("}", r"\right)") and (not stack or stack.pop() != token):
            return False
    return not stack


@pytest.mark.parametrize("syntax", PROGRAMS)
@pytest.mark.parametrize("name", ["kdv", "toda", "nls"])
def test_the_formulas_of_a_program_read_back_as_the_laws(syntax, name):
    equations = conslaw.load(name)
    answer = equations.laws(max_rank=6)
    text = answer.format(syntax, 60)
    densities, fluxes = (formulas(text, syntax, key) for key in ("density", "flux"))
    assert list(map(equations.term, densities)) == [law.density for law in answer]
    assert list(map(equations.term, fluxes)) == [law.flux[equations.system.axes] for law in answer]


def test_sympy_reads_the_mathematica_output_and_finds_the_laws_true():
    text = KDV.laws(max_rank=6).format("mathematica", 50)
    x, t = sympy.symbols("x t")
    u = sympy.Function("u")(x, t)

    def read(formula):
        derivative = sympy.Function("D")
        return parse_mathematica(formula).replace(derivative, lambda f, along: f.diff(along))

    pairs = list(zip(*(formulas(text, "mathematica", k) for k in ("density", "flux")), strict=True))
    assert len(pairs) == 3
    for density, flux in pairs:
        rate = read(density).diff(t).subs(u.diff(t), -6 * u * u.diff(x) - u.diff(x, 3)).doit()
        assert sympy.expand(rate + read(flux).diff(x)) == 0


def test_a_mathematica_statement_never_ends_at_a_broken_line():
    depth = 0
    for line in without_comments(
        KDV.laws(max_rank=12).format("mathematica", 40), "mathematica"
    ).splitlines():
        depth += sum(map(line.count, "{[(")) - sum(map(line.count, "}])"))
        assert depth > 0 or not line.strip() or line.endswith(";")
    assert depth == 0


@pytest.mark.parametrize(
    ("syntax", "condition"),
    [
        ("latex", "if $3 c^{2} - 10 = 0$"),
        ("mathematica", '"conditions" -> {3*c^2 - 10 == 0}'),
        ("maple", '"conditions" = [3*c^2 - 10 = 0]'),
    ],
)
def test_conditions_coverage_and_a_stop_survive(syntax, condition):
    answer = FAMILY.laws(max_rank=6)
    text = answer.format(syntax)
    assert condition in text
    assert "taken as nonzero" in text
    assert "no law at generic values (proved)" in prose(text)
    assert "INCOMPLETE" not in text
    assert "INCOMPLETE: interrupted" in replace(answer, stopped="interrupted").format(syntax)


@pytest.mark.parametrize(
    ("syntax", "empty"), [("mathematica", "laws = {};"), ("maple", "laws := []:")]
)
def test_no_law_is_an_empty_list_and_a_statement(syntax, empty):
    text = KDV.laws(rank=7).format(syntax)
    assert empty in text
    assert "rank 7: no law" in text


@pytest.mark.parametrize(
    ("syntax", "equation", "expected"),
    [
        ("mathematica", "E_t = N*E*E_x + N0*E", "D[E0[x, t], t] == N0*E0[x, t] + N1*E0[x, t]*"),
        ("maple", "u_t = gamma*u_x", "diff(u(x, t), t) = gamma0*diff(u(x, t), x)"),
    ],
)
def test_a_name_that_the_program_owns_is_changed(syntax, equation, expected):
    text = conslaw.parse(equation).format(syntax)
    assert expected in text
    assert "is written" in text


def test_prose_stays_text_in_every_format():
    plain = KDV.laws(rank=2)
    odd = replace(plain, remarks=("a *) b (* c\nd \\input{e} 100% $_^ é \\",))
    for syntax in PROGRAMS:
        code = [without_comments(a.format(syntax), syntax).split() for a in (plain, odd)]
        assert code[0] == code[1]
    assert r"\textbackslash{}input\{e\} 100\% \$\_" in odd.format("latex")
    for text in (odd.format("latex"), odd._repr_latex_()):
        assert r"\input" not in text
        assert text.isascii() and balanced(text)


LONG = " + ".join(f"{k + 2}*u^{k}*u_{k + 1}x" for k in range(1, 12))


@pytest.mark.parametrize(
    "formula",
    [
        LONG,
        f"({LONG})/(1 + u)",
        f"u/({LONG})",
        f"sqrt({LONG})",
        f"log(1 + {LONG})/u",
        f"exp(u)/sqrt({LONG})",
    ],
)
def test_a_broken_formula_has_short_whole_lines_and_the_same_value(formula):
    term = read_term(formula)
    broken = lines(format_term(term, "latex"), 2000)
    assert len(broken) > 1
    assert all(balanced(line) and len(line) < 130 for line in broken)
    joined = re.sub(r"\\big[lr]?(?=[()/])", "", " ".join(broken))
    assert read_term(joined) == term


def test_a_long_product_breaks_at_a_times_sign():
    term = read_term("*".join(f"u[n+{k}]" for k in range(1, 20)))
    first, *others = lines(format_term(term, "latex"), 2000)
    assert others and all(line.startswith(r"\times u_") for line in others)
    assert read_term(" ".join([first, *others])) == term


def results():
    answer = FAMILY.laws(max_rank=6)
    return [
        FAMILY,
        answer,
        answer[-1],
        answer[0].density,
        answer.weights,
        KDV.verify("u^3"),
        KDV.symmetries(rank=5),
    ]


def test_every_result_is_one_formula_in_a_notebook():
    for result in results():
        shown = result._repr_latex_()
        assert shown[0] == shown[-1] == "$" and "$" not in shown[1:-1]
        assert balanced(shown) and "\n\n" not in shown
    assert "3 c^{2} - 10 = 0" in results()[2]._repr_latex_()


def test_a_notebook_says_that_it_cut_a_long_formula():
    law = KDV.laws(rank=26)[0]
    assert f"{len(law.flux['x']) - 100} more terms" in law._repr_latex_()
    assert len(law._repr_latex_().splitlines()) < 100


def test_every_result_survives_pickling():
    for result in results():
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result and repr(copy) == repr(result)


@pytest.mark.parametrize("syntax", ["latex", *PROGRAMS])
@pytest.mark.parametrize("words", ["laws kdv --rank 4", "weights kdv", "verify kdv u^2"])
def test_the_verbs_share_the_formats(words, syntax, capsys):
    assert main([*words.split(), "--format", syntax]) == 0
    equation = {"latex": "u_{t} &= ", "mathematica": "t] == ", "maple": "t), t) = "}[syntax]
    assert equation in capsys.readouterr().out


def test_an_unknown_format_is_refused_with_the_choices():
    with pytest.raises(conslaw.InputError, match="latex, mathematica, maple"):
        KDV.laws(rank=2).format("tex")
