# Derivative nonlinear Schroedinger equation of Kaup and Newell
I*u_t + u_2x + I*(u^2*conj(u))_x = 0
