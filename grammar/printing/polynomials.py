"""The quick path: a sum of monomials with no negative power, printed from its packed integers."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from itertools import repeat
from operator import and_, is_, rshift

from ...rewriter import Coefficient, Generator, Term
from ...rewriter.terms import WIDTH, Exponent
from .coefficients import as_product, as_sum
from .dialects import Factor, Plain, digits

FactorOf = Callable[[Generator, Exponent], Factor]
_SAMPLE = 256


class _Texts(dict[int, str]):
    """The factors within some slots, each followed by `*`, made from those of two halves."""

    def __init__(self, first: int, last: int, single: Callable[[int, int], str]) -> None:
        super().__init__({0: ""})
        self.first, self.single = first, single
        middle = (first + last) // 2
        self.bits = WIDTH * (middle - first)
        self.mask = (1 << self.bits) - 1
        if self.bits:
            self.low, self.high = _Texts(first, middle, single), _Texts(middle, last, single)

    def __missing__(self, part: int) -> str:
        if self.bits:
            text = self.low[part & self.mask] + self.high[part >> self.bits]
        else:
            text = self.single(self.first, part)
        self[part] = text
        return text


class _Trimmed(dict[int, str]):
    """The same texts without their last `*`."""

    def __init__(self, texts: _Texts) -> None:
        self.texts = texts

    def __missing__(self, part: int) -> str:
        text = self[part] = self.texts[part][:-1]
        return text


def _best_cut(monomials: list[int], slots: int) -> int:
    """The slot at which a sample of the monomials has the fewest different halves."""
    if len(monomials) < 16 * _SAMPLE:
        return slots // 2
    sample = monomials[:: len(monomials) // _SAMPLE]

    def halves(cut: int) -> int:
        bits = WIDTH * cut
        mask = (1 << bits) - 1
        return max(len({m & mask for m in sample}), len({m >> bits for m in sample}))

    return min(range(0, slots, 1 + slots // 32), key=halves)


def format_polynomial(term: Term, dialect: Plain, factor_of: FactorOf) -> str:
    """The text of a term, in ascending order of its monomials, for a syntax that writes `*`."""
    data, layout = term.data, term.layout

    def single(slot: int, digit: int) -> str:
        root = layout.roots[slot]
        exponent = digit if root == 1 else Fraction(digit, root)
        return dialect.factor(factor_of(layout.generators[slot], exponent)) + "*"

    monomials = sorted(data)
    in_order = all(map(is_, monomials, data))
    coefficients = list(data.values() if in_order else map(data.__getitem__, monomials))
    before, after = {}, {}
    for value in set(coefficients):
        before[value], after[value] = _affixes(value, dialect)
    slots = -(-term.occupancy.bit_length() // WIDTH)
    cut = _best_cut(monomials, slots)
    low, high, bits = _Texts(0, cut, single), _Texts(cut, slots, single), WIDTH * cut
    last = _Trimmed(high)

    # A term is four pieces: the front of its coefficient, the low and the high half of its
    # monomial, and the back of its coefficient. Each is looked up, and copied only once.
    pieces = [""] * (4 * len(monomials))
    pieces[0::4] = map(before.__getitem__, coefficients)
    pieces[1::4] = map(low.__getitem__, map(and_, monomials, repeat((1 << bits) - 1)))
    pieces[2::4] = map(last.__getitem__, map(rshift, monomials, repeat(bits)))
    if any(after.values()):
        pieces[3::4] = map(after.__getitem__, coefficients)
    for position in range(1, 4 * bisect_left(monomials, 1 << bits), 4):
        pieces[position] = pieces[position][:-1]
    if 0 in data:
        text = dialect.sum(as_sum(data[0], dialect))
        pieces[:4] = " - " + text[1:] if text[0] == "-" else " + " + text, "", "", ""
    if not pieces:
        return "0"
    if any(text[1] == "+" for text in before.values()):
        first = next((k for k in range(0, len(pieces), 4) if pieces[k][1] == "+"), 0)
        pieces[: first + 4] = pieces[first : first + 4] + pieces[:first]
    pieces[0] = pieces[0][1].strip("+") + pieces[0][3:]
    return "".join(pieces)


def _affixes(value: Coefficient, dialect: Plain) -> tuple[str, str]:
    """What a coefficient puts in front of a monomial, and behind it."""
    if type(value) is int:
        size = abs(value)
        return (" - " if value < 0 else " + ") + (digits(size) + "*" if size > 1 else ""), ""
    negative, above, below = as_product(value, dialect)
    before = (" - " if negative else " + ") + (dialect.factors(above) + "*" if above else "")
    return before, dialect.fraction((), below)[1:] if below else ""
