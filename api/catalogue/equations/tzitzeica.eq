# Tzitzeica equation, the double Liouville equation with a minus sign
u_xt = exp(u) - exp(-2*u)
