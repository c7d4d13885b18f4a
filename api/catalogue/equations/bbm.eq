# Benjamin-Bona-Mahony equation
u_t + u_x + u*u_x - u_2xt = 0
