import re
from pathlib import Path

import pytest

import conslaw
from conslaw import experiments

DOCS = Path(__file__).parents[2] / "docs"
KDV = conslaw.load("kdv")


@pytest.mark.parametrize(
    ("module", "pages"), [(conslaw, ["library.md"]), (experiments, ["tutorial.md", "repl.md"])]
)
def test_every_public_name_exists_and_is_documented(module, pages):
    text = "".join((DOCS / page).read_text(encoding="utf-8") for page in pages)
    documented = set(re.findall(r"`(\w+)", text))
    assert [n for n in module.__all__ if n not in documented or not hasattr(module, n)] == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: conslaw.parse(DOCS), "use load"),
        (lambda: conslaw.load("u_t = u*u_x"), "use parse"),
        (lambda: KDV.verify(None), "not NoneType"),
        (lambda: KDV.verify("u", ["u"]), "in a dict"),
        (lambda: KDV.verify(experiments.term("v")), "v is not a field"),
        (lambda: KDV.verify(experiments.term("u[n+1]")), "is not a lattice"),
        (lambda: conslaw.load("toda").verify(KDV.term("u_x")), "is a lattice"),
        (lambda: experiments.term(None), "not NoneType"),
        (lambda: KDV.laws(weights="u=2"), "takes a dict"),
        (lambda: KDV.laws(progress=True), "takes a function"),
        (lambda: KDV.laws(strategy=experiments.by_parts), "no search strategy"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_refused_with_the_mend(call, message):
    with pytest.raises(conslaw.InputError, match=message):
        call()


def test_values_of_parameters_hold_in_formulas():
    special = conslaw.parse("u_t = a*u^p*u_x + b*u_3x").at(a="2*b", p=3).at(b=5)
    assert special.term("a*u^p") == KDV.term("10*u^3")


def test_a_term_of_other_equations_is_judged_by_what_it_holds():
    other = conslaw.load("boussinesq")
    assert KDV.verify(other.term("u^2 + v") - other.term("v"))
