# Toda lattice in polynomial form
u_t[n] = v[n-1] - v[n]
v_t[n] = v[n]*(u[n] - u[n+1])
