"""A survey: the laws of many equations, or of one at many values of its parameters.

problems   sources and a grid of values, as a list of problems
process    one problem in a process of its own, which can be killed
journal    the file with a JSON line for each finished problem
running    `scan`, which shares the problems out and records them
table      the result, and its table of laws by rank
"""

from .running import scan

__all__ = ["scan"]
