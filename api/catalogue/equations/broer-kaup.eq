# Broer-Kaup system
u_t + u*u_x + v_x = 0
v_t + (u*v)_x + u_3x = 0
