"""Fuzzes the reader with atheris: any input must give a system, or an error of conslaw's own.

    pip install atheris
    python benchmarks/fuzz_parser.py -max_total_time=600

A system that is read must also print, and read back as itself. An exponential of a fraction has
no canonical form, so a term that holds one need only read back.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["conslaw.grammar"]):
    import conslaw.grammar.datafiles
    import conslaw.grammar.syntax.leibniz
    import conslaw.grammar.syntax.spelling  # noqa: F401
    from conslaw.grammar import NO_LIMITS, decode, format_equations, read_system, read_term
    from conslaw.rewriter import ConslawError

SEEDS = [
    "u_t + 6uu_x + (u**2)_x/2 + 0.5 u_3x = 0  # KdV",
    "u[n]' = v[n-1] - v[n]; v' = v (u - u[1])",
    "index: j\nq_j'' = exp(q_{j-1} - q_j) - e^(q_j - q_{j+1})",
    "a = 2/3\nu_xt = a sin u + tanh(u)/(1 + u^2)^(3/2) + log(u) u^p",
    "iuₜ + ∂²u/∂x² + α|u|²u = √2 ū",
    r"\begin{align} \dot{u}_n &= \frac{1}{2}\left(u_{n+1}^2 - \sqrt{u_n}\right) \end{align}",
    r"(1 - \partial_x^2) u_t = \frac{\partial^2 u}{\partial x \partial y}",
    "D[u[x,t],t] + Derivative[1,0][u][x,t] Sum[u[x,t]^k, {k,1,3}] == c /. c -> 1",
    "pde := diff(u(x,t),t) = D[1](u)(x,t) + diff(u(x,t),x$3):",
    "Eq(u.diff(t), Rational(1,2)*Derivative(u, (x, 2)))",
    'f[k_] := a*u[k][x,t]; (* note *) eq[1] = D[u[1][x,t],t] + f[1]; name = "s"; weightu[1] = 2',
    "u[1][n_]'[t] := u[1][n][t]*Product[u[1][n+k][t], {k,1,p}]; p = 2; noeqs = 1;",
]


def check(data: bytes) -> None:
    try:
        text = decode(data)
        system = read_system(text).system
    except ConslawError as error:
        str(error)
        return
    for equation, right in zip(format_equations(system), system.equations.values(), strict=True):
        printed = equation.partition(" = ")[2]
        exponents = (call.argument for call in right.calls() if call.function == "exp")
        canonical = not any(c.function == "inverse" for e in exponents for c in e.calls())
        if read_term(printed, system, limits=NO_LIMITS) != right and canonical:
            raise AssertionError(f"{text!r} prints as {printed}, which reads back differently")


def main() -> None:
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS):
            Path(corpus, str(number)).write_text(seed, encoding="utf-8")
        options = ["-max_len=200", "-timeout=30", "-seed=1"]
        atheris.Setup([sys.argv[0], *options, *sys.argv[1:], corpus], check)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
