import runpy
from pathlib import Path

import conslaw

# Taha's discretisation of the Gardner equation.
GARDNER = """u_t = (1 + alpha*h^2*u + beta*h^2*u^2)*(
    (u[n-2]/2 - u[n-1] + u[n+1] - u[n+2]/2)/h^3
    + alpha/(2*h)*(u[n-1]*(u[n-2] + u[n-1] + u) - u[n+1]*(u + u[n+1] + u[n+2]))
    + beta/(2*h)*(u[n-1]^2*(u[n-2] + u) - u[n+1]^2*(u + u[n+2])))"""


def test_the_spectral_problem_leads_to_the_gardner_lattice_its_limit_and_its_laws():
    names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "gardner.py"))
    gardner = names["gardner"]
    assert gardner == conslaw.parse(GARDNER)
    limit = "u_t + 6*alpha*u*u_x + 6*beta*u^2*u_x + u_3x = 0"
    assert gardner.limit("h").equations == conslaw.parse(limit)
    densities = [law.density for law in names["laws"] if not law.conditions]
    assert len(densities) == 4
    for known in ("log(1 + alpha*h^2*u + beta*h^2*u^2)", "u*u[n+1] + alpha/beta*u"):
        assert any((density / gardner.term(known)).as_constant() for density in densities)
