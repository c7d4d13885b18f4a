# Boussinesq equation, of second order in time
u_2t - u_2x + 3*u*u_2x + 3*u_x^2 + alpha*u_4x = 0
