# Rosenau-Hyman compacton equation K(2,2)
u_t + (u^2)_x + (u^2)_3x = 0
