# Discrete modified Korteweg-de Vries equation
u_t[n] = (1 + u[n]^2)*(u[n+1] - u[n-1])
