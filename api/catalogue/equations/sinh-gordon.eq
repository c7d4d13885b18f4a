# Sinh-Gordon equation in light-cone coordinates
u_xt = sinh(u)
