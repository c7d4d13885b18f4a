"""Two peers, each on the part of the job that it can do, with the same input as conslaw."""

from __future__ import annotations

import gc
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from measure import SYSTEMS, median

import conslaw
from conslaw.grammar import NO_LIMITS, read_term
from conslaw.rewriter.rules import integrate

# D_t of a monomial is the monomial times a sum of neighbouring pairs, whose coefficients are
# differences of its exponents. Site n - 4 is u0.
FORM_PROGRAM = """\
#-
Off statistics;
Symbols u0,...,u{top};
Local density = {density};
Local flux = {flux};
.sort
#write "read `TIME_'"
Skip flux;
#do k = 0,{top}
  $e`k' = count_(u`k',1);
#enddo
Multiply {rates};
.sort
Skip density;
Multiply replace_({shift}) - 1;
.sort
Drop density, flux;
Local defect = density + flux;
Print;
.sort
#write "done `TIME_'"
.end
"""


def differential_algebra(ranks: list[int]) -> Iterator[tuple[object, ...]]:
    """Integrating D_t of a KdV density, which both get as an expression in memory."""
    import sympy
    from DifferentialAlgebra import DifferentialRing

    x, u = sympy.Symbol("x"), sympy.IndexedBase("u")
    ring = DifferentialRing(derivations=[x], blocks=[u], notation="jet")
    kdv = conslaw.parse(SYSTEMS["kdv"])
    for rank in ranks:
        rate = kdv.system.derivative(kdv.laws(rank=rank)[0].density)
        formula = sympy.Add(
            *(
                sympy.Mul(c, *((u[(x,) * j.times("x")] if j.times("x") else u) ** e for j, e in m))
                for m, c in rate.items()
            )
        )
        start = time.perf_counter()
        remainder, flux = integrate(rate)
        middle = time.perf_counter()
        theirs = ring.integrate(formula, x, iterated=False)
        end = time.perf_counter()
        if remainder or theirs[0] != 0 or len(sympy.expand(theirs[1]).args) != len(flux):
            sys.exit(f"the fluxes of rank {rank} differ")
        yield rank, len(rate), middle - start, end - middle, (end - middle) / (middle - start)


def form(ranks: list[int]) -> Iterator[tuple[object, ...]]:
    """Proving a Bogoyavlenskii law, which both read from text."""
    for rank in ranks:
        (law,) = conslaw.parse(SYSTEMS["bogoyavlenskii"]).laws(rank=rank)
        texts, top = [str(law.density), str(law.flux["n"])], 2 * rank + 9
        density, flux = (
            re.sub(r"u\[n([+-]\d+)?\]", lambda m: f"u{int(m[1] or 0) + 4}", text).replace(
                " ", "\n "
            )
            for text in texts
        )
        rates = " + ".join(f"($e{j - 1} - $e{j + 2})*u{j}*u{j + 1}" for j in range(1, top - 1))
        shift = ",".join(f"u{k},u{k + 1}" for k in range(top))
        with tempfile.TemporaryDirectory() as folder:
            program, data = Path(folder, "proof.frm"), Path(folder, "law.txt")
            program.write_text(
                FORM_PROGRAM.format(top=top, density=density, flux=flux, rates=rates, shift=shift)
            )
            data.write_text("\n".join(texts))
            theirs = median(["form", "-q", "-t", folder, str(program)], keep=True)
            ours = median([sys.executable, __file__, str(data)], keep=True)
        log = theirs.output.decode()
        if "defect = 0;" not in log:
            sys.exit(f"FORM did not prove rank {rank}: {log[-300:]}")
        read, done = map(float, re.findall(r"(?:read|done) ([\d.]+)", log))
        yield rank, float(ours.output), done - read, ours.seconds, theirs.seconds


def prove(path: str) -> float:
    """Read a density and a flux, and return the time that their proof takes."""
    system = conslaw.parse(SYSTEMS["bogoyavlenskii"]).system
    lines = Path(path).read_text().splitlines()
    density, flux = (read_term(line, system, limits=NO_LIMITS) for line in lines)
    start = time.perf_counter()
    if system.defect(density, {"n": flux}):
        sys.exit("the law is false")
    return time.perf_counter() - start


if __name__ == "__main__":
    gc.disable()
    print(prove(sys.argv[1]))
