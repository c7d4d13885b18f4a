# Blaszak-Marciniak three-field lattice I
u_t[n] = w[n+1] - w[n-1]
v_t[n] = u[n-1]*w[n-1] - u[n]*w[n]
w_t[n] = w[n]*(v[n] - v[n+1])
