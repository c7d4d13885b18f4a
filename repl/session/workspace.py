"""The system, the names and the rules of a session: the context that verbs work in."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Collection
from functools import wraps

from ... import Answer, Equations, InputError, Term, Verdict
from ...experiments.calculator import written
from ...experiments.formulas import LATTICE_SIGNS, functions_for, read_formula
from ...rewriter.rules import Rewriter
from .. import terminal
from ..context import Context, Printable, assignments, read_equations
from .results import REFERENCE, Result, Results

WORD = re.compile(r"[^\W\d_][^\W_]*")


def text_of(equations: Equations) -> str:
    """A system on one line, which reads back as the same system."""
    return "; ".join(equations.format("plain").splitlines())


class Workspace(Context):
    def __init__(self) -> None:
        self.system: Equations | None = None
        self.names: dict[str, Term] = {}
        self.systems: dict[str, Equations] = {}
        self.rules: dict[str, Rewriter] = {}
        self.fields: list[str] = []
        self.results = Results()
        # A terminal replaces this, to add colours and the numbers of the results.
        self.display: Callable[[str, Result | None], None] | None = None
        # What a saved script must write for each reference of the current line.
        self.spellings: dict[str, str] = {}
        self._on_lattice: set[str] = set()
        self._handed: dict[str, Equations] = {}
        self._chosen: Equations | None = None
        self._remarked: set[str] = set()

    def begin_line(self) -> None:
        self.spellings, self._handed, self._chosen = {}, {}, None

    def say(self, text: str, result: Result | None = None) -> None:
        if self.display:
            self.display(text, result)
        else:
            print(text, flush=True)

    def keep(self, value: Printable, lattice: bool) -> None:
        """Show a result, and give it the next number."""
        result = Result(value, lattice)
        self.results.all.append(result)
        self.say(value.format("text", terminal.width() - 8 * bool(self.display)), result)

    def name(self, name: str, value: Term | Equations, lattice: bool = False) -> None:
        self.forget(name)
        if isinstance(value, Equations):
            self.systems[name] = value
        else:
            self.names[name] = value
            self._on_lattice |= {name} if lattice else set()

    def forget(self, name: str) -> None:
        self.names.pop(name, None)
        self.systems.pop(name, None)
        self._on_lattice.discard(name)

    def is_lattice(self, text: str) -> bool:
        """Whether the u of a formula is u[n]."""
        return bool(
            LATTICE_SIGNS.search(text)
            or (self.system and self.system.system.lattice and not re.search(r"[_D]\d*[xyz]", text))
            or self._on_lattice.intersection(WORD.findall(text))
            or any(self.results.find(match).lattice for match in REFERENCE.finditer(text))
        )

    def formula(
        self,
        text: str,
        equations: Equations | None,
        fields: Collection[str] = (),
        *,
        quietly: bool = False,
    ) -> Term:
        """A formula, with the session's names, the calculator and earlier results."""
        names = {name: value for name, value in self.names.items() if name not in fields}
        for name in self.systems.keys() & set(WORD.findall(text)):
            raise InputError(f"{name} names a system, and not a formula; write system {name}")

        def resolved(match: re.Match[str]) -> str:
            result, label = self.results.find(match), match[2] or ""
            term = result.term(match[2], match[0])
            value = f"({written(term, result.lattice)})" if result.saved is None else ""
            self.spellings[match[0]] = value or f"%{result.saved}{label and '.'}{label}"
            names[name := f"result{match[1]}{label}"] = term
            return name

        known = equations.parameters if equations else ()
        functions = functions_for(equations)
        if not quietly:
            functions = {name: self._watched(f, known) for name, f in functions.items()}
        text = REFERENCE.sub(resolved, text)
        return read_formula(text, equations, names, [*self.fields, *fields], functions)

    def _watched(
        self, function: Callable[..., Term], known: Collection[str]
    ) -> Callable[..., Term]:
        """Dx(q^2) is 0 unless q is a field, and that must not go unsaid."""

        @wraps(function)
        def call(*arguments: Term) -> Term:
            self.remark_on(arguments[0], known)
            return function(*arguments)

        return call

    def remark_on(self, term: Term, known: Collection[str]) -> None:
        for name in sorted(term.parameters().difference(known, self._remarked)):
            self._remarked.add(name)
            terminal.remark(f"{name} is read as a constant; `fields: {name}` makes it a field.")

    def remembered(self, word: str) -> Equations | None:
        """The system that a name or a reference stands for, if the word is one of those."""
        if match := REFERENCE.fullmatch(word):
            result = self.results.find(match)
            equations = result.equations(word)
            self.spellings[word] = f"%{result.saved}" if result.saved else f'"{text_of(equations)}"'
            return equations
        return self.systems.get(word)

    def read_system(self, source: str, limits: bool = True) -> Equations:
        """SYSTEM as on the command line, or one that the session knows."""
        source = source.strip()
        if source == "-":
            raise InputError("standard input holds the REPL's own lines; type the equations")
        equations = self._handed.get(source) or self.remembered(source)
        if equations is None:
            equations = read_equations(source, limits)
            for remark in equations.remarks:
                terminal.remark(remark)
        return equations

    def hand(self, equations: Equations) -> str:
        """The SYSTEM argument that gives a verb these equations, with their weights."""
        self._handed[text := text_of(equations)] = equations
        return text

    def add_system(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "system",
            metavar="SYSTEM",
            help="leave it out for the current system; or equations, a file, a name, or a result",
        )
        self.add_values(parser)

    def equations(self, arguments: Namespace) -> Equations:
        self._chosen = self.read_system(arguments.system, arguments.limits)
        return self._chosen.at(**assignments(arguments.set, "--set"))

    def term(self, equations: Equations, text: str) -> Term:
        return equations.term(self.formula(text.strip(), equations))

    def show(self, result: Printable, arguments: Namespace) -> None:
        """A verb's result is remembered, and the system that it was given becomes current."""
        self.system = self._chosen or self.system
        kept = Result(result, isinstance(result, Answer | Verdict) and result._system.lattice)
        self.results.all.append(kept)
        if self.display and not arguments.output and arguments.format == "text":
            self.display(result.format("text", terminal.width()), kept)
        else:
            super().show(result, arguments)
