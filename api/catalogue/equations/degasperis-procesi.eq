# Degasperis-Procesi equation
u_t - u_2xt + 4*u*u_x = 3*u_x*u_2x + u*u_3x
