# Volterra lattice for the square root of the field
w_t[n] = w[n]*(w[n+1]^2 - w[n-1]^2)
