# Potential Korteweg-de Vries equation
u_t + 3*u_x^2 + u_3x = 0
