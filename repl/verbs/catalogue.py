"""List the named equations. A name stands for its equations wherever a verb takes a SYSTEM.

With a name, print that equation file. With any other word, list the entries that mention it.

examples:
  conslaw catalogue
  conslaw catalogue lattice
  conslaw catalogue toda > my-lattice.eq
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from dataclasses import dataclass

from ... import catalogue
from ...answers.layout import to_json
from ..context import ANSWERED, Context


@dataclass
class _Listing:
    titles: Mapping[str, str]
    whole: bool = False

    def format(self, syntax: str, width: int) -> str:
        if syntax == "json":
            entries = [
                {"name": name, "title": title, "text": catalogue.text(name)}
                for name, title in self.titles.items()
            ]
            return to_json({"catalogue": entries})
        if self.whole:
            return "".join(map(catalogue.text, self.titles)).rstrip()
        column = max(map(len, self.titles)) + 2
        return "\n".join(name.ljust(column) + title for name, title in self.titles.items())


def configure(parser: ArgumentParser, context: Context) -> None:
    parser.add_argument("word", metavar="NAME", nargs="?", default="", help="a name, or a word")
    context.add_output(parser, ("text", "json"))


def run(arguments: Namespace, context: Context) -> int:
    word, titles = arguments.word.strip().lower(), catalogue.titles()
    found = {name: title for name, title in titles.items() if word in f"{name} {title.lower()}"}
    if word in titles or not found:
        name = catalogue.known_name(word, f"no entry of the catalogue mentions {word[:60]}")
        context.show(_Listing({name: titles[name]}, whole=True), arguments)
    else:
        context.show(_Listing(found), arguments)
    return ANSWERED
