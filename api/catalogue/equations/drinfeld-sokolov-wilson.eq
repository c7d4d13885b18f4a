# Drinfel'd-Sokolov-Wilson system, which is integrable at alpha = 1
u_t + 3*v*v_x = 0
v_t + 2*u*v_x + alpha*u_x*v + 2*v_3x = 0
