"""Operations on terms that estimate their work first, and refuse what exceeds the limits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import comb, prod

from ...rewriter import Call, Coefficient, Scalar, Term, apply_function, total_derivative
from ...rewriter.errors import InputError
from ...rewriter.terms import INDEX, as_fraction
from ..limits import LARGEST_EXPONENT, LIFT
from ..syntax import Node, Source

_PARAMETER_COST = 8
"""What a term with parameters costs, in terms with a number as their coefficient."""
_RECIPROCALS = {
    "sec": "cos",
    "csc": "sin",
    "cot": "tan",
    "sech": "cosh",
    "csch": "sinh",
    "coth": "tanh",
}


def _length(coefficient: Coefficient) -> int:
    if not isinstance(coefficient, Scalar):
        return 1
    return len(list(coefficient.numerator.terms())) + len(list(coefficient.denominator.terms())) - 1


def _size(term: Term) -> int:
    """The number of terms, with coefficients multiplied out."""
    return sum(map(_length, term.data.values()))


def _cost(*terms: Term) -> int:
    scalars = any(isinstance(c, Scalar) for term in terms for c in term.data.values())
    return _PARAMETER_COST if scalars else 1


def _degrees(term: Term) -> Counter[object]:
    """For each generator and parameter, the range of its exponents, in its smallest steps."""
    layout = term.layout
    columns = zip(*map(layout.digits, term.data), strict=True)
    degrees: Counter[object] = Counter()
    for generator, column in zip(layout.generators, columns, strict=False):
        degrees[generator] = max(column) - min(column)
    for coefficient in term.data.values():
        if isinstance(coefficient, Scalar):
            for part in (coefficient.numerator, coefficient.denominator):
                for powers, _ in part.terms():
                    degrees |= Counter(dict(powers))
    return +degrees


def _digits(term: Term) -> int:
    """About the number of digits of the largest number in a term."""
    numbers: list[int] = [0]
    for coefficient in term.data.values():
        if isinstance(coefficient, Scalar):
            parts = (coefficient.numerator, coefficient.denominator)
            numbers += [number for part in parts for _, number in part.terms()]
        else:
            numbers += coefficient.as_integer_ratio()
    return max(number.bit_length() for number in numbers) * 3 // 10


def _amount(number: int) -> str:
    return f"{number:,}" if number < 10**15 else f"10^{number.bit_length() * 30103 // 100000}"


class Arithmetic:
    """Each method takes the node that asked for the operation, to point at if it fails."""

    def __init__(self, source: Source) -> None:
        self.source, self.limits = source, source.limits
        self._spent = 0
        self._generators: set[object] = set()

    def attempt(self, where: Node, operation: Callable[[], Term]) -> Term:
        """Runs an operation of the algebra, and gives its errors a place in the text."""
        try:
            result = operation()
        except ZeroDivisionError:
            reason = "division by zero: this has a denominator that simplifies to 0; correct it"
            raise self.source.error(reason, where) from None
        except InputError as error:
            raise self.source.error(str(error), where) from None
        self.count(where, *result.layout.generators)
        return result

    def count(self, where: Node, *variables: object) -> None:
        """Counts different variables, each of which widens every monomial."""
        self._generators.update(variables)
        if len(self._generators) > self.limits.variables:
            reason = f"there are more than {self.limits.variables:,} different variables; {LIFT}"
            raise self.source.error(reason, where)

    def _spend(self, where: Node, terms: int, cost: int = 1, doing: str = "expanding") -> None:
        self._spent += terms * cost
        if self._spent > self.limits.expansion:
            total = self._spent // cost
            raise self.source.error(
                f"{doing} this would form about {_amount(total)} terms, and the limit is "
                f"{self.limits.expansion // cost:,}; {LIFT}",
                where,
            )

    def _check_digits(self, where: Node, digits: int) -> None:
        if digits > self.limits.digits:
            raise self.source.error(
                f"this gives a number of about {_amount(digits)} digits, and the limit is "
                f"{self.limits.digits:,}; {LIFT}",
                where,
            )

    def _check_exponent(self, where: Node, size: int) -> None:
        if size > self.limits.exponent:
            lifted = size <= LARGEST_EXPONENT
            mend = LIFT if lifted else f"--no-limits raises it to {LARGEST_EXPONENT:,}"
            mend = "use lower powers" if self.limits.exponent == LARGEST_EXPONENT else mend
            raise self.source.error(
                f"this gives an exponent of {_amount(size)}, and the limit is "
                f"{self.limits.exponent:,}; {mend}",
                where,
            )

    def number(self, node: Node) -> Term:
        """A numeral, exactly."""
        mantissa, _, exponent = node.text.lower().partition("e")
        self._check_digits(node, len(node.text))
        power = _whole_number(exponent.lstrip("+-")) * (-1 if exponent[:1] == "-" else 1)
        self._check_digits(node, abs(power))
        before, _, after = mantissa.partition(".")
        value = _whole_number(before + after) * Fraction(10) ** (power - len(after))
        return Term.constant(value.numerator if value.denominator == 1 else value)

    def sum(self, where: Node, terms: Sequence[Term]) -> Term:
        """A sum; fractions are brought over one denominator, which takes work."""
        below: dict[Term, int] = {}
        scalars: set[object] = set()
        for term in terms:
            for factor, times in as_fraction(term)[1]:
                below[factor] = max(below.get(factor, 0), times)
            scalars.update(c.denominator for c in term.data.values() if isinstance(c, Scalar))
        if below:
            degrees: Counter[object] = Counter()
            for factor, times in below.items():
                degrees.update({name: k * times for name, k in _degrees(factor).items()})
            products = prod(self._power_size(factor, times) for factor, times in below.items())
            size = min(products, prod(degree + 1 for degree in degrees.values()))
            self._spend(
                where, size * (len(below) + sum(map(_size, terms))) // 2, _cost(*terms, *below)
            )
        if len(scalars) > 2:
            return self._sum_in_steps(where, terms)
        return self.attempt(where, lambda: Term.sum(terms))

    def _sum_in_steps(self, where: Node, terms: Sequence[Term]) -> Term:
        """Adds by halves, so that coefficients that grow are noticed in time."""
        if len(terms) == 1:
            return terms[0]
        half = len(terms) // 2
        parts = [self._sum_in_steps(where, terms[:half]), self._sum_in_steps(where, terms[half:])]
        longest = [max(map(_length, part.data.values()), default=1) for part in parts]
        self._spend(where, prod(longest) - 1, _PARAMETER_COST)
        return self.attempt(where, lambda: Term.sum(parts))

    def product(self, where: Node, first: Term, second: Term) -> Term:
        """A product."""
        if (terms := _size(first) * _size(second)) > 1:
            self._spend(where, terms, _cost(first, second))
        if first.occupancy == 0 or second.occupancy == 0 or terms > 1:
            self._check_digits(where, _digits(first) + _digits(second))
        return self.attempt(where, lambda: first * second)

    def _power_size(self, base: Term, times: int) -> int:
        size = _size(base)
        if size <= 1:
            return 1
        choices = comb(min(times, 10**6) + min(size, 1000) - 1, min(size, 1000) - 1)
        return min(choices, prod(times * degree + 1 for degree in _degrees(base).values()))

    def _spend_on_factoring(self, where: Node, term: Term) -> None:
        if (size := _size(term)) > 1:
            degrees = _degrees(term)
            work = size * size * len(degrees) // 4 + max(degrees.values(), default=0) ** 3 // 8
            self._spend(where, work + _digits(term) ** 2, doing="factoring")

    def power(self, where: Node, base: Term, exponent: Term) -> Term:
        """A power, with any exponent."""
        value = exponent.as_constant()
        if value is None or isinstance(value, Scalar):
            logarithm = self.function(where, "log", base)
            return self.function(where, "exp", self.product(where, logarithm, exponent))
        times = abs(value.numerator)
        if not base and not value:
            raise self.source.error("0^0 has no value; correct the base or the exponent", where)
        steps = times // value.denominator
        parts = [
            (base, steps),
            *((part, steps * k) for part, k in as_fraction(base)[1] if value < 0),
        ]
        for part, repeats in parts:
            if (size := self._power_size(part, min(repeats, 10**9))) > 1 and repeats > 1:
                half = self._power_size(part, min(repeats, 10**9) // 2)
                self._spend(where, size if size > self.limits.expansion else half**2, _cost(part))
        if value < 0 or value.denominator > 1:
            self._spend_on_factoring(where, base)
        self._check_exponent(where, max(times, value.denominator))
        if times > 1:
            self._check_digits(where, _digits(base * 8) * times - times)
            highest = max(_degrees(base + 1).values(), default=0)
            self._check_exponent(where, highest * steps)
        return self.attempt(where, lambda: base**value)

    def function(self, where: Node, name: str, argument: Term) -> Term:
        """An elementary function."""
        if name in _RECIPROCALS:
            value = self.function(where, _RECIPROCALS[name], argument)
            return self.power(where, value, Term.constant(-1))
        if name == "sqrt":
            return self.power(where, argument, Term.constant(Fraction(1, 2)))
        if name == "log":
            self._spend_on_factoring(where, argument)
        elif not name.startswith("atan"):
            self._prepare_exponential(where, name, argument)
        return self.attempt(where, lambda: apply_function(name, argument))

    def _prepare_exponential(self, where: Node, name: str, argument: Term) -> None:
        """exp(k*u) is a kth power, exp(k*log(v)) is expanded, and tan(k*u) is factored."""
        self.count(where, *((name, powers) for powers, _ in argument.items()))
        self._spend(where, _size(argument) ** 2)
        for powers, coefficient in argument.items():
            if isinstance(coefficient, Scalar):
                numbers = [number for _, number in coefficient.numerator.terms()]
            else:
                numbers = list(coefficient.as_integer_ratio())
            self._check_exponent(where, size := max(map(abs, numbers)))
            if name.startswith("tan"):
                self._spend(where, abs(numbers[0]) ** 3 * len(argument), doing="factoring")
            inner = powers[0][0] if len(powers) == 1 else None
            if isinstance(inner, Call) and inner.function == "log":
                self._check_digits(where, _digits(inner.argument) * size)
                self._spend(where, self._power_size(inner.argument, size) ** 2)

    def derivative(self, where: Node, term: Term, axis: str, times: int) -> Term:
        """A total derivative."""
        for _ in range(times):
            inner = sum(_size(call.argument) for call in term.calls())
            factors = min(len(term.generators()), 4) + inner * _PARAMETER_COST
            self._spend(where, _size(term) * factors, _cost(term))
            term = self.attempt(where, partial(total_derivative, term, axis))
        self._check_jets(where, term)
        return term

    def shift(self, where: Node, term: Term, sites: int) -> Term:
        """A term at another site."""
        if INDEX in term.variables():
            self._spend(where, _size(term) * max(_degrees(term + 1).values(), default=0) ** 2)
        result = self.attempt(where, lambda: term.shift(sites))
        self._check_jets(where, result)
        return result

    def _check_jets(self, where: Node, term: Term) -> None:
        order, shift = self.limits.order, self.limits.shift
        if any(sum(jet.order) > order or abs(jet.shift) > shift for jet in term.jets()):
            reason = f"this exceeds the limits of {order} on orders and {shift} on shifts; {LIFT}"
            raise self.source.error(reason, where)


def _whole_number(digits: str) -> int:
    """int(digits), for any number of digits."""
    if len(digits) <= 600:
        return int(digits or 0)
    half = len(digits) // 2
    scale: int = 10**half
    return _whole_number(digits[:-half]) * scale + _whole_number(digits[-half:])
