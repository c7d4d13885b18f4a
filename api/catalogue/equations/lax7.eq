# Lax's seventh-order equation
u_t + 140*u^3*u_x + 70*u_x^3 + 280*u*u_x*u_2x + 70*u^2*u_3x + 70*u_2x*u_3x + 42*u_x*u_4x + 14*u*u_5x + u_7x = 0
