# Shallow water equations in one dimension
u_t + u*u_x + h_x = 0
h_t + (h*u)_x = 0
