# Korteweg-de Vries equation with a free coefficient
u_t + alpha*u*u_x + u_3x = 0
