# Modified Korteweg-de Vries equation
u_t + 6*u^2*u_x + u_3x = 0
