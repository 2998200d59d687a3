"""Real functions on exact numbers and balls. Results stay exact wherever they can."""

import math
import operator
from collections.abc import Callable
from functools import reduce

from flint import arb, ctx, fmpq, fmpz

from analytic.exact.balls import Value, magnitude, widened

_LARGEST_EXACT_BITS = 200_000
_LONGEST_EXACT_TOTAL = 20_000


class Undefined(Exception):
    """The formula certainly has no value here."""


class Unknown(Exception):
    """The value is out of reach, at least at this precision."""


class OutOfReach(Unknown):
    """More precision would not help."""


class OutOfTime(OutOfReach):
    """The time limit has passed."""


class TooLarge(OutOfReach):
    """The work allowed for one instance would not be enough."""


class Infinite(Undefined):
    """A limit, sum or integral grows without bound. It may still be compared."""

    def __init__(self, direction: int, what: str = "it") -> None:
        super().__init__(f"{what} diverges to {'inf' if direction > 0 else '-inf'}")
        self.direction = direction
        self.source: object = None


def is_exact(value: Value) -> bool:
    return not isinstance(value, arb)


def sign(value: Value) -> int:
    if value > 0:
        return 1
    if value < 0:
        return -1
    if value == 0:
        return 0
    raise Unknown("a ball holds zero")


def whole(value: Value, role: str) -> int:
    if type(value) is int:
        return value
    if not is_exact(value) and value.contains_integer():
        if not value.is_exact() or magnitude(value) > _LARGEST_EXACT_BITS:
            raise Unknown(f"{role} may not be whole")
        return int(value.unique_fmpz())
    if not is_exact(value) or value.q != 1:
        raise Undefined(f"{role} is not a whole number")
    return int(value.p)


def finite(ball: arb) -> arb:
    if not ball.is_finite():
        raise Unknown("a ball is not finite")
    return ball


def height(value: Value) -> int:
    """The length of an exact number, in bits."""
    return value.bit_length() if type(value) is int else int(value.height_bits())


def multiply(a: Value, b: Value) -> Value:
    if type(a) is arb:
        return 0 if type(b) is not arb and not b else a * b
    return 0 if type(b) is arb and not a else a * b


def divide(a: Value, b: Value) -> Value:
    if sign(b) == 0 if type(b) is arb else not b:
        raise Undefined("it divides by zero")
    if type(a) is not arb and not a:
        return 0
    return fmpq(a, b) if type(a) is int and type(b) is int else a / b


def root(a: Value, degree: Value) -> Value:
    n = whole(degree, "a root's degree")
    if n < 1 or (sign(a) < 0 and n % 2 == 0):
        raise Undefined("it takes an even root of a negative number, or a root of degree below 1")
    if sign(a) <= 0:
        return -root(-a, n) if sign(a) else 0
    if n == 1 or (is_exact(a) and a == 1):
        return a
    if is_exact(a) and n <= height(a):
        guess = fmpq(fmpq(a).p.root(n), fmpq(a).q.root(n))
        if guess**n == a:
            return guess
    return (arb(a).log() / n).exp() if n > 2 else arb(a).root(n)


def power(a: Value, b: Value) -> Value:
    if type(b) is int or (is_exact(b) and b.q == 1):
        n = int(b.numerator)
        if n < 0:
            return divide(1, power(a, -n))
        if is_exact(a) and a in (0, 1, -1):
            return a if n % 2 else abs(a) if n else 1
        # A long fraction costs a gcd at every step, which a first look can do without.
        longest = 2000 if ctx.prec <= 128 and type(a) is fmpq and a.q != 1 else _LARGEST_EXACT_BITS
        if n == 0 or (is_exact(a) and n * height(a) <= longest):
            return a**n if n else 1
        if n.bit_length() > 10_000:
            raise OutOfReach("an exponent is too long")
        if not is_exact(a) and a.contains(0):
            return widened(0, a.abs_upper() ** fmpz(n))  # Arb's own power gives nan here.
        return finite(arb(a) ** fmpz(n))
    if sign(a) <= 0:
        if sign(a) == 0 and sign(b) >= 0:
            return int(sign(b) == 0)
        if sign(a) < 0:
            return power(a, whole(b, "the power of a negative number"))
        raise Undefined("it raises 0 to a negative power")
    if is_exact(a) and is_exact(b) and b.q < 100 and is_exact(base := root(a, int(b.q))):
        return power(base, int(b.p))
    return exp(multiply(b, log(a)))


