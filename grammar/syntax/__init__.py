"""Text to syntax trees. Nothing here knows about terms.

`parse(Source(text))` gives one `Node` for each statement, or raises a `ReadError`.

source    `Source`: blanks comments, respells, and maps positions back for errors
spelling  Unicode and LaTeX in the characters of the grammar
tokens    the terminals that depend on their neighbours: line ends, brackets, bars, functions
leibniz   `∂u/∂x` and `du/dt` as operators
tree      `Node`, and how each rule of `equations.lark` builds one
parser    `parse`, and the messages for syntax errors
"""

from .parser import parse
from .source import Source
from .tree import Node

__all__ = ["Node", "Source", "parse"]
