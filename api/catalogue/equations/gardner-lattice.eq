# Gardner lattice, an integrable discretisation of the Gardner equation
u_t[n] = (1 + alpha*h^2*u[n] + beta*h^2*u[n]^2)*(
    (u[n-2]/2 - u[n-1] + u[n+1] - u[n+2]/2)/h^3
    + alpha/(2*h)*(u[n-1]*u[n-2] + u[n-1]^2 + u[n]*(u[n-1] - u[n+1]) - u[n+1]^2 - u[n+1]*u[n+2])
    + beta/(2*h)*(u[n-1]^2*(u[n-2] + u[n]) - u[n+1]^2*(u[n] + u[n+2])))
