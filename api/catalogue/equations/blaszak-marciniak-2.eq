# Blaszak-Marciniak three-field lattice II
u_t[n] = v[n+1] - v[n] + u[n]*(w[n-1] - w[n])
v_t[n] = v[n]*(w[n-2] - w[n])
w_t[n] = u[n+1] - u[n]
