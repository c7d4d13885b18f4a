"""How each syntax spells a jet, a power, a function and a fraction."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import ClassVar, NamedTuple

from ...rewriter import Jet
from ...rewriter.terms import AXES, Exponent
from ..words import GREEK, words

_HALF = Fraction(1, 2)


class Factor(NamedTuple):
    """`function(text)^exponent`. With no function, `compound` says that `text` needs brackets."""

    text: str
    exponent: Exponent = 1
    function: str = ""
    compound: bool = False


class Product(NamedTuple):
    """One term of a sum."""

    negative: bool = False
    above: tuple[Factor, ...] = ()
    below: tuple[Factor, ...] = ()

    def times(self, factors: Iterable[Factor]) -> Product:
        """This product with more factors, each on the side that the sign of its exponent says."""
        above, below = list(self.above), list(self.below)
        for factor in factors:
            if factor.exponent > 0:
                above.append(factor)
            else:
                below.append(factor._replace(exponent=-factor.exponent))
        return Product(self.negative, tuple(above), tuple(below))


def digits(number: int) -> str:
    """str(number) for a natural number of any length."""
    if number.bit_length() < 2000:
        return str(number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return digits(high) + digits(low).zfill(half)


def _site(shift: int) -> str:
    return f"n{shift:+}" if shift else "n"


def _orders(jet: Jet) -> list[tuple[str, int]]:
    return [(axis, jet.order[AXES.index(axis)]) for axis in "xyzt" if jet.times(axis)]


def _derivative_word(jet: Jet) -> str:
    return "".join(f"{times if times > 1 else ''}{axis}" for axis, times in _orders(jet))


class Plain:
    """The plain syntax. `axes` are the space coordinates, or "n" on a lattice."""

    times = "*"
    equals = " = "
    functions: ClassVar[dict[str, str]] = {}

    def __init__(self, axes: str) -> None:
        self.axes = axes

    def name(self, name: str) -> str:
        """A parameter, or I."""
        return name

    def jet(self, jet: Jet) -> str:
        if jet.field.startswith("conj("):
            return self.conjugate(jet._replace(field=jet.field[5:-1]))
        return self.plain_jet(jet)

    def conjugate(self, jet: Jet) -> str:
        return self.call("conj", self.plain_jet(jet))

    def plain_jet(self, jet: Jet) -> str:
        word = _derivative_word(jet)
        site = f"[{_site(jet.shift)}]" if self.axes == "n" or jet.shift else ""
        return f"{jet.field}_{word}{site}" if word else jet.field + site

    def bracket(self, text: str) -> str:
        return f"({text})"

    def call(self, function: str, text: str) -> str:
        return f"{self.functions.get(function, function)}({text})"

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}" if exponent.isalnum() else f"{base}^({exponent})"

    def factor(self, factor: Factor) -> str:
        text, exponent, function, compound = factor
        if function:
            text = self.call(function, text)
        if exponent == _HALF:
            return self.call("sqrt", text)
        text = self.bracket(text) if compound else text
        return text if exponent == 1 else self.raised(text, str(exponent))

    def factors(self, factors: Sequence[Factor]) -> str:
        return self.times.join(map(self.factor, factors)) or "1"

    def fraction(self, above: Sequence[Factor], below: Sequence[Factor]) -> str:
        divisor = self.factors(below)
        return f"{self.factors(above)}/{self.bracket(divisor) if below[1:] else divisor}"

    def sum(self, products: Sequence[Product]) -> str:
        """A sum, which starts with a positive term if it has one."""
        first = next((k for k, product in enumerate(products) if not product.negative), 0)
        ordered = [*products[first : first + 1], *products[:first], *products[first + 1 :]]
        return _leading(
            "".join(
                (" - " if negative else " + ")
                + (self.fraction(above, below) if below else self.factors(above))
                for negative, above, below in ordered
            )
        )


def _leading(text: str) -> str:
    """A sum from its terms, each of which starts with ` + ` or ` - `."""
    return "-" + text[3:] if text.startswith(" - ") else text[3:] or "0"


class Maple(Plain):
    """`diff(u(x, t), x$3)` and `u(n+1, t)`."""

    functions: ClassVar = {"log": "ln", "atan": "arctan", "atanh": "arctanh", "conj": "conjugate"}

    def plain_jet(self, jet: Jet) -> str:
        place = _site(jet.shift) if self.axes == "n" else ", ".join(self.axes)
        along = [axis if times == 1 else f"{axis}${times}" for axis, times in _orders(jet)]
        value = f"{jet.field}({place}, t)"
        return f"diff({', '.join([value, *along])})" if along else value


class Mathematica(Plain):
    """`D[u[x, t], {x, 3}]` and `u[n+1][t]`."""

    equals = " == "
    functions: ClassVar = {"atan": "ArcTan", "atanh": "ArcTanh", "conj": "Conjugate"}

    def call(self, function: str, text: str) -> str:
        return f"{self.functions.get(function, function.title())}[{text}]"

    def plain_jet(self, jet: Jet) -> str:
        place = f"{_site(jet.shift)}][t" if self.axes == "n" else ", ".join(self.axes + "t")
        along = [axis if times == 1 else f"{{{axis}, {times}}}" for axis, times in _orders(jet)]
        value = f"{jet.field}[{place}]"
        return f"D[{', '.join([value, *along])}]" if along else value


class Latex(Plain):
    r"""`u_{3x}` and `\dot{u}_{n+1}`, with no package beyond amsmath."""

    times = " "
    functions: ClassVar = {"atan": r"\arctan", "atanh": r"\operatorname{artanh}"}

    def name(self, name: str) -> str:
        return r"\mathrm{i}" if name == "I" else self._symbol(name, [], [])

    def _symbol(self, name: str, accents: list[str], below: list[str]) -> str:
        letters = name.rstrip("0123456789")
        below = [part for part in (name[len(letters) :], *below) if part]
        if letters in GREEK and letters not in _LATIN_LOOKING:
            letters = "\\" + letters
        elif len(letters) > 1:
            letters = rf"\mathit{{{letters}}}"
        for accent in accents:
            letters = rf"\{accent}{{{letters}}}"
        return f"{letters}_{{{','.join(below)}}}" if below else letters

    def conjugate(self, jet: Jet) -> str:
        return self._jet(jet, ["bar"])

    def plain_jet(self, jet: Jet) -> str:
        return self._jet(jet, [])

    def _jet(self, jet: Jet, accents: list[str]) -> str:
        if self.axes != "n" and not jet.shift:
            return self._symbol(jet.field, accents, [_derivative_word(jet)])
        if jet.order in ((1, 0, 0, 0), (2, 0, 0, 0)):
            dots = "d" * jet.order[0] + "ot"
            return self._symbol(jet.field, [*accents, dots], [_site(jet.shift)])
        return self._symbol(jet.field, accents, [_site(jet.shift), _derivative_word(jet)])

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def call(self, function: str, text: str) -> str:
        return (
            rf"\sqrt{{{text}}}" if function == "sqrt" else self._head(function) + self.bracket(text)
        )

    def _head(self, function: str) -> str:
        return self.functions.get(function, "\\" + function)

    def raised(self, base: str, exponent: str) -> str:
        return f"{base}^{{{exponent}}}"

    def factor(self, factor: Factor) -> str:
        if factor.function and factor.exponent != 1 and factor.exponent.denominator == 1:
            head = self.raised(self._head(factor.function), str(factor.exponent))
            return head + self.bracket(factor.text)
        return super().factor(factor)

    def fraction(self, above: Sequence[Factor], below: Sequence[Factor]) -> str:
        top, bottom = (
            side[0].text if len(side) == 1 and side[0][1:3] == (1, "") else self.factors(side)
            for side in (above, below)
        )
        return rf"\frac{{{top}}}{{{bottom}}}"


_LATIN_LOOKING = words("omicron Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi")
DIALECTS = {"plain": Plain, "latex": Latex, "mathematica": Mathematica, "maple": Maple}
SYNTAXES = tuple(DIALECTS)
