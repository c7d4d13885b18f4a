"""From the statements of a text to the terms that they stand for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ...rewriter import Term
from ..syntax import Node, Source, parse
from ..words import GREEK
from .coordinates import Declarations
from .evaluator import Evaluator
from .forms import Forms
from .macros import Expander
from .scope import Context, Scope
from .slips import ask_about_slips, find_products

_OPERATORS = ("function", "partial")


def understand(source: Source, context: Context) -> tuple[Scope, list[Node]]:
    """The statements of a text other than its declarations, and the scope of their names.

    A word such as `uu` is known to be a product only once the fields are known. The text is then
    parsed again, with that word split, so that `uv^2` is `u*v^2`.
    """
    splits: dict[str, list[str]] = {}
    remarks: dict[str, None] = {}
    while True:
        statements = parse(source, functions=context.functions, splits=splits)
        declarations = Declarations(source, (s for s in statements if s.kind == "declaration"))
        trees = [statement for statement in statements if statement.kind != "declaration"]
        scope, trees = survey(source, declarations, context, trees)
        found = find_products(scope)
        scope.remarks = remarks = remarks | scope.remarks
        if found.keys() <= splits.keys():
            ask_about_slips(scope)
            return scope, trees
        splits |= found


def survey(
    source: Source, declarations: Declarations, context: Context, trees: list[Node]
) -> tuple[Scope, list[Node]]:
    """Trees in the form that the evaluator takes, and the scope of their names."""
    kinds = {(node.kind, node.text) for tree in trees for node in tree.walk() if not node.children}
    if ("function", "Sum") in kinds or ("function", "Product") in kinds or "/." in source.clean:
        expander = Expander(source, {})
        trees = [expander.expand(tree, {}) for tree in trees]
    if any(kind in _OPERATORS for kind, _ in kinds) or source.mathematica or "," in source.clean:
        forms = Forms(source, declarations, context.functions)
        trees = [forms.rewrite(tree) for tree in trees]
    if context.equations:
        trees = [equation for tree in trees for equation in _listed(tree)]
    scope = Scope(source, declarations, context, trees)
    if context.equations and (simpler := _without_names(scope, trees)) != trees:
        remarks, definitions, trees = scope.remarks, scope.definitions, simpler
        scope = Scope(source, declarations, context, trees)
        scope.remarks |= remarks
        scope.definitions = definitions
    return scope, trees


def _listed(tree: Node) -> Iterator[Node]:
    """The equations in `{a == b, c == d}`, without the labels of `pde := a = b`."""
    tree = tree.bare()
    if tree.kind == "group":
        for item in tree.children:
            yield from _listed(item)
        return
    signs, sides = tree.text.split(), tree.children
    if tree.kind == "relation" and sides[0].kind == "name":
        inner = sides[1].bare()
        if len(signs) == 2 and signs[0] != signs[1] and signs[0] != "==":
            tree = tree.like("relation", signs[1], *sides[1:])
        elif len(signs) == 1 and inner.kind in ("relation", "group"):
            yield from _listed(inner)
            return
    yield tree


def _without_names(scope: Scope, trees: list[Node]) -> list[Node]:
    """Puts definitions such as `alpha = 2` in place, and drops the label of `kdv = u_t + ...`."""
    definitions: dict[str, Node] = {}
    defined: dict[str, Node] = {}
    kept: list[Node] = []
    uses = Counter(chain.name for chain in scope.chains.values())
    for tree in trees:
        name = tree.children[0] if tree.kind == "relation" and len(tree.children) == 2 else tree
        if name is tree or name.kind != "name" or name.text in scope.fields:
            kept.append(tree)
            continue
        value = tree.children[1]
        if any(scope.chains[node].in_time for node in value.walk() if node in scope.chains):
            word = len(name.text) > 1 and name.text not in GREEK
            if uses[name.text] == 1 and (word or tree.text == ":="):
                scope.remark(f"{name.text} is read as the name of an equation.")
                tree = value
            kept.append(tree)
        elif name.text in definitions or name.text in scope.declarations.axes.keys() & scope.axes:
            reason = f"{name.text} already has a value or is a coordinate; remove this line"
            raise scope.source.error(reason, name)
        else:
            definitions[name.text], defined[name.text] = value, name
    if not definitions:
        return kept
    expander = Expander(scope.source, definitions)
    kept = [expander.expand(tree, {}) for tree in kept]
    for name in defined.values():
        if name.text not in expander.used:
            raise scope.source.error(
                f"{name.text} is given a value, but no equation uses it; for its equation write "
                f"a time derivative, as in {name.text[0]}_t = ...",
                name,
            )
    for text, value in definitions.items():
        scope.remark(f"{text} is replaced by {scope.source.quote(value)}.")
        scope.definitions[text] = expander.expand(value, {})
    return kept


def expressions(scope: Scope, equations: Sequence[Node]) -> list[Term]:
    """Each equation as a term that is zero."""
    _add_hidden_fields(scope, len(equations))
    evaluator, terms = Evaluator(scope), []
    for equation in equations:
        if equation.kind != "relation":
            terms.append(evaluator.value(equation))
            continue
        left, right, *more = equation.children
        if more:
            reason = "a second = in one equation; put ; or a line end between equations"
            raise scope.source.error_at(reason, right.end, more[0].start)
        sides = [evaluator.value(left), -evaluator.value(right)]
        terms.append(evaluator.arithmetic.sum(equation, sides))
    return terms


def abbreviations(scope: Scope) -> dict[str, Term]:
    """The term for which each defined name stands."""
    trees = list(scope.definitions.values())
    context = scope.context._replace(fields=list(scope.fields))
    own = Scope(scope.source, scope.declarations, context, [*scope.chains, *trees])
    return dict(zip(scope.definitions, map(Evaluator(own).value, trees), strict=True))


def _add_hidden_fields(scope: Scope, count: int) -> None:
    """In `h_t + (h*u)_x = 0; (h*u)_t + ... = 0`, u is a field with no derivative of its own."""
    if count <= len(scope.fields):
        return
    brackets = [chain.base for chain in scope.chains.values() if chain.in_time and not chain.name]
    names = (node.text for base in brackets for node in base.walk() if node.kind == "name")
    taken = {*scope.fields, *scope.known, *scope.axes, "I", "i", "e"}
    hidden = dict.fromkeys(name for name in names if name not in taken)
    if len(scope.fields) + len(hidden) == count:
        scope.fields |= hidden
