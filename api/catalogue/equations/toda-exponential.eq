# Toda lattice for the displacements of the particles
q_2t[n] = exp(q[n-1] - q[n]) - exp(q[n] - q[n+1])
