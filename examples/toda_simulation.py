"""How well do two integrators keep the invariants of the Toda lattice?

conslaw finds the conserved densities, and SymPy turns them into NumPy functions. On a ring, the sum
of a density over all sites is constant. The plot shows how far each integrator lets it stray:
the error of Runge-Kutta keeps growing, and that of the symplectic method levels off.

    pip install 'conslaw[sympy]' matplotlib
    python examples/toda_simulation.py [PLOT]
"""

import sys

import numpy as np
import sympy
from matplotlib.figure import Figure
from sympy.core.function import AppliedUndef

import conslaw

SITES, STEP, STEPS = 16, 0.2, 4000
TODA = conslaw.load("toda")


def on_ring(expression):
    """An expression in u(n + k, t) and v(n + k, t), as a function of the arrays u and v."""
    values = sorted(expression.atoms(AppliedUndef), key=str)
    places = [(TODA.fields.index(v.name), int(v.args[0] - sympy.Symbol("n"))) for v in values]
    function = sympy.lambdify(values, expression, "numpy")
    sites = [(field, (np.arange(SITES) + shift) % SITES) for field, shift in places]
    return lambda state: function(*(state[field][..., moved] for field, moved in sites))


RATES = [on_ring(equation.rhs) for equation in conslaw.to_sympy(TODA)]


def runge_kutta(state):
    """The classical method, of order 4."""

    def rate(at):
        return np.array([function(at) for function in RATES])

    first = rate(state)
    second = rate(state + STEP / 2 * first)
    third = rate(state + STEP / 2 * second)
    fourth = rate(state + STEP * third)
    return state + STEP / 6 * (first + 2 * second + 2 * third + fourth)


def verlet(state):
    """A symplectic method, of order 2: each field moves exactly, while the other stands still."""
    u, v = state
    u = u + STEP / 2 * RATES[0]((u, v))
    v = v * np.exp(STEP * RATES[1]((u, v)) / v)
    return np.array([u + STEP / 2 * RATES[0]((u, v)), v])


def trajectory(method):
    """An array with the indices field, time and site."""
    angle = 2 * np.pi * np.arange(SITES) / SITES
    states = [
        np.array([0.5 + np.cos(angle) + 0.5 * np.sin(5 * angle), 1 + 0.5 * np.sin(3 * angle)])
    ]
    for _ in range(STEPS):
        states.append(method(states[-1]))
    return np.stack(states, axis=1)


def main(plot="toda_simulation.png"):
    laws = TODA.laws(max_rank=4)
    figure = Figure(figsize=(9, 4), layout="constrained")
    methods = {"Runge-Kutta, order 4": runge_kutta, "Störmer-Verlet, order 2": verlet}
    time = STEP * np.arange(STEPS + 1)
    for axes, (name, method) in zip(
        figure.subplots(1, 2, sharey=True), methods.items(), strict=True
    ):
        states = trajectory(method)
        for law in laws:
            total = on_ring(conslaw.to_sympy(law)["density"])(states).sum(axis=-1)
            worst = np.maximum.accumulate(abs(total / total[0] - 1))
            if law.rank > 1:  # both methods keep the linear invariant, to rounding
                axes.plot(time, worst, label=f"rank {law.rank}")
            print(f"{method.__name__:12} rank {law.rank}: largest relative error {worst[-1]:.1e}")
        axes.set(title=name, xlabel="time")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("largest relative error so far")
    figure.axes[0].legend(title="invariant of", loc="upper left")
    figure.suptitle(f"Toda lattice on a ring of {SITES} sites, time step {STEP}")
    figure.savefig(plot, dpi=120)


if __name__ == "__main__":
    main(*sys.argv[1:2])
