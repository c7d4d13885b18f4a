"""Text to terms, and terms to text.

Every ordinary spelling of an equation gives the same system. A text that could mean two things,
or that exceeds the limits, raises InputError with the cause and the mend. No text is ever run.
What is printed reads back as the same term, and is the same on every run.

equations.lark   the grammar
reading          read_system, read_file and read_term, which join the steps below
encoding         decode: bytes as text, in whatever encoding
words            the names that have a meaning: functions, constants, Greek letters
syntax           text to trees
meaning          trees to terms
datafiles        Mathematica data files, `*.m`
rules            rewrite rules
spectral         Lax pairs
printing         terms as text in one of SYNTAXES, and wrap for long ones
limits           what may be read: DEFAULT_LIMITS and NO_LIMITS
errors           ReadError, the InputError that shows a line with a caret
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
