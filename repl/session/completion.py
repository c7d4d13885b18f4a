"""What Tab offers: commands, options and their values, names, rules, results and files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ... import catalogue
from ...experiments.formulas import functions_for
from ...experiments.rules import BUILT_IN, plug_in_names
from ...grammar.rules import COMBINATORS
from ...rewriter.terms import FUNCTIONS
from ...strategies.registry import strategy_names
from ..verbs import VERBS, parser_for
from .calculating import rewriting_parser
from .help import COMMANDS, TOPICS
from .workspace import Workspace


class Completions(Completer):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor.lstrip()
        if path := re.fullmatch(r"(?:(?:load|save|lax)|.*\s(?:-o|--output|--rules))\s+(\S*)", text):
            yield from PathCompleter(expanduser=True).get_completions(Document(path[1]), event)
            return
        # A name in the catalogue may have hyphens, but in a formula a hyphen is a minus sign.
        for pattern in (r"[\w%.-]*\Z", r"%?[\w.]*\Z"):
            word = re.findall(pattern, text)[0]
            before = text.removesuffix(word).split()
            offered = [name for name in self._candidates(before, word) if name.startswith(word)]
            if offered or word.startswith("--"):
                break
        for name in dict.fromkeys(offered):
            yield Completion(name, -len(word), display_meta=VERBS.get(name, ""))

    def _candidates(self, before: list[str], word: str) -> Iterable[str]:
        workspace, system = self.workspace, self.workspace.system
        if word.startswith("%"):
            results = workspace.results.all
            own = [f"%{k}" for k in range(len(results), 0, -1)]
            labels = [f"%{label}" for result in reversed(results) for label in result.parts]
            dotted = (f"%{k}.{p}" for k, result in enumerate(results, 1) for p in result.parts)
            return (
                [label for label in labels if label != "%value"] + own + [*dotted] * ("." in word)
            )
        terms = [*workspace.names, *((*system.fields, *system.parameters) if system else ())]
        terms += [f"{name}(" for name in (*functions_for(None), *sorted(FUNCTIONS))]
        systems = [*workspace.systems, *catalogue.titles()]
        if not before:
            return [*VERBS, *COMMANDS, *terms, *systems]
        command = before[0]
        if command == "help":
            return [*TOPICS, *VERBS, *COMMANDS]
        if command == "forget":
            return [*workspace.names, *workspace.systems, *workspace.rules, "system"]
        if (values := self._options(command, before[-1], word)) is not None:
            return values
        if command == "strategy" or "with" in before:
            rules = [*workspace.rules, *BUILT_IN, *plug_in_names()]
            searches = strategy_names() if command == "compare" else []
            return [*rules, *(f"{name}(" for name in COMBINATORS), *searches]
        if len(before) == 1 and (command in VERBS or command == "system"):
            return [*terms, *systems] if command in ("verify", "compare") else systems
        return [*terms, *["with"] * (command in ("rewrite", "trace", "check", "compare"))]

    def _options(self, command: str, previous: str, word: str) -> Iterable[str] | None:
        parser = rewriting_parser(command) if command in ("rewrite", "trace", "check") else None
        if command in VERBS:
            with suppress(ImportError):
                parser = parser_for(command, self.workspace)
        if parser is None:
            return None
        actions, system = parser._option_string_actions, self.workspace.system
        if word.startswith("-"):
            return [option for option in actions if option.startswith("--")]
        if previous == "--strategy":
            return strategy_names()
        if previous in ("--set", "--weight") and system:
            return [f"{n}=" for n in (system.parameters if previous == "--set" else system.fields)]
        if previous in actions and actions[previous].nargs != 0:
            return list(actions[previous].choices or ())
        return None
