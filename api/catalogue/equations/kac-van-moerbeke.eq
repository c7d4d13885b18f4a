# Kac-van Moerbeke lattice in exponential form
R_t[n] = (exp(-R[n-1]) - exp(-R[n+1]))/2
