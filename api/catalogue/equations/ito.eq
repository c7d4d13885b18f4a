# Ito's coupled system
u_t = u_3x + 6*u*u_x + 2*v*v_x
v_t = 2*(u*v)_x
