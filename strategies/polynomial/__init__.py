"""Polynomial densities, by undetermined coefficients.

monomials      listing and counting monomials by weight
ansatz         the monomials that a search may use, and their blocks
basis          the short basis that is shown
undetermined   the strategy
"""
