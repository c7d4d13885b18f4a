# Hirota-Satsuma system, which is integrable at alpha = 1/2
u_t = alpha*(u_3x + 6*u*u_x) - 6*v*v_x
v_t + 3*u*v_x + v_3x = 0
