# Korteweg-de Vries equation
u_t + 6*u*u_x + u_3x = 0
