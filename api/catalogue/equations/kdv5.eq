# Family of fifth-order Korteweg-de Vries equations
u_t + a*u^2*u_x + b*u_x*u_2x + c*u*u_3x + u_5x = 0
