# Manakov system
I*u_t + u_2x + 2*(u*conj(u) + v*conj(v))*u = 0
I*v_t + v_2x + 2*(u*conj(u) + v*conj(v))*v = 0
