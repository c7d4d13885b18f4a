"""What each line does, and running the lines of a script."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches

from ... import Equations, InputError, Term, catalogue
from ...experiments.calculator import written
from ...experiments.formulas import functions_for
from ...experiments.rules import BUILT_IN, plug_in_names, reader, unplaced
from ...grammar import ReadError, wrap
from ...grammar.rules import COMBINATORS, USUAL_FIELDS, statements
from ...grammar.words import FUNCTIONS, GREEK
from ...rewriter import Jet
from .. import terminal
from ..context import ANSWERED, INTERRUPTED, LIMITED, REFUTED
from ..main import guarded
from ..verbs import VERBS, parser_for, run_verb
from .arguments import arguments_for, is_system, words_of
from .calculating import calculate, comparing_line, run_rewriting
from .help import COMMANDS, help_text
from .results import REFERENCE
from .scripts import Journal
from .systems import DECLARATION, Draft, expanded
from .workspace import WORD, Workspace, text_of

# These change nothing that a script would need.
_UNRECORDED = ("help", "names", "rules", "save", "load", "quit", "exit")
_EQUATION_FILES = (".eq", ".m", ".tex")


class _Stopped(Exception):
    """A loaded script has reported its error, and ends the one that loaded it."""


class Session:
    def __init__(self) -> None:
        self.workspace, self.journal, self.draft = Workspace(), Journal(), Draft()
        self.finished = False
        self._sources: dict[str, str] = {}
        self._loading: list[str] = []

    def run(self, lines: Iterable[str], source: str) -> tuple[int, bool]:
        """The exit status of some lines, and whether all were run.

        An error or Ctrl-C stops them. An answer that is "no" or incomplete only sets the status.
        """
        worst = ANSWERED
        for number, line in statements(lines):
            status, done = self.attempt(line, f"conslaw: {source}, line {number}")
            if not done or status == INTERRUPTED:
                return status, False
            if status:
                outcome = "is no" if status == REFUTED else "is incomplete"
                terminal.remark(f"conslaw: {source}, line {number}: the answer {outcome}")
            worst = max(worst, status)
            if self.finished:
                break
        status = guarded(self._end, f"conslaw: {source}, at its end")
        return max(worst, status), not status

    def _end(self) -> int:
        self.draft.close()
        return ANSWERED

    def attempt(self, line: str, where: str) -> tuple[int, bool]:
        """The status of one statement, and whether it was carried out. Errors are reported."""
        done = False

        def work() -> int:
            nonlocal done
            try:
                status = self._recorded(line)
            except ReadError as error:
                raise InputError(unplaced(error)) from None
            except ZeroDivisionError:
                raise InputError("this divides by zero; correct the formula") from None
            except _Stopped as stop:
                return int(stop.args[0])
            except SystemExit:  # a verb has printed its --help
                status = ANSWERED
            done = True
            return status

        return guarded(work, where), done

    def _recorded(self, line: str) -> int:
        workspace = self.workspace
        if line.startswith("#") or not line:
            self.journal.add(line, {}, [])
            return ANSWERED
        workspace.begin_line()
        match = re.fullmatch(r"(?:conslaw\s+)?([a-z]+)(?:\s+(.*))?|(\?)(.*)", line)
        command, rest = (match[1] or "help", match[2] or match[4] or "") if match else ("", "")
        if command not in (*COMMANDS, *VERBS) or rest.startswith("="):
            command, rest = "", line
        if not command and ("=" in line.partition(" --format")[0] or DECLARATION.fullmatch(line)):
            return self._equations(line)
        if command not in ("help", "quit", "exit"):
            self.draft.close()
        earlier, system, status = len(workspace.results.all), workspace.system, INTERRUPTED
        try:
            status = self._command(command, rest.strip())
        finally:
            if command not in _UNRECORDED:
                self._record(line, status, earlier, system)
        return status

    def _record(self, line: str, status: int, earlier: int, system: Equations | None) -> None:
        """A line that was cut short would not give the same again, so its effects are recorded."""
        workspace, results = self.workspace, self.workspace.results.all[earlier:]
        if status in (ANSWERED, REFUTED):
            self.journal.add(line, workspace.spellings, results)
        elif results:
            self.journal.add(f"# not finished: {line}", {}, [])
            if workspace.system and workspace.system is not system:
                self.journal.add(f"system {text_of(workspace.system)}", {}, [])

    def _command(self, command: str, rest: str) -> int:
        if command in VERBS:
            return self._verb(command, rest)
        if command in ("rewrite", "trace", "check"):
            return run_rewriting(command, rest, self.workspace)
        if command in ("rule", "strategy"):
            return self._define(f"{command} {rest}")
        if command in ("quit", "exit"):
            self.finished = True
            return ANSWERED
        method: Callable[[str], int | None] = getattr(self, f"_{command or 'formula'}")
        return method(rest) or ANSWERED

    def _verb(self, verb: str, rest: str) -> int:
        workspace = self.workspace
        options: list[str] = []
        parser = parser_for(verb, workspace)
        if verb == "compare":
            rest, options = comparing_line(rest, parser)
            if rest and not is_system(rest, workspace):
                lattice = workspace.is_lattice(rest) and "--along" not in options
                rest, options = "", ["--rewrite", rest, *options, *["--along", "n"] * lattice]
        return run_verb(verb, arguments_for(rest, parser, workspace) + options, workspace)

    def _equations(self, line: str) -> int:
        workspace = self.workspace
        if declaration := DECLARATION.fullmatch(line):
            self.draft.declare(line)
            if declaration[1].startswith("field"):
                workspace.fields += WORD.findall(declaration[2])
                self.journal.add(line, {}, [])
            return ANSWERED
        self._refuse_typo(line)
        if (plain := re.match(rf"({WORD.pattern})\s*=", line)) and not re.search(r"_\w*t|'", line):
            raise InputError(f"to name a formula, write let {plain[1]} = ...")
        equations = self.draft.add(expanded(line, workspace))
        if equations is None:
            terminal.remark(f"So far, {self.draft.lacking}.")
            return ANSWERED
        for remark in equations.remarks:
            terminal.remark(remark)
        self.journal.add(f"system {'; '.join(self.draft.lines)}", {}, [])
        self._use(equations)
        return ANSWERED

    def _use(self, equations: Equations) -> None:
        self.workspace.system = equations
        self.workspace.say(equations.format("text", terminal.width()))

    def _known(self, word: str) -> bool:
        workspace, system = self.workspace, self.workspace.system
        own = (*system.fields, *system.parameters) if system else ()
        return word in (*own, *workspace.names, *workspace.fields, *USUAL_FIELDS, *GREEK)

    def _refuse_typo(self, line: str) -> None:
        """A mistyped command would otherwise be read as a product of parameters."""
        match = re.match(r"([A-Za-z][a-z-]{2,})(?:\s+(?:--|[\w%\"(])|\Z)", line)
        if not match or self._known(word := match[1]) or word in FUNCTIONS:
            return
        if word in functions_for(None):
            if line.removeprefix(word).lstrip().startswith("("):
                return
            raise InputError(f"{word} is a function; write {word}(...)")
        if not all(len(part) == 1 or self._known(part) for part in word.split("-")):
            words = [*COMMANDS, *VERBS, *catalogue.titles()]
            close = get_close_matches(word.lower(), words, 1, 0.7 if "=" in line else 0.6)
            if close or "=" not in line:
                mend = f"did you mean {close[0]}?" if close else "help lists the commands"
                raise InputError(f"{word} is no command and no known name; {mend}")

    def _formula(self, line: str) -> None:
        if not REFERENCE.fullmatch(line) and is_system(line, self.workspace):
            self._system(line)
        else:
            self._refuse_typo(line)
            calculate(line, self.workspace)

    def _system(self, source: str) -> None:
        workspace = self.workspace
        source = expanded(source.strip('"'), workspace) if "=" in source else _path(source)
        equations = workspace.read_system(source) if source else workspace.system
        if equations is None:
            raise InputError("there is no system yet; type its equations, or a name such as kdv")
        self._use(equations)

    def _let(self, rest: str) -> int:
        workspace, system = self.workspace, self.workspace.system
        match = re.fullmatch(r"([A-Za-z][A-Za-z0-9]*)\s*:?=\s*(\S.*)", rest)
        if not match:
            raise InputError("write let NAME = FORMULA, with a name of letters and digits")
        name, text = match.groups()
        if text.partition("(")[0] in COMBINATORS:
            return self._define(f"strategy {rest}")
        if name in (*"txyznI", *FUNCTIONS, *functions_for(None), *COMMANDS, *VERBS):
            raise InputError(f"{name} has a meaning already; choose another name")
        if system and name in (*system.fields, *system.parameters):
            mend = "" if name in system.fields else f", or give a verb --set {name}=..."
            raise InputError(f"{name} belongs to the system; choose another name{mend}")
        if is_system(text, workspace):
            equations = workspace.read_system(expanded(text, workspace) if "=" in text else text)
            workspace.name(name, equations)
            workspace.say(f"{name}: {text_of(equations)}")
        else:
            lattice = workspace.is_lattice(text)
            workspace.name(name, term := workspace.formula(text, system), lattice)
            workspace.say(wrap(f"{name} = {written(term, lattice)}", terminal.width()))
        return ANSWERED

    def _define(self, statement: str) -> int:
        workspace = self.workspace
        names = {field: Term.of(Jet(field)) for field in workspace.fields} | workspace.names
        name, rewriter = reader(statement, workspace.rules, names).definition()
        workspace.rules[name] = rewriter
        self._sources[name] = statement
        return ANSWERED

    def _forget(self, name: str) -> None:
        workspace = self.workspace
        if name == "system":
            workspace.system = None
        elif name not in (
            *workspace.names,
            *workspace.systems,
            *workspace.rules,
            *workspace.fields,
        ):
            raise InputError("forget takes one of your names, rules or fields, or the word system")
        workspace.forget(name)
        workspace.rules.pop(name, None)
        workspace.fields = [field for field in workspace.fields if field != name]

    def _names(self, rest: str) -> None:
        workspace = self.workspace
        lines = [f"{n} = {written(t, workspace.is_lattice(n))}" for n, t in workspace.names.items()]
        lines += [f"{name}: {text_of(system)}" for name, system in workspace.systems.items()]
        text = "\n".join(wrap(line, terminal.width()) for line in lines)
        workspace.say(text or "There are no names yet; let NAME = FORMULA gives one.")

    def _rules(self, rest: str) -> None:
        lines = [f"{name:21}{job}" for name, (_, job) in BUILT_IN.items()]
        lines += [f"{name:21}(from a plug-in)" for name in plug_in_names()]
        lines += [self._sources[name] for name in self.workspace.rules]
        self.workspace.say("\n".join(lines))

    def _help(self, topic: str) -> None:
        self.workspace.say(help_text(topic, self.workspace))

    def _save(self, rest: str) -> None:
        path = _path(re.sub(r"(?:^|\s)--force(?:\s|$)", " ", rest))
        if not path:
            self.workspace.say(self.journal.text().rstrip())
            return
        self.journal.save(path, "--force" in rest.split())
        count = len(self.journal.lines)
        terminal.remark(f"Saved {count} line{'s' * (count != 1)} in {path}.")

    def _load(self, rest: str) -> int:
        path, results = _path(rest), self.workspace.results
        if not path:
            raise InputError("write load FILE, with a script, a file of rules or of equations")
        if path.endswith(_EQUATION_FILES):
            return self._recorded(f'system "{path}"')
        if os.path.realpath(path) in self._loading:
            raise InputError(f"{path} loads itself; remove that line")
        text, offset = terminal.read_file(path), results.offset
        self._loading.append(os.path.realpath(path))
        results.offset = len(results.all)
        try:
            status, done = self.run(text.splitlines(), path)
        finally:
            self._loading.pop()
            results.offset, self.finished = offset, False
        if not done:
            raise _Stopped(status)
        if status < LIMITED:
            self.journal.include(path, text)
        return status


def _path(text: str) -> str:
    """A path, whose spaces need no quotes."""
    text = text.strip()
    return os.path.expanduser(words_of(text)[0].text if text[:1] in ("'", '"') else text)
