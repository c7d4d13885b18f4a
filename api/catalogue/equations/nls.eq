# Nonlinear Schroedinger equation, focusing
I*u_t + u_2x + 2*u^2*conj(u) = 0
