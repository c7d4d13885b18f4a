# Ablowitz-Ladik lattice, as a system of two real fields
u_t[n] = u[n+1] - 2*u[n] + u[n-1] + u[n]*v[n]*(u[n+1] + u[n-1])
v_t[n] = -(v[n+1] - 2*v[n] + v[n-1]) - u[n]*v[n]*(v[n+1] + v[n-1])
