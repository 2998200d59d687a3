"""The difference of two exponential curves: where it peaks, and where it turns positive."""

from dataclasses import dataclass

from flint import arb, ctx

ZERO = arb(0)
_ROUGH_BITS = 64


@dataclass(slots=True)
class Gap:
    """g(u) = constant + linear u + rise exp(rise_rate u) - fall exp(fall_rate u).

    The rates are positive. Either `fall` is absent and `rise` is absent or positive, so that g
    is convex; or `linear` is zero. Both ways g has at most one turning point. `falls_faster`
    says, from exact rates, that both terms are present and fall_rate > rise_rate.
    """

    constant: arb
    linear: arb = ZERO
    rise: arb | None = None
    rise_rate: arb = ZERO
    fall: arb | None = None
    fall_rate: arb = ZERO
    falls_faster: bool = False

    def with_slope(self, u: arb) -> tuple[arb, arb]:
        value, slope = self.constant + self.linear * u, self.linear
        if self.rise is not None:
            term = self.rise * (self.rise_rate * u).exp()
            value, slope = value + term, slope + self.rise_rate * term
        if self.fall is not None:
            term = self.fall * (self.fall_rate * u).exp()
            value, slope = value - term, slope - self.fall_rate * term
        return value, slope

    def __call__(self, u: arb) -> arb:
        return self.with_slope(u)[0]

    def at_zero(self) -> arb:
        value = self.constant if self.rise is None else self.constant + self.rise
        return value if self.fall is None else value - self.fall

    def is_plainly_negative(self, width: arb) -> bool:
        """Whether a few digits already show g < 0 on all of [0, width]."""
        # The caller has its turn with the precision, and a context would cost more than the test.
        bits, ctx.prec = ctx.prec, _ROUGH_BITS
        try:
            return self.peak_before(width) is None and bool(self.at_zero() < 0 and self(width) < 0)
        finally:
            ctx.prec = bits

    def peak_before(self, width: arb) -> arb | None:
        """The place of g's maximum, unless g is certain to peak at an end of [0, width]."""
        if not self.falls_faster or self.rise is None or self.fall is None:
            return None
        balance = self.rise * self.rise_rate / (self.fall * self.fall_rate)
        peak = balance.log() / (self.fall_rate - self.rise_rate)
        return None if peak <= 0 or peak >= width else peak

    def rises_through(self, level: arb, top: arb, tolerance: arb) -> arb:
        """About the last u in [0, top] with g(u) = level, given g(top) > level.

        Nothing rigorous rests on this estimate: callers bound g again on what they keep.
        """
        low, high = ZERO, top.mid()
        u = high
        for _ in range(ctx.prec):
            value, slope = self.with_slope(u)
            value = (value - level).mid()
            if abs(value) < tolerance:
                break
            low, high = (low, u) if value > 0 else (u, high)
            u = (u - value / slope).mid()
            if not low < u < high:
                u = ((low + high) / 2).mid()
        return u
