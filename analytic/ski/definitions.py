"""The model, straight from its definitions, for any purchase distribution."""

from collections.abc import Iterable
from fractions import Fraction

from flint import fmpq

from analytic.errors import InputError
from analytic.exact.rationals import brief, to_fraction, to_rational, to_whole
from analytic.ski.tails import to_gamma


def to_day(value: object, name: str, n: int) -> int:
    day = to_whole(value, name, 1)
    if day > n:
        raise InputError(f"{name} = {brief(day)} is past the last day: give 1 to {brief(n)}")
    return day


def _distribution(masses: Iterable[object]) -> list[fmpq]:
    if isinstance(masses, str | dict) or not isinstance(masses, Iterable):
        raise InputError("f is not a list of probabilities: give one for each day, in order")
    f = [to_rational(mass, f"f({day})") for day, mass in enumerate(masses, 1)]
    for day, mass in enumerate(f, 1):
        if mass < 0:
            raise InputError(f"f({day}) = {brief(mass)} is negative: give probabilities")
    if (total := sum(f, fmpq(0))) != 1:
        raise InputError(
            f"f sums to {brief(total)}, not 1: give exact fractions that sum to 1, such as '1/3'"
        )
    return f


def _ratio(t: int, x: int, n: int) -> fmpq:
    return fmpq(1) if t > x else fmpq(n + t - 1, x)


def competitive_ratio(t: object, x: object, *, n: object) -> Fraction:
    """α(t, x): the cost of buying on day t over the best cost, if skiing ends on day x."""
    days = to_whole(n, "n", 2)
    return to_fraction(_ratio(to_day(t, "t", days), to_day(x, "x", days), days))


def expected_ratio(f: Iterable[object], x: object) -> Fraction:
    """α_f(x): the mean of α(t, x) when t is drawn from f, the masses of days 1 to n."""
    masses = _distribution(f)
    n, last = len(masses), to_day(x, "x", len(masses))
    return to_fraction(sum((_ratio(t, last, n) * m for t, m in enumerate(masses, 1)), fmpq(0)))


def bad_interval(gamma: object, x: object, *, n: object) -> range:
    """I_γ(x): the days t with α(t, x) > γ."""
    days = to_whole(n, "n", 2)
    last = to_day(x, "x", days)
    return range(max(0, int((to_gamma(gamma) * last).floor()) - days + 1) + 1, last + 1)


def tail_risk(f: Iterable[object], gamma: object, x: object = None) -> Fraction:
    """The probability that α(t, x) > γ when t is drawn from f; without x, its worst case."""
    masses = _distribution(f)
    n = len(masses)
    totals = [fmpq(0)]
    for mass in masses:
        totals.append(totals[-1] + mass)
    intervals = [bad_interval(gamma, last, n=n) for last in (range(1, n + 1) if x is None else [x])]
    risks = [totals[days[-1]] - totals[days[0] - 1] for days in intervals if days]
    return to_fraction(max(risks, default=fmpq(0)))
