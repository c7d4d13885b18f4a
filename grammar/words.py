"""The words that the language knows: Greek letters, functions and declarations."""

from __future__ import annotations


def words(text: str) -> frozenset[str]:
    """The words of a text."""
    return frozenset(text.split())


_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK_LETTERS = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _LOWER.split(), strict=True))
GREEK_LETTERS |= {letter.upper(): name.title() for letter, name in GREEK_LETTERS.items()}
GREEK = frozenset(GREEK_LETTERS.values()) | {"hbar", "ell"}

_ELEMENTARY = sorted(
    words("exp log sqrt sin cos tan sinh cosh tanh atan atanh sec csc cot sech csch coth abs")
)
FUNCTIONS = (
    {name: name for name in _ELEMENTARY}
    | {name.title(): name for name in _ELEMENTARY}
    | {"ln": "log", "conj": "conj", "conjugate": "conj", "Conjugate": "conj"}
    | {"arctan": "atan", "ArcTan": "atan"}
    | {"arctanh": "atanh", "artanh": "atanh", "ArcTanh": "atanh"}
)
"""Each spelling of a function of one argument, with its name in the plain syntax."""

DERIVATIVES = frozenset({"D", "diff", "Diff", "Derivative"})
TOTAL_DERIVATIVES = {"Dt": "t", "Dx": "x", "Dy": "y", "Dz": "z"}
REARRANGEMENTS = words(
    "Expand ExpandAll Factor Simplify FullSimplify Together S expand factor simplify"
)
FORMS = frozenset(
    {"Eq", "Rational", "Power", "Subscript", "Sum", "Product"}
    | DERIVATIVES
    | TOTAL_DERIVATIVES.keys()
    | REARRANGEMENTS - {"S"}
)
"""Names from computer algebra systems, which are functions only in front of a bracket."""

UNSUPPORTED_FUNCTIONS = words(
    "asin acos asinh acosh arcsin arccos arcsinh arccosh erf erfc sign sgn floor ceil "
    "grad div curl laplacian"
)

DECLARATIONS = {
    "time": "time",
    "space": "space",
    "index": "index",
    "field": "fields",
    "fields": "fields",
    "parameter": "parameters",
    "parameters": "parameters",
}
