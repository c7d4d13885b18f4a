"""Polynomial densities of lattices, from their leading terms down.

edges     the positions of the fields, and the matrices at the two edges
leading   Hickman's leading-term equation
freezing  setting jets to constants at a regular point
descent   corrections, made only for the terms that call for them
by_rank   the laws of one rank
"""

from .by_rank import laws_of_rank

__all__ = ["laws_of_rank"]
