"""The catalogue of named equations. `conslaw.load(name)` gives one of them.

Each is a plain equation file in `equations/`, whose first line is a comment with its title.
"""

from __future__ import annotations

import os
import re

from ..rewriter import InputError

__all__ = ["text", "titles"]

_FOLDER = os.path.join(os.path.dirname(__file__), "equations")
_NAME = re.compile(r"[^\W_]+(?:['’–\- ][^\W_]+)*")


def titles() -> dict[str, str]:
    """Each name in the catalogue, with the title of its equation.

    >>> titles()["kdv"]
    'Korteweg-de Vries equation'
    """
    return {name: text(name).partition("\n")[0].lstrip("# ") for name in _names()}


def text(name: str) -> str:
    """The equation file of an entry.

    >>> print(text("liouville"), end="")
    # Liouville equation
    u_xt = exp(u)
    """
    with open(_path(name), encoding="utf-8") as file:
        return file.read()


def is_file_or_name(source: str) -> bool:
    """Whether a word of the command line says where equations are, and does not spell them."""
    suffix = source.lower().endswith((".eq", ".m", ".txt", ".tex"))
    return (suffix and "=" not in source) or os.path.exists(source) or _is_name(source)


def _is_name(source: str) -> bool:
    """Whether a text has the form of a name, and so is no equation and no path with a suffix."""
    return len(source) < 60 and (bool(_NAME.fullmatch(source)) or _key(source) in _names())


def locate(source: str | os.PathLike[str]) -> str | os.PathLike[str]:
    """The file that a path or a name stands for. A user's own file goes before the catalogue."""
    if not isinstance(source, str) or os.path.isfile(source) or not _is_name(source):
        return source
    return source if os.path.exists(source) and _key(source) not in _names() else _path(source)


def _names() -> list[str]:
    return sorted(name[:-3] for name in os.listdir(_FOLDER) if name.endswith(".eq"))


def _key(name: str) -> str:
    """Sine_Gordon and "sine Gordon" are sine-gordon."""
    return re.sub(r"[_–\- ]+", "-", re.sub("['’]", "", name.strip().lower()))


def _path(name: str) -> str:
    failure = f"{name[:60]} is no file, no name in the catalogue, and no equation, as it has no ="
    return os.path.join(_FOLDER, f"{known_name(name, failure)}.eq")


def known_name(name: str, failure: str) -> str:
    """A name as the catalogue spells it. The error for any other suggests the nearest."""
    if _key(name) in _names():
        return _key(name)
    near = _near(_key(name))
    mend = f"did you mean {' or '.join(near)}? " if near else ""
    raise InputError(f"{failure}; {mend}`conslaw catalogue` lists the names")


def _near(key: str) -> list[str]:
    """A few names that are spelt like a key, or whose titles hold it."""
    from difflib import get_close_matches

    described = {name: f"{name} {_key(title)}" for name, title in titles().items()}
    holding = [name for name, words in described.items() if len(key) > 3 and key in words]
    holding.sort(key=lambda name: len(described[name]))
    return list(dict.fromkeys([*get_close_matches(key, _names(), 2, 0.7), *holding]))[:3]
