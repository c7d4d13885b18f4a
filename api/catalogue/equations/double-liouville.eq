# Double Liouville equation with a plus sign, also named after Mikhailov
u_xt = exp(u) + exp(-2*u)
