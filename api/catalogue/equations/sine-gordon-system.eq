# Sine-Gordon equation, as a system
u_t + v = 0
v_t + u_2x + alpha*sin(u) = 0
