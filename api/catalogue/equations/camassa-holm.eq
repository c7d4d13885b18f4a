# Camassa-Holm equation
u_t - u_2xt + 3*u*u_x = 2*u_x*u_2x + u*u_3x
