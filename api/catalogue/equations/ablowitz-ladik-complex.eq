# Ablowitz-Ladik lattice for one complex field
I*u_t[n] = u[n+1] - 2*u[n] + u[n-1] + u[n]*conj(u[n])*(u[n+1] + u[n-1])
