"""Text to terms, and terms to text.

Every ordinary spelling of an equation gives the same system. A text that could mean two things,
or that exceeds the limits, raises InputError with the cause and the mend. No text is ever run.
What is printed reads back as the same term, and is the same on every run.

read_system, read_file   equations, or a Mathematica data file, as a `Reading`
read_term                one formula as a Term
decode                   bytes as text, in whatever encoding
Limits                   what may be read; DEFAULT_LIMITS and NO_LIMITS
ReadError                the InputError that shows a line with a caret
format_term, format_coefficient, format_equations
                         text in one of SYNTAXES
wrap                     a long formula on several lines

equations.lark is the grammar. `syntax` turns text into trees, `meaning` turns trees into terms,
`datafiles` reads `*.m` files, `rules` reads rewrite rules, `spectral` reads Lax pairs, and
`printing` writes terms.
"""

from ..rewriter import Term
from .encoding import decode
from .errors import ReadError
from .limits import DEFAULT_LIMITS, NO_LIMITS, Limits
from .printing import SYNTAXES, format_coefficient, format_equations, format_term, wrap
from .reading import Reading, read_file, read_system, read_term

Term.printer = format_term

__all__ = [
    "DEFAULT_LIMITS",
    "NO_LIMITS",
    "SYNTAXES",
    "Limits",
    "ReadError",
    "Reading",
    "decode",
    "format_coefficient",
    "format_equations",
    "format_term",
    "read_file",
    "read_system",
    "read_term",
    "wrap",
]
