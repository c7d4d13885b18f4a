"""The equations and the given weights of a data file."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...rewriter.errors import InputError
from ..errors import ReadError
from ..meaning.coordinates import Declarations
from ..meaning.macros import rational, whole
from ..meaning.scope import Context, Scope
from ..meaning.slips import check_arguments
from ..meaning.statements import survey
from ..syntax import Node, Source
from .assignments import Assignment, assignments
from .definitions import Definitions


def read_data_file(source: Source) -> tuple[Scope, list[Node], dict[str, Fraction]]:
    """The scope and the trees of a file's equations, and the weights that it gives."""
    listed = list(assignments(source))
    definitions = Definitions(source, listed)
    equations = list(_lattice_equations(listed, definitions)) or _equations(listed, definitions)
    if not equations:
        raise InputError(
            "this data file has no equation; write a PDE as eq[1][x,t] = D[u[1][x,t],t] + ...; "
            "or a lattice as u[1][n_]'[t] := ...;"
        )
    scope, equations = survey(source, Declarations(source), Context(equations=True), equations)
    check_arguments(scope)
    return scope, equations, _weights(listed, definitions, scope)


def _index(assignment: Assignment) -> int | None:
    """The 1 of `eq[1]`."""
    first = ",".join(assignment.brackets[0]) if assignment.brackets else ""
    return int(first) if first.isdigit() and len(first) < 9 else None


def _last(definitions: Definitions, name: str) -> Assignment | None:
    found = definitions.assignments.get(name)
    return found[-1] if found and found[-1].operator != "clear" else None


def _counted(numbered: dict[int, Assignment], definitions: Definitions) -> list[Assignment]:
    """The equations in order. Like the programs, it takes the first `noeqs` of them."""
    setting = _last(definitions, "noeqs")
    count = whole(definitions.value(setting)) if setting and numbered else None
    if setting is None or count is None:
        return [numbered[index] for index in sorted(numbered)]
    if count > len(numbered) or any(index not in numbered for index in range(1, count + 1)):
        reason = f"noeqs is {count}, but the file has the equations {sorted(numbered)}; correct it"
        raise definitions.source.error_at(reason, setting.position, setting.end)
    return [numbered[index] for index in range(1, count + 1)]


def _equations(listed: list[Assignment], definitions: Definitions) -> list[Node]:
    """From `eq[1][x,t] = ...`, or from the list that names the equations."""
    numbered = {}
    for assignment in listed:
        if assignment.name != "eq":
            continue
        if (index := _index(assignment)) is not None:
            numbered[index] = assignment
        elif assignment.operator == "clear":
            numbered.clear()
        elif not numbered or assignment.operator == "program":
            assignment._replace(operator="program").body(definitions.source)
    choice = _last(definitions, "diffFunctionListINPUT")
    if choice is None:
        return [definitions.value(assignment) for assignment in _counted(numbered, definitions)]
    tree = choice.body(definitions.source)
    if tree.kind == "call" and tree.children[0].text == "Table" and len(tree.children) == 3:
        tree = tree.like("call", "[", tree.like("function", "Sum"), *tree.children[1:])
        return list(definitions.expand(tree, {}).bare().children)
    return [definitions.value(choice)]


def _lattice_equations(listed: list[Assignment], definitions: Definitions) -> Iterator[Node]:
    """From `u[1][n_]'[t] := ...`."""
    primed = [assignment for assignment in listed if assignment.primes]
    numbered = {index: each for each in primed if (index := _index(each)) is not None}
    named = {each.name: each for each in primed if _index(each) is None}
    for assignment in [*_counted(numbered, definitions), *named.values()]:
        where = Node("", "", (), assignment.position, assignment.start)
        index = _index(assignment)
        site = assignment.brackets[index is not None :]
        if not site or len(site[0]) != 1 or not site[0][0].rstrip("_").isalpha():
            raise definitions.source.error("write a lattice as u[1][n_]'[t] := ...;", where)
        left = where.like("name", assignment.name + ("" if index is None else str(index)))
        left = where.like("call", "[", left, n := where.like("name", "n"))
        left = where.like("subscript", "t" * assignment.primes, left)
        right = definitions.value(assignment, bound={site[0][0].rstrip("_"): n})
        yield Node("relation", "==", (left, right), where.start, assignment.end)


def _weights(
    listed: list[Assignment], definitions: Definitions, scope: Scope
) -> dict[str, Fraction]:
    """From `weightu[1] = 2`, `weight[a] = 1`, and rules such as `weight[u[1]] -> 2`.

    The weights of derivatives are left out: they follow from the others.
    """
    given: list[tuple[str, Node | None]] = []
    for assignment in listed:
        if assignment.name in ("weightu", "weight") and len(assignment.brackets) == 1:
            name = "u" * (assignment.name == "weightu") + assignment.brackets[0][0]
            given.append((name, _tried(definitions, assignment)))
    for name in ("userWeightRulesINPUT", "givenscalerules"):
        setting = _last(definitions, name)
        if setting is None or not scope.source.clean[setting.start : setting.end].strip("{ }\n"):
            continue
        rules = _tried(definitions, setting)
        if not rules:
            scope.remark(f"The file's {name} is not used; give weights with --weight.")
        for rule in rules.walk() if rules else ():
            if rule.kind == "rule":
                target, value = rule.children
                quantity = target.children[-1] if target.kind == "call" else target
                given.append((quantity.text.removeprefix("weight"), value))
    present = {chain.name for chain in scope.chains.values()} - scope.axes
    weights = {}
    for name, tree in given:
        number = rational(tree) if tree else None
        if name in present and number is not None:
            weights[name] = number
        elif name in present:
            scope.remark(f"The file's weight for {name} is not a number, and is not used.")
    return weights


def _tried(definitions: Definitions, assignment: Assignment) -> Node | None:
    """The value of a setting that the equations can do without."""
    try:
        return definitions.value(assignment)
    except ReadError:
        return None
