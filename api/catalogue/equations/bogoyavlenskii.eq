# Bogoyavlenskii lattice with products of two neighbours
u_t[n] = u[n]*(u[n+1]*u[n+2] - u[n-1]*u[n-2])
