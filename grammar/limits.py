"""Limits on what is read, so that a slip is refused at once instead of filling the memory."""

from __future__ import annotations

from typing import NamedTuple

LIFT = "--no-limits lifts this limit"
LARGEST_EXPONENT = 8191
"""What a packed monomial can hold. No option lifts this."""


class Limits(NamedTuple):
    """The largest input that the reader accepts."""

    characters: int = 1_000_000
    """The length of the text."""
    nesting: int = 100
    """The depth of the syntax tree."""
    digits: int = 2_000
    """The length of a number, written or computed."""
    exponent: int = 1_000
    """The numerator and the denominator of an exponent."""
    order: int = 100
    """The order of a derivative."""
    shift: int = 100
    """The distance of a lattice site from n."""
    variables: int = 1_000
    """The number of different names, derivatives, sites and function values."""
    expansion: int = 200_000
    """The estimated number of terms formed while products and derivatives are expanded."""
    solving: int = 800
    """The milliseconds, for each thousand terms, in which a system is solved for its leaders."""


DEFAULT_LIMITS = Limits()
_ANY = 10**18
NO_LIMITS = Limits(_ANY, _ANY, _ANY, LARGEST_EXPONENT, _ANY, _ANY, _ANY, _ANY, _ANY)
