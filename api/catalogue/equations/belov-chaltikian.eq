# Belov-Chaltikian lattice
u_t[n] = u[n]*(u[n+1] - u[n-1]) + v[n-1] - v[n]
v_t[n] = v[n]*(u[n+2] - u[n-1])
