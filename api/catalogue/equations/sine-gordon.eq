# Sine-Gordon equation in laboratory coordinates
u_2t - u_2x = sin(u)
