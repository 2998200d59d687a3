"""The named formulas at given numbers, to certified digits."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from flint import fmpq

from analytic.errors import InputError, unknown_name
from analytic.exact.certified import Certified
from analytic.exact.digits import MAX_DIGITS, to_digits
from analytic.exact.rationals import to_rational, to_whole
from analytic.ski.continuous import optimum
from analytic.ski.ratio import optimal_ratio
from analytic.ski.tails import Tail, to_delta, to_gamma


class _Formula(NamedTuple):
    usage: str
    required: set[str]
    optional: set[str]
    result: str


FORMULAS = {
    "classic-ratio": _Formula("[n=N]", set(), {"n"}, "continuous"),
    "classic-risk": _Formula("gamma=G", {"gamma"}, set(), "risk"),
    "pure-ratio": _Formula("gamma=G [n=N]", {"gamma"}, {"n"}, "continuous"),
    "t-hat": _Formula(
        "delta=D (lambda=L | gamma=G) [n=N]", {"delta"}, {"lambda", "gamma", "n"}, "continuous"
    ),
    "t2": _Formula("delta=D [gamma=G] [lambda=L]", {"delta"}, {"gamma", "lambda"}, "t_2"),
    "optimal-ratio": _Formula("gamma=G delta=D [n=N]", {"gamma", "delta"}, {"n"}, ""),
}
_READERS: dict[str, Callable[[object], fmpq]] = {
    "n": lambda value: fmpq(to_whole(value, "n", 2)),
    "gamma": to_gamma,
    "delta": to_delta,
    "lambda": lambda value: to_rational(value, "lambda"),
}


def _read(name: str, given: Mapping[str, object]) -> dict[str, fmpq]:
    if not isinstance(name, str) or name not in FORMULAS:
        raise unknown_name("formula", str(name), list(FORMULAS))
    usage, required, optional, _ = FORMULAS[name]
    keys = set(given)
    if unknown := sorted(keys - required - optional):
        raise unknown_name(f"key for {name}", unknown[0], sorted(required | optional))
    missing, remedy = sorted(required - keys), f"write {name} {usage}"
    if name == "t-hat" and keys >= {"lambda", "gamma"}:
        raise InputError(f"{name} takes lambda or gamma, not both: {remedy}")
    if name == "t-hat" and keys.isdisjoint({"lambda", "gamma"}):
        missing.append("lambda or gamma")
    if missing:
        raise InputError(f"{name} needs a value for {' and for '.join(missing)}: {remedy}")
    return {key: _READERS[key](value) for key, value in given.items()}


def evaluate_with_note(
    name: str, values: Mapping[str, object], digits: object
) -> tuple[Certified, str]:
    given = _read(name, values)
    solves = "delta" in given and "lambda" not in given
    wanted = to_digits(digits, optimum.MAX_DIGITS if solves else MAX_DIGITS)
    if name == "optimal-ratio":
        n = int(given["n"].p) if "n" in given else None
        return optimal_ratio(Tail(given["gamma"], given["delta"]), n, wanted), ""
    # Only here, so that the optimal ratio never waits for sympy.
    from analytic.ski.derived_values import derived_value

    return derived_value(name, "discrete" if "n" in given else FORMULAS[name].result, given, wanted)
