"""The derivations by name."""

from collections.abc import Callable
from functools import cache

from analytic.errors import InputError, LimitError, unknown_name
from analytic.exact.rationals import brief, to_whole
from analytic.ski.derivations.blocks import doubling, t_hat_derivation
from analytic.ski.derivations.classic import classic_ratio, classic_risk
from analytic.ski.derivations.derivation import Derivation
from analytic.ski.derivations.lambert import regimes, t2
from analytic.ski.derivations.pure import pure_ratio
from analytic.ski.derivations.small_delta import MAX_ORDER, small_delta

DERIVATIONS: dict[str, Callable[[], Derivation]] = {
    "classic-ratio": cache(classic_ratio),
    "classic-risk": cache(classic_risk),
    "pure-ratio": cache(pure_ratio),
    "t-hat": cache(t_hat_derivation),
    "t2": cache(t2),
    "doubling": cache(doubling),
    "regimes": cache(regimes),
    "small-delta": cache(small_delta),
}


def derive(name: str, *, order: int | str | None = None) -> Derivation:
    """Derive a closed form from the model. `order` is that of the series in 'small-delta'.

    >>> derive("classic-risk").formula
    (exp(1/gamma) - 1)/(-1 + E)
    """
    if not isinstance(name, str) or name not in DERIVATIONS:
        raise unknown_name("derivation", str(name), list(DERIVATIONS))
    if order is None:
        return DERIVATIONS[name]()
    if name != "small-delta":
        raise InputError(f"'{name}' has no series: give an order with small-delta only")
    if (wanted := to_whole(order, "order", 1)) > MAX_ORDER:
        raise LimitError(f"order = {brief(wanted)} is past the limit of {MAX_ORDER}: ask for less")
    return small_delta(wanted)
