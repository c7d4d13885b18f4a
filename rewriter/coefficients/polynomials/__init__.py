"""Polynomials over the integers. Nothing here knows of fractions or algebraic numbers.

polynomial      the Polynomial class, in named variables
packed          the same as plain dicts, for the inner loops
modular         dense polynomials in one variable, modulo an integer
lifting         Hensel lifting from one variable to several
divisors        greatest common divisors
univariate      factorisation in one variable
factorisation   factorisation in several
"""
