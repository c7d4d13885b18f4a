# Gardner equation
u_t + 6*alpha*u*u_x + 6*beta*u^2*u_x + u_3x = 0
