# Sine-Gordon equation in light-cone coordinates
u_xt = sin(u)
