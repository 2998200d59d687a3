import decimal as pydecimal
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import flint
import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq

from analytic import InputError, LimitError, PrecisionError, evaluate, solve
from analytic.exact.digits import certify, decimal, rounded
from analytic.exact.rationals import exact_text, to_rational, with_same_floors


@pytest.mark.parametrize(
    "value",
    [
        *("0.31", "31/100", "31%", "3.1e-1", " .31 ", 0.31, Fraction(31, 100)),
        *(pydecimal.Decimal("0.31"), np.float64(0.31), np.float32(0.31), sympy.Rational(31, 100)),
        *(sympy.Float(0.31), fmpq(31, 100)),
    ],
)
def test_every_spelling_is_one_rational(value):
    assert to_rational(value, "delta") == fmpq(31, 100)


@pytest.mark.parametrize(
    "value", ["0,31", "", "1/0", "nan", float("inf"), None, True, "1/2/3", "٣"]
)
def test_what_is_not_a_number_is_named(value):
    with pytest.raises(InputError, match="delta = "):
        to_rational(value, "delta")


@pytest.mark.parametrize("text", ["1e999999999", "9^999999999", "1" * 10**6], ids=len)
def test_huge_numbers_are_refused(text):
    with pytest.raises(LimitError):
        to_rational(text, "n")


def test_rounding_agrees_with_the_decimal_module():
    random = Random(1)
    for _ in range(2000):
        digits = random.randint(1, 12)
        p, q = random.randint(-(10**6), 10**6), random.choice([1, 8, 7, 10**9, 160, 999999])
        expected = pydecimal.Context(digits).divide(p, q)
        assert pydecimal.Decimal(decimal(fmpq(p, q), digits)) == expected
        assert to_rational(exact_text(fmpq(p, q)), "x") == fmpq(p, q)


def test_a_ball_across_a_rounding_boundary_gives_no_digits():
    assert rounded(arb("0.125 +/- 1e-9"), 2) is None
    assert rounded(arb("0.125 +/- 1e-9"), 3).text == "0.125"
    assert rounded(arb.nan(), 1) is None
    with pytest.raises(PrecisionError, match="cap"):
        certify(lambda bits: arb(2).sqrt() ** 2 / 16, 2, "an eighth")


def test_a_rational_on_a_rounding_boundary_is_settled_exactly():
    # 2n/(n + 1) = 1.9984375 for this n.
    assert solve(1279, ["2:0"], exact=True).ratio == Fraction("1.9984375")
    assert str(solve(1279, ["2:0"], digits=7).ratio) == "1.998438"


def test_a_short_fraction_has_the_same_floors():
    random = Random(2)
    for _ in range(200):
        value = fmpq(random.randint(2, 9), random.randint(1, 4)) + fmpq(
            random.randint(-1, 1), 10**40
        )
        p, q = with_same_floors(value, 50)
        assert q <= 50
        assert all(p * x // q == (value * x).floor() for x in range(1, 51))


def test_results_are_mpmath_numbers_that_survive_pickling():
    ratio = pickle.loads(pickle.dumps(solve(tails=["2:0.18"], digits=30))).ratio
    low, high = ratio.enclosure
    assert isinstance(ratio, mpmath.mpf)
    assert mpmath.nstr(ratio, 30) == str(ratio) == "1.69092541953682811371120626685"
    assert low < Fraction("1.6909254195368281137112062668476614") + Fraction(1, 10**34)
    assert 0 < high - low < Fraction(1, 10**30)
    assert f"{ratio:.3f}" == "1.691"


def test_precision_settings_are_neither_used_nor_changed(monkeypatch):
    def work(digits):
        return str(solve(tails=["2:0.31"], digits=digits).ratio), str(
            evaluate("classic-ratio", digits=digits)
        )

    sizes = [15, 300, 30, 100] * 3
    expected = list(map(work, sizes))
    monkeypatch.setattr(mpmath.mp, "prec", 7)
    monkeypatch.setattr(flint.ctx, "prec", 9)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(work, sizes)) == expected
    assert (mpmath.mp.prec, flint.ctx.prec) == (7, 9)


def test_long_integers_print_without_touching_the_callers_limit(cli):
    limit = sys.get_int_max_str_digits()
    status, output, _ = cli("solve", "-n", "2000", "--exact")
    assert status == 0
    assert max(map(len, output.splitlines())) > 2 * 4300
    assert sys.get_int_max_str_digits() == limit
