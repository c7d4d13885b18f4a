"""Rules and strategies as text. rules.lark is the grammar, and no text is ever run.

lines      statements, which may take several lines
formulas   the formulas of a rule, in which variables may stand for orders and shifts
written    conditions, and the rule that a text stands for
reader     from statements to rules and strategies
"""

from .lines import is_unfinished, statements, without_comment
from .reader import COMBINATORS, RuleReader
from .written import USUAL_FIELDS

__all__ = [
    "COMBINATORS",
    "USUAL_FIELDS",
    "RuleReader",
    "is_unfinished",
    "statements",
    "without_comment",
]
