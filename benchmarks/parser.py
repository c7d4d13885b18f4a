"""Times the reader and the printer: start-up, growth with size, and very long results.

Run it as `python benchmarks/parser.py`. Each figure is the best of a few runs.
"""

from __future__ import annotations

import random
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

from conslaw.grammar import NO_LIMITS, format_term, read_system, read_term
from conslaw.rewriter import InputError, Jet, Term
from conslaw.rewriter.terms import WIDTH, Layout

START_UP = "import conslaw.grammar as g; g.read_system('u_t + 6*u*u_x + u_xxx = 0')"
TOO_LARGE = [
    "u_t = (u + u_x + u_2x)^9999",
    "u_t = " + "*".join(f"(u + a{k})" for k in range(40)),
    "u_t = (exp(u + u_x))_{90x}",
    "u_t = " + "(" * 100_000 + "u" + ")" * 100_000,
    "D[u,t] == Sum[u, {k, 1, 10^9}]",
]


def seconds(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def equation(terms: int) -> str:
    """An equation with so many terms, of four factors each."""
    choose = random.Random(terms).randint
    return "u_t = " + " + ".join(
        f"{choose(2, 99)}*u^{choose(2, 9)}*u_{choose(2, 20)}x*u_{choose(21, 40)}x"
        for _ in range(terms)
    )


def lattice_polynomial(terms: int) -> Term:
    """A polynomial like a long flux: about 15 factors in a term, on 22 sites."""
    generator = random.Random(terms)
    layout = Layout.of(Jet("u", shift=site) for site in range(22))
    data = {}
    while len(data) < terms:
        digits = generator.choices((0, 1, 2), (32, 62, 6), k=22)
        data[sum(digit << WIDTH * slot for slot, digit in enumerate(digits))] = generator.randint(
            1, 500
        )
    return Term(layout, dict(data))


def refuse(text: str) -> None:
    try:
        read_system(text)
    except InputError:
        return
    raise SystemExit(f"not refused: {text[:40]}")


def show(label: str, value: float) -> None:
    print(f"{label:<44}{value:8.3f} s")


def main() -> None:
    bare, full = (
        seconds(partial(subprocess.run, [sys.executable, "-c", code], check=True), 9)
        for code in ("pass", START_UP)
    )
    show("import and first parse", full - bare)
    times = [seconds(partial(read_system, equation(n))) for n in (1_000, 10_000)]
    show("read an equation of 1,000 terms", times[0])
    show(f"read one of 10,000 terms ({times[1] / times[0]:.1f} times as long)", times[1])
    flux = lattice_polynomial(250_000)
    text = format_term(flux)
    show("print 250,000 terms", seconds(lambda: format_term(flux)))
    show("read them back", seconds(lambda: read_term(text, limits=NO_LIMITS), 1))
    show("slowest refusal", max(seconds(partial(refuse, text)) for text in TOO_LARGE))


if __name__ == "__main__":
    main()
