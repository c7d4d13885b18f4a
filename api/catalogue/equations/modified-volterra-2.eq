# Modified Volterra lattice with a reach of two sites
u_t[n] = u[n]^2*(u[n+2] - u[n-2])
