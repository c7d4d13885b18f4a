# Zakharov-Kuznetsov equation in two dimensions
u_t + alpha*u*u_x + beta*(u_2x + u_2y)_x = 0
