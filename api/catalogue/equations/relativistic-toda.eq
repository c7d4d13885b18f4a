# Relativistic Toda lattice
u_t[n] = u[n]*(v[n] - v[n-1])
v_t[n] = v[n]*(u[n+1] - u[n] + v[n+1] - v[n-1])
