# Ito's fifth-order equation
u_t + 2*u^2*u_x + 6*u_x*u_2x + 3*u*u_3x + u_5x = 0
