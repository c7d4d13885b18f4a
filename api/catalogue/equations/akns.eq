# Ablowitz-Kaup-Newell-Segur system
u_t = u_2x + 2*u^2*v
v_t = -v_2x - 2*u*v^2
