"""The data files of Hereman's Mathematica programs, which are read and never run.

assignments  the statements of a file, of which only those that are needed get parsed
definitions  parameters and helper expressions, put in place as Mathematica would
reader       the equations and the given weights
"""

from .reader import read_data_file

__all__ = ["read_data_file"]
