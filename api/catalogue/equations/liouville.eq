# Liouville equation
u_xt = exp(u)
