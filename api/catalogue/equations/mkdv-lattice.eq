# Gardner lattice at alpha = 0, a discretisation of the modified Korteweg-de Vries equation
u_t[n] = (1 + beta*h^2*u[n]^2)*(
    (u[n-2]/2 - u[n-1] + u[n+1] - u[n+2]/2)/h^3
    + beta/(2*h)*(u[n-1]^2*(u[n-2] + u[n]) - u[n+1]^2*(u[n] + u[n+2])))
