import pytest

import conslaw
from conslaw import InputError, catalogue
from conslaw.repl.main import main

# A published density for each entry that is easy to mistype.
DENSITIES = {
    "kdv": "u^3 - u_x^2/2",
    "mkdv": "u^4 - u_x^2",
    "gardner": "2*alpha*u^3 + beta*u^4 - u_x^2",
    "lax5": "5*u^4 - 10*u*u_x^2 + u_2x^2",
    "lax7": "5*u^4 - 10*u*u_x^2 + u_2x^2",
    "sawada-kotera": "u^3/3 - u_x^2",
    "kaup-kupershmidt": "u^3 - 3*u_x^2/8",
    "ito5": "u^2",
    "harry-dym": "u_x^2/u",
    "bbm": "u^2 + u_x^2",
    "camassa-holm": "u^3 + u*u_x^2",
    "degasperis-procesi": "u^3",
    "nls": "u_x*conj(u_x) - u^2*conj(u)^2",
    "manakov": "u*conj(v)",
    "zakharov-kuznetsov": "alpha*u^3 - 3*beta*(u_x^2 + u_y^2)",
    "boussinesq": "u^2 - u^3 + v^2 + alpha*u_x^2",
    "sine-gordon": "u_t^2 + u_x^2 + 2*cos(u)",
    "sine-gordon-light-cone": "u_x^4 - 4*u_2x^2",
    "sinh-gordon": "u_x^4 + 4*u_2x^2",
    "volterra": "u[n]^2/2 + u[n]*u[n+1]",
    "toda": "u[n]^3/3 + u[n]*(v[n-1] + v[n])",
    "toda-exponential": "q_t[n]^2/2 + exp(q[n] - q[n+1])",
    "ablowitz-ladik": "log(1 + u[n]*v[n])",
    "bogoyavlenskii": "u[n]*u[n+1]",
    "belov-chaltikian": "u[n]^2/2 + u[n]*u[n+1] - v[n]",
    "blaszak-marciniak-1": "v[n]^2/2 + u[n]*w[n]",
    "blaszak-marciniak-2": "w[n]^2/2 - u[n]",
    "gardner-lattice": "log(1 + alpha*h^2*u[n] + beta*h^2*u[n]^2)",
}


def test_every_entry_is_a_titled_equation_file_that_reads_without_a_guess():
    titles = catalogue.titles()
    assert len(set(titles.values())) == len(titles) >= 40
    systems = set()
    for name, title in titles.items():
        equations = conslaw.load(name)
        assert catalogue.text(name).startswith(f"# {title}\n")
        assert catalogue.text(name).count("#") == 1
        assert not equations.remarks
        systems.add(equations)
    assert len(systems) == len(titles)


@pytest.mark.parametrize("name", DENSITIES)
def test_an_entry_conserves_its_published_density(name):
    verdict = conslaw.load(name).verify(DENSITIES[name])
    assert verdict and not verdict.trivial


@pytest.mark.parametrize(("name", "values"), [("kdv-lattice", "beta"), ("mkdv-lattice", "alpha")])
def test_the_reduced_lattices_are_the_gardner_lattice_at_zero(name, values):
    assert conslaw.load(name) == conslaw.load("gardner-lattice").at(**{values: 0})


@pytest.mark.parametrize("spelling", ["Sine-Gordon", "sine_gordon", "sine Gordon", "sine–Gordon"])
def test_case_and_separators_do_not_matter_in_a_name(spelling):
    assert conslaw.load(spelling) == conslaw.parse("u_tt - u_xx = sin(u)")


@pytest.mark.parametrize(
    ("typed", "meant"), [("tod", "toda"), ("bogoyavlensky", "bogoyavlenskii"), ("korteweg", "kdv")]
)
def test_a_near_miss_is_answered_with_the_name(typed, meant):
    with pytest.raises(InputError, match=rf"did you mean {meant}\b"):
        conslaw.load(typed)


def test_a_file_goes_before_a_name_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kdv").write_text("w_t = w_2x")
    (tmp_path / "toda").mkdir()
    assert conslaw.load("kdv").fields == ("w",)
    assert conslaw.load("toda").fields == ("u", "v")


def test_a_name_is_never_taken_as_a_path():
    with pytest.raises(InputError, match="no name in the catalogue"):
        catalogue.text("../equations/kdv")


def test_a_verb_takes_a_name_and_still_takes_a_bare_expression(capsys):
    assert main(["laws", "toda", "--rank", "2"]) == 0
    assert "v_t[n] =" in capsys.readouterr().out
    assert main(["laws", "u_t - u_xxx", "--max-degree", "1", "--max-order", "0"]) == 0


def test_the_verb_lists_filters_and_prints(capsys):
    assert main(["catalogue"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == len(catalogue.titles())
    assert main(["catalogue", "Blaszak"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 2
    assert main(["catalogue", "toda"]) == 0
    assert capsys.readouterr().out == catalogue.text("toda")
    assert main(["catalogue", "todda"]) == 2
    assert "did you mean toda" in capsys.readouterr().err
