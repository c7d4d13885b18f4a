# Kawahara equation
u_t + u*u_x + u_3x - u_5x = 0
