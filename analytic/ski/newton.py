"""Newton's method on mu, at a precision that doubles as the steps shrink."""

from collections.abc import Callable

from flint import arb, fmpq

from analytic.errors import PrecisionError
from analytic.exact.balls import Value, endpoints, magnitude, midpoint


def newton_from_the_left(
    step_at: Callable[[fmpq, int], arb], bits: int, least: int, near: Value | None = None
) -> fmpq:
    """A mu at which the step is about 2^-bits or less. `near` encloses it, but coarsely.

    `step_at(mu, accuracy)` is Newton's step for a concave, rising function; it needs an
    accuracy above `least` to mean anything. Its last call is at the mu returned, with accuracy
    `bits`. Callers prove their own bounds from that call.
    """
    mu, accuracy = fmpq(1, 2), min(bits, least + 96)
    if near is not None:
        low, high = endpoints(near)
        known = -magnitude(arb(high - low))
        mu, accuracy = (low + high) / 2, min(bits, max(accuracy, 4 * known + 16))
    for _ in range(500):
        step = step_at(mu, accuracy)
        settled = min(accuracy, int(mu.floor().bit_length()) - magnitude(step))
        if accuracy == bits and settled >= bits - 8:
            return mu
        accuracy = min(bits, max(accuracy, 4 * settled + 16))
        grid = fmpq(2) ** (accuracy + 16)
        mu = ((mu + midpoint(step)) * grid).floor() / grid
    raise PrecisionError("the search for the optimal ratio did not settle: ask for fewer digits")
