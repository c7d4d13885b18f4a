"""Which names of a text are fields, coordinates and parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ...rewriter import System, Term
from ..syntax import Node, Source
from ..words import FUNCTIONS
from .chains import Chain, is_chain
from .coordinates import Declarations


class Context(NamedTuple):
    """What is known before a text is read."""

    system: System | None = None
    fields: Sequence[str] = ()
    names: Mapping[str, Term] = MappingProxyType({})
    functions: Mapping[str, Callable[..., Term]] = MappingProxyType({})
    equations: bool = False
    """Whether the text is a whole system, so that it holds all that its fields depend on."""


class Scope:
    """The result of looking at every name of a text, before any is given a value."""

    def __init__(
        self, source: Source, declarations: Declarations, context: Context, trees: Sequence[Node]
    ) -> None:
        self.source, self.declarations, self.context = source, declarations, context
        system = context.system
        given = [*context.fields, *(system.fields if system else ()), *declarations.fields]
        self.fields = dict.fromkeys(name.removeprefix("conj(").rstrip(")") for name in given)
        self.parameters = {*declarations.parameters, *(system.parameters if system else ())}
        self.known = {*self.fields, *self.parameters, *context.names, *declarations.declared}
        """The names that were declared or given, about which no question is asked."""
        self.remarks = dict.fromkeys(declarations.remarks())
        self.definitions: dict[str, Node] = {}
        """The abbreviations that were put in place, each written out."""
        self.chains: dict[Node, Chain] = {}
        self._conjugated: set[Node] = set()
        self._collect(trees)
        chains = self.chains.values()
        self._spatial = {axis for c in chains for axis in (*c.orders, *(c.arguments or ()))} - {"t"}
        self._timed = bool(system) or any("t" in chain.orders for chain in chains)
        self._offsets = "n" in declarations.declared.values() or any(c.offset for c in chains)
        self.lattice: bool = (
            system.lattice if system else self._offsets or any(c.shift is not None for c in chains)
        )
        self._find_fields()
        self.axes = self._axes()

    def remark(self, text: str) -> None:
        """Notes a choice that was made in reading."""
        self.remarks[text] = None

    def _collect(self, trees: Sequence[Node]) -> None:
        stack = list(reversed(trees))
        while stack:
            node = stack.pop()
            if is_chain(node):
                chain = Chain(node, self.source, self.declarations, self.known)
                self.chains[node] = chain
                if not chain.name:
                    stack.append(chain.base)
                continue
            head = FUNCTIONS.get(node.children[0].text) if node.kind == "call" else None
            if node.kind == "modulus" or head in ("conj", "abs"):
                self._conjugated.add(node.children[-1].bare())
            stack.extend(reversed(node.children))

    def _find_fields(self) -> None:
        """A name that varies anywhere is a field; so is one whose conjugate is taken."""
        if self.context.system:
            return
        chains = [
            chain
            for node, chain in self.chains.items()
            if chain.name and (chain.varies or chain.conjugate or node in self._conjugated)
        ]
        excluded = self.known.difference(self.fields)
        for chain in chains:
            site = chain.label.isdigit() and self._offsets and chain.shift is None
            name = chain.name if site and chain.name + chain.label not in self.known else None
            name = name or chain.name + chain.label
            if name not in excluded:
                self.fields[name] = None

    def _axes(self) -> set[str]:
        """The coordinates in use. On a lattice z is a parameter, and in a PDE so is n."""
        if self.lattice:
            return {"t", "n"}
        if self.context.system:
            return set("txyz") - self.parameters
        if self.context.equations:
            return {"t", "x", *self._spatial, *self.declarations.declared.values()}
        return set("txyz")

    def resolve(self, chain: Chain) -> tuple[str, int | None]:
        """The name and the shift of a chain, once its label is seen to be one or the other."""
        name, label = chain.name, chain.label
        if not label or name + label in self.known:
            return name + label, chain.shift
        own = name in self.fields or name in self.context.names
        if not label.isdigit():
            if own:
                raise chain.unreadable_subscript(label, chain.node)
            return name + label, chain.shift
        if own and self._offsets and chain.shift is None and len(label) < 3:
            self.remark(f"A number below {name} is read as a site: {name}_1 is {name}[n+1].")
            return name, int(label)
        if own or (chain.varies and chain.shift is None and not self._spatial):
            raise self.source.error(
                f"is {name}_{label} a shift or a component? Write {name}[n+{label}] for a shift, "
                f"or {name}{label} for a name of its own",
                chain.node,
            )
        return name + label, chain.shift

    def prime_axis(self, chain: Chain) -> str:
        """A prime is the time derivative, unless the text writes that in another way."""
        if self.lattice:
            return "t"
        if not self._timed or chain.arguments == frozenset("t"):
            return "t"
        if self._spatial or not self.context.equations:
            raise self.source.error(
                "is this prime a derivative in x or in t? Write u_x or u_t", chain.node
            )
        self.remark("A prime is read as a derivative in x.")
        return "x"
