# Lax's fifth-order equation
u_t + 30*u^2*u_x + 20*u_x*u_2x + 10*u*u_3x + u_5x = 0
