# Volterra lattice, also named after Kac and van Moerbeke
u_t[n] = u[n]*(u[n+1] - u[n-1])
