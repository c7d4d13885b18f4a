# Harry Dym equation
u_t = u^3*u_3x
