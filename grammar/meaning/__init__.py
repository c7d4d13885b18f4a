"""Syntax trees to terms. Whatever could be meant in two ways is asked about, never guessed.

coordinates  the declarations, and the user's names for t, x, y, z and n
macros       definitions, `Sum` and `/.`, replaced in the tree
forms        the derivatives of computer algebra systems and `∂_x u`, as subscripts and calls
chains       a name with its derivatives, site and marks
scope        which names are fields, coordinates and parameters
slips        words that are products, and questions about likely slips
arithmetic   operations on terms, within the limits
evaluator    the term that a tree stands for
statements   the steps above, in order, for a whole text
flat         long sums in the plain syntax, read without a tree
"""
