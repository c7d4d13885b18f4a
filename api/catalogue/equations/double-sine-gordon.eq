# Double sine-Gordon equation
u_xt = sin(u) + sin(2*u)
