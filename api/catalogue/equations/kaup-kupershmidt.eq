# Kaup-Kupershmidt equation
u_t + 20*u^2*u_x + 25*u_x*u_2x + 10*u*u_3x + u_5x = 0
