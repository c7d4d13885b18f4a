# Boussinesq equation, as a system
u_t + v_x = 0
v_t + u_x - 3*u*u_x - alpha*u_3x = 0
