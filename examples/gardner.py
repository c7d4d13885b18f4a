"""From the Ablowitz-Ladik spectral problem to the Gardner lattice, its limit and its laws."""

from pathlib import Path

import conslaw

general = conslaw.load_lax(Path(__file__).with_name("ablowitz_ladik.lax"))
print("The spectral problem gives a lattice in Q and R, with", ", ".join(general.constants))

reduced = general.reduce("Q = u[n]", "R = -h^2*(alpha + beta*Q)")
print("The reduction to one field is consistent if", reduced.case)

# For general constants the limit is a mere translation. One condition removes that order.
limit = reduced.lattice.limit("h")
(dispersive,) = limit.cases
print(f"The limit is {limit.equations}, or if {dispersive.case}, {dispersive.equations}")

# The constant that is left sets the unit of time.
gardner = reduced.at(**dispersive.case.solved, c2="1/h^3").lattice
print(f"\nThe Gardner lattice:\n{gardner}")
print(f"\nIts continuum limit:\n{gardner.limit('h').equations}")

print("\nIts conserved densities, to two shifts:")
laws = gardner.laws(max_shift=2)
for law in laws:
    print(law.density, f"if {law.case}" if law.conditions else "")
