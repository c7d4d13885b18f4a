# Sawada-Kotera equation
u_t + 5*u^2*u_x + 5*u_x*u_2x + 5*u*u_3x + u_5x = 0
