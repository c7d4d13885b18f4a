# Kuramoto-Sivashinsky equation
u_t + u*u_x + u_2x + u_4x = 0
