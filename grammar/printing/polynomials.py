"""The quick path: a sum of monomials with no negative power, printed from its packed integers."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from ...rewriter import Coefficient, Generator, Term
from ...rewriter.terms import WIDTH, Exponent
from .coefficients import as_product, as_sum
from .dialects import Factor, Plain, digits, leading

FactorOf = Callable[[Generator, Exponent], Factor]
_JOINT = "\0"
"""Stands in front of every factor, and is dropped where no coefficient precedes it."""
_SAMPLE = 256


class _Texts(dict[int, str]):
    """The text of each part of a monomial within some slots, made from those of two halves."""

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
        return _JOINT + dialect.factor(factor_of(layout.generators[slot], exponent))

    monomials = sorted(data)
    constant = ""
    if 0 in data:
        text = dialect.sum(as_sum(data[monomials.pop(0)], dialect))
        constant = " - " + text[1:] if text[0] == "-" else " + " + text
    slots = -(-term.occupancy.bit_length() // WIDTH)
    cut = _best_cut(monomials, slots)
    low, high, bits = _Texts(0, cut, single), _Texts(cut, slots, single), WIDTH * cut
    mask = (1 << bits) - 1
    coefficients = list(map(data.__getitem__, monomials))
    # Equal coefficients share their text, and so do equal halves of monomials: a term then costs
    # three look-ups, whatever the number of its factors.
    affixes = {value: _affixes(value, dialect) for value in set(coefficients)}
    before = {value: pair[0] for value, pair in affixes.items()}
    texts = [
        f"{before[value]}{low[monomial & mask]}{high[monomial >> bits]}"
        for monomial, value in zip(monomials, coefficients, strict=True)
    ]
    if any(after for _, after in affixes.values()):
        texts = [text + affixes[value][1] for text, value in zip(texts, coefficients, strict=True)]
    if constant:
        texts.insert(0, constant)
    if texts:
        positive = next((k for k, text in enumerate(texts) if text[1] == "+"), 0)
        texts[: positive + 1] = [texts[positive], *texts[:positive]]
        texts[0] = leading(texts[0].replace(" " + _JOINT, " "))
    return "".join(texts).replace(" " + _JOINT, " ").replace(_JOINT, "*") or "0"


def _affixes(value: Coefficient, dialect: Plain) -> tuple[str, str]:
    """What a coefficient puts in front of a monomial, and behind it."""
    if type(value) is int:
        size = abs(value)
        return (" - " if value < 0 else " + ") + (digits(size) if size > 1 else ""), ""
    negative, above, below = as_product(value, dialect)
    before = (" - " if negative else " + ") + (dialect.factors(above) if above else "")
    return before, dialect.fraction((), below)[1:] if below else ""
