# Schamel equation
u_t + sqrt(u)*u_x + u_3x = 0
