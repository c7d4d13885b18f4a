# Burgers equation
u_t + u*u_x = u_2x
