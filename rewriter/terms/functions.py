"""Powers, elementary functions and substitution, each with its result in canonical form.

Every trigonometric and hyperbolic function is held as exponentials, and the exponential of a sum
as a product, so the identities among them hold by construction. Under roots and logarithms,
jets and parameters are taken as positive.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from ..coefficients import (
    Coefficient,
    I,
    Scalar,
    conjugate,
    content,
    divide,
    is_negative,
    rational_parts,
    sqrt,
)
from ..coefficients import numerator as top_of
from ..errors import InputError, UnsupportedError
from .generators import Call, Generator, Variable, variables_of
from .layout import LIMIT, Exponent, exact, overflow
from .quotients import as_fraction, factorise, reciprocal, split_monomial
from .term import ONE, ZERO, Operand, Term, from_powers


def power(base: Term, exponent: Operand) -> Term:
    """base^exponent; a symbolic exponent gives exp(exponent*log(base))."""
    value = exponent.as_constant() if isinstance(exponent, Term) else exponent
    if value is None or isinstance(value, Scalar):
        return _exp(_log(base) * exponent)
    if value.denominator != 1:
        return _root(base, Fraction(value))
    times = int(value)
    if abs(times) >= LIMIT:
        raise overflow()
    if times < 0:
        return power(reciprocal(base), -times)
    if times <= 1:
        return base if times else ONE
    half = power(base, times // 2)
    return half * half * base if times % 2 else half * half


def _root(base: Term, exponent: Fraction) -> Term:
    if not base:
        return power(base, exponent.numerator)
    numerator, below = as_fraction(base)
    monomial, rest = split_monomial(numerator)
    scale = content(list(rest.data.values()))
    scale = -scale if is_negative(scale) else scale
    if len(rest) == 1:
        scale = rest.data[0]
    parts = [*_square_free(rest / scale), *_by_multiplicity(below, -1)]
    # A minus sign goes into a denominator, so that sqrt(u/(u - 1)) needs no I.
    odd = [index for index, (_, times) in enumerate(parts) if times < 0 and times % 2]
    if odd and is_negative(scale):
        scale, parts[odd[0]] = -scale, (-parts[odd[0]][0], parts[odd[0]][1])
    result = _constant_root(scale, exponent)
    for generator, own in next(monomial.items())[0]:
        result *= _generator_power(generator, own * exponent)
    for part, own in parts:
        if part != 1:
            result *= Term.of(Call("root", part.trimmed()), own * exponent)
    return result


def _by_multiplicity(factors: Iterable[tuple[Term, int]], sign: int) -> list[tuple[Term, int]]:
    """The product of the factors of each multiplicity: sqrt(1 - u^2) stays one root."""
    products: dict[int, Term] = {}
    for part, times in factors:
        products[sign * times] = products.get(sign * times, ONE) * part
    return [(part, times) for times, part in products.items()]


def _square_free(polynomial: Term) -> list[tuple[Term, int]]:
    """A polynomial as a product of powers of polynomials without a repeated factor."""
    unit, factors = factorise(polynomial)
    parts = _by_multiplicity(factors, 1)
    if all(times == 1 for _, times in parts):
        return [(polynomial, 1)]
    odd = next((index for index, (_, times) in enumerate(parts) if times % 2), None)
    if unit == -1 and odd is not None:
        unit, parts[odd] = ONE, (-parts[odd][0], parts[odd][1])
    return parts if unit == 1 else [(polynomial, 1)]


def _generator_power(generator: Generator, exponent: Exponent) -> Term:
    if isinstance(generator, Call) and generator.function == "inverse":
        return power(generator.argument, -exponent)
    return Term.of(generator, exact(exponent))


def _constant_root(value: Coefficient, exponent: Fraction) -> Term:
    if exponent.denominator == 2:
        return Term.constant(sqrt(value)) ** exponent.numerator
    if not isinstance(value, Scalar) and value > 0:
        top, bottom = (_whole_root(n, exponent.denominator) for n in value.as_integer_ratio())
        if top and bottom:
            return Term.constant(divide(top, bottom)) ** exponent.numerator
    raise UnsupportedError(
        f"({value})^({exponent}) is neither rational nor a square root; "
        "give it a name, as a parameter"
    )


def _whole_root(number: int, degree: int) -> int | None:
    root = 0
    for bit in reversed(range(number.bit_length() // degree + 1)):
        if (root | 1 << bit) ** degree <= number:
            root |= 1 << bit
    return root if root**degree == number else None


def _exp(argument: Term) -> Term:
    result = ONE
    for powers, coefficient in argument.items():
        inner = powers[0][0] if len(powers) == 1 and powers[0][1] == 1 else None
        for multiple, basis in rational_parts(coefficient):
            if basis == 1 and isinstance(inner, Call) and inner.function == "log":
                result *= power(inner.argument, multiple)
            else:
                generator = Call("exp", (from_powers(powers) * basis).trimmed())
                result *= Term.of(generator, exact(multiple))
    return result


def _log(argument: Term) -> Term:
    if not argument:
        raise InputError("log(0) has no value; check the argument of the logarithm")
    unit, parts = factorise(argument)
    ((powers, scale),) = unit.items()
    pieces: list[tuple[Term, Exponent]] = list(parts)
    result = ZERO
    for generator, exponent in powers:
        if isinstance(generator, Call) and generator.function == "exp":
            result += generator.argument * exponent
        elif isinstance(generator, Call) and generator.function == "root":
            result += _log(generator.argument) * exponent
        else:
            pieces.append((Term.of(generator), exponent))
    # A minus sign goes into a factor, so that log(u - u[n+1]) needs no log(-1).
    odd = [index for index, (_, exponent) in enumerate(pieces) if exponent % 2 == 1]
    if odd and is_negative(scale):
        scale, pieces[odd[0]] = -scale, (-pieces[odd[0]][0], pieces[odd[0]][1])
    if scale != 1:
        pieces.append((Term.constant(scale), 1))
    return result + Term.sum(Term.of(Call("log", part)) * exponent for part, exponent in pieces)


def oscillates(generator: Generator) -> bool:
    """Whether a generator is an exponential whose argument holds I."""
    if not isinstance(generator, Call) or generator.function != "exp":
        return False
    return any(c != conjugate(c) for c in generator.argument.data.values())


def critical_coefficients(call: Call) -> list[Coefficient]:
    """Coefficients such that a function is undefined everywhere only if they all vanish."""
    function, argument = call
    if function in ("atan", "atanh"):
        gap = 1 + argument**2 if function == "atan" else 1 - argument**2
        return [top_of(c) for c in gap.data.values()] or [1]
    return [1] if function == "exp" else list(argument.data.values())


def _odd_function(name: str) -> Callable[[Term], Term]:
    def apply(argument: Term) -> Term:
        if not argument:
            return ZERO
        lead = argument.data[max(argument.data)]
        # The highest monomial of sin(u) has the coefficient -I/2.
        sine = conjugate(lead) == -lead and any(map(oscillates, argument.generators()))
        sign = -1 if is_negative(lead * I if sine else lead) else 1
        return Term.of(Call(name, (argument * sign).trimmed())) * sign

    return apply


def _cosh(argument: Term) -> Term:
    return (_exp(argument) + _exp(-argument)) / 2


def _sinh(argument: Term) -> Term:
    return (_exp(argument) - _exp(-argument)) / 2


FUNCTIONS: dict[str, Callable[[Term], Term]] = {
    "exp": _exp,
    "log": _log,
    "sqrt": lambda z: power(z, Fraction(1, 2)),
    "sin": lambda z: _sinh(z * I) / I,
    "cos": lambda z: _cosh(z * I),
    "tan": lambda z: _sinh(z * I) / _cosh(z * I) / I,
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda z: _sinh(z) / _cosh(z),
    "atan": _odd_function("atan"),
    "atanh": _odd_function("atanh"),
}


def apply_function(name: str, argument: Operand) -> Term:
    """One of FUNCTIONS, applied to a term."""
    return FUNCTIONS[name](Term.constant(argument))


def substitute(
    term: Term,
    values: Mapping[Variable, Operand],
    coefficients: Callable[[Coefficient], Coefficient] | None,
) -> Term:
    """The term with variables replaced and coefficients mapped, also inside functions."""

    def changes(generator: Generator) -> bool:
        if coefficients and isinstance(generator, Call):
            return True
        return not variables_of(generator).isdisjoint(values)

    images: dict[tuple[Generator, Exponent], Term] = {}

    def image(generator: Generator, exponent: Exponent) -> Term:
        if not isinstance(generator, Call):
            return power(Term.constant(values[generator]), exponent)
        argument = substitute(generator.argument, values, coefficients)
        if generator.function == "exp":
            return _exp(argument * exponent)
        if generator.function in FUNCTIONS:
            return power(FUNCTIONS[generator.function](argument), exponent)
        return power(argument, exponent if generator.function == "root" else -exponent)

    numerator, below = as_fraction(term)
    parts = []
    for powers, cofactor in numerator.collect(changes).items():
        if coefficients:
            mapped = ((m, coefficients(c)) for m, c in cofactor.data.items())
            cofactor = Term(cofactor.layout, {m: c for m, c in mapped if c})
        for pair in powers:
            if pair not in images:
                images[pair] = image(*pair)
            cofactor *= images[pair]
        parts.append(cofactor)
    result = Term.sum(parts)
    for polynomial, times in below:
        result *= power(substitute(polynomial, values, coefficients), -times)
    return result