def exp(a: Value) -> Value:
    return 1 if is_exact(a) and a == 0 else finite(arb(a).exp())


def log(a: Value) -> Value:
    if sign(a) <= 0:
        raise Undefined("it takes the logarithm of a number that is not positive")
    return 0 if is_exact(a) and a == 1 else arb(a).log()


def log_base(a: Value, base: Value) -> Value:
    ratio = divide(log(a), log(base))
    if not is_exact(ratio) and is_exact(a) and is_exact(base):
        near = ratio.unique_fmpz()
        if near is not None and is_exact(back := power(base, int(near))) and back == a:
            return int(near)
    return ratio


def floor(a: Value) -> int:
    if is_exact(a):
        return a if type(a) is int else int(a.floor())
    if not a.is_finite() or magnitude(a) > _LARGEST_EXACT_BITS:
        raise OutOfReach("a floor is too long")
    low, high = a.lower().floor(), a.upper().floor()
    if not low == high:
        raise Unknown("a ball holds a whole number")
    return int(low.unique_fmpz())


def factorial(a: Value) -> Value:
    if (n := whole(a, "a factorial's argument")) < 0:
        raise Undefined("it takes the factorial of a negative number")
    return int(fmpz.fac_ui(n)) if n <= 5000 else finite(arb(n + 1).gamma())


def binomial(a: Value, b: Value) -> Value:
    n, k = whole(a, "a binomial's argument"), whole(b, "a binomial's argument")
    if n < 0:
        raise Undefined("a binomial's upper argument is negative")
    if not 0 <= k <= n:
        return 0
    if min(k, n - k) * n.bit_length() <= _LARGEST_EXACT_BITS:
        return int(fmpz.bin_uiui(n, k)) if n < 2**60 else math.comb(n, k)
    return divide(factorial(n), factorial(k) * factorial(n - k))


def minimum(*values: Value) -> Value:
    def lesser(a: Value, b: Value) -> Value:
        return a if a <= b else b if b <= a else arb(a).min(arb(b))

    return reduce(lesser, values)


def maximum(*values: Value) -> Value:
    return -minimum(*(-value for value in values))


def harmonic(a: Value) -> Value:
    if (n := whole(a, "a harmonic number's argument")) < 0:
        raise Undefined("a harmonic number's argument is negative")
    return fmpq.harmonic(n) if n <= 2000 else arb(n + 1).digamma() + arb.const_euler()


def bounded(value: Value) -> Value:
    """A ball in place of an exact number that has grown long, and may go on growing."""
    if type(value) is arb:
        return value
    length = value.height_bits() if type(value) is fmpq else height(value)
    return arb(value) if length > _LONGEST_EXACT_TOTAL else value


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The rational with the least denominator strictly between two others, unless they are one."""
    if low == high:
        return low
    if low < 0 < high:
        return fmpq(0)
    if high <= 0:
        return -simplest_between(-high, -low)
    wholes = []
    while (step := low.floor()) + 1 >= high:
        wholes.append(step)
        if low == step:
            step = (1 / (high - step)).floor()
            break
        low, high = 1 / (high - step), 1 / (low - step)
    result = fmpq(step + 1)
    for step in reversed(wholes):
        result = step + 1 / result
    return result


OPERATIONS: dict[str, Callable[..., Value]] = {
    **{"add": operator.add, "sub": operator.sub, "neg": operator.neg, "abs": abs},
    **{"mul": multiply, "div": divide, "pow": power, "root": root, "exp": exp, "log": log},
    **{"logbase": log_base, "floor": floor, "min": minimum, "max": maximum},
    **{"factorial": factorial, "binomial": binomial, "harmonic": harmonic},
    **{"e": arb.const_e, "pi": arb.pi},
    "sqrt": lambda a: root(a, 2),
    "ceil": lambda a: -floor(-a),
    "mod": lambda a, b: a - multiply(b, floor(divide(a, b))),
}
"""Arithmetic, and the functions that are often rational. The rest come from the table."""
