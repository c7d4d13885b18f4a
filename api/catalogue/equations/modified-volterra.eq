# Modified Volterra lattice
u_t[n] = u[n]^2*(u[n+1] - u[n-1])
