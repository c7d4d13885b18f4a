"""From statements to rules and strategies."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from copy import copy
from functools import cache
from typing import TYPE_CHECKING, Any

from ...rewriter import InputError, Term
from ...rewriter.rules import Rewriter, Rule, Run, first_match, highest_first, repeat, sequence
from ...rewriter.rules.combinators import Named
from ...rewriter.rules.patterns import REST
from ..errors import ReadError
from ..words import FUNCTIONS
from .written import MONOMIAL, Condition, Factor, Guarded, PatternRule, Vocabulary

if TYPE_CHECKING:
    from lark import Lark

_SEVERAL: dict[str, Callable[..., Rewriter]] = {"first_match": first_match, "sequence": sequence}
_SINGLE: dict[str, Callable[..., Rewriter]] = {"highest_first": highest_first, "repeat": repeat}
COMBINATORS = (*_SEVERAL, *_SINGLE, "when")
_RESERVED = {*"txyznID", REST, MONOMIAL, "if", "and", "or", *FUNCTIONS}
_FORMS = {
    "rule": "rule NAME(VARIABLES): PRODUCT -> REPLACEMENT + D(FLUX) if CONDITION",
    "strategy": "strategy NAME = repeat(first_match(RULE, RULE))",
    "plan": "a name, or a combination such as repeat(first_match(RULE, RULE))",
}


@cache
def _grammar() -> Lark:
    from lark import Lark

    with open(os.path.join(os.path.dirname(__file__), "rules.lark"), encoding="utf-8") as file:
        return Lark(file, parser="lalr", start=["statement", "plan"], propagate_positions=True)


def _parsed(text: str, start: str) -> Any:
    from lark import UnexpectedInput

    try:
        return _grammar().parse(text, start=start)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        ended = token is not None and token.type == "$END"
        position = len(text) if ended else error.pos_in_stream or 0
        form = _FORMS.get(start) or _FORMS["strategy" if text.startswith("strategy") else "rule"]
        cause = "something is missing here" if ended else "this is not expected here"
        raise ReadError(f"{cause}; write {form}", text, position, position + 1) from None


class RuleReader:
    """Reads one text. `find` gives the rule or strategy of a name, or raises InputError."""

    def __init__(
        self,
        text: str,
        find: Callable[[str], Rewriter],
        names: Mapping[str, Term],
        vocabulary: Vocabulary,
    ) -> None:
        self.text, self.find, self.names, self.vocabulary = text.strip(), find, names, vocabulary

    def definition(self) -> tuple[str, Rewriter]:
        """The name that a `rule` or `strategy` statement defines, and its value."""
        tree = _parsed(self.text, "statement")
        name = str(tree.children[0])
        if name in COMBINATORS:
            raise self._error(f"{name} is a combinator; choose another name", tree.children[0])
        if tree.data == "rule":
            return name, self._rule(name, *tree.children[1:])
        plan = self._plan(tree.children[1])
        if not isinstance(plan, Rule):
            return name, Named(name, plan)
        renamed = copy(plan)
        renamed.name = name
        return name, renamed

    def strategy(self) -> Rewriter:
        """The value of a name, or of a combination."""
        return self._plan(_parsed(self.text, "plan"))

    def _error(self, reason: str, token: Any) -> ReadError:
        return ReadError(reason, self.text, token.start_pos, token.end_pos)

    def _quote(self, tree: Any) -> str:
        return self.text[tree.meta.start_pos : tree.meta.end_pos] if tree else ""

    def _rule(self, name: str, header: Any, pattern: Any, right: Any, condition: Any) -> Rule:
        variables = list(map(str, header.children))
        for token in header.children:
            if token in _RESERVED or "_" in token or variables.count(token) > 1:
                raise self._error(f"{token} cannot name a variable here; choose a letter", token)
        signs = ["*", *map(str, pattern.children[1::2])]
        factors = [
            Factor(sign, *map(self._quote, factor.children))
            for sign, factor in zip(signs, pattern.children[::2], strict=True)
        ]
        tests = self._condition(condition) if condition else []
        rule = PatternRule(
            name, variables, factors, self._quote(right), tests, self.names, self.vocabulary
        )
        nothing = Term.constant(1)
        rule.prepared(nothing, Run(nothing))  # a formula that cannot be read is refused now
        return rule

    def _condition(self, tree: Any) -> Condition:
        return [
            [
                (
                    self._quote(test.children[k - 1]),
                    str(relation),
                    self._quote(test.children[k + 1]),
                )
                for test in option.children
                for k, relation in enumerate(test.children)
                if k % 2
            ]
            for option in tree.children
        ]

    def _plan(self, tree: Any) -> Rewriter:
        head, *parts = tree.children
        inner = list(map(self._plan, parts))
        if tree.data == "conditional":
            if not isinstance(inner[0], Rule):
                raise InputError(f"when takes a rule, and {inner[0]} is none; move when inside it")
            condition = self._condition(head)
            return Guarded(self._quote(head), condition, inner[0], self.names, self.vocabulary)
        if head in _SEVERAL and inner:
            return _SEVERAL[head](*inner)
        if head in _SINGLE and len(inner) == 1:
            return _SINGLE[head](*inner)
        if head in COMBINATORS:
            reason = f"write {head}(RULE); to give it several, write {head}(first_match(A, B))"
            raise self._error(reason if head in _SINGLE else f"write {head}(A, B)", head)
        if inner:
            raise self._error(f"{head} is no combinator; use {', '.join(COMBINATORS)}", head)
        return self.find(str(head))
