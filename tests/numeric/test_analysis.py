"""Sums, integrals, limits, extremes, roots and derivatives, against their closed forms."""

from random import Random

import pytest

from analytic import AnalyticError, InputError, evaluate
from analytic.formulas.terms import Term, node, number
from analytic.numeric.arithmetic import OutOfReach
from analytic.numeric.evaluator import Evaluator, enclose
from tests.numeric.random_formulas import formula, mp

CLOSED_FORMS = {
    "sum(1/k^2, k = 1..inf)": "pi^2/6",
    "sum(1/k!, k = 0..inf)": "e",
    "sum((-1)^k/(2k + 1), k = 0..inf)": "pi/4",
    "sum(k^2*0.999^k, k = 3..inf)": "0.999*1.999/0.001^3 - 0.999 - 4*0.999^2",
    "sum(0.99^k/k, k = 1..inf)": "ln(100)",
    "sum(harmonic(k)/2^k, k = 1..inf)": "2*ln(2)",
    "sum(1/(1 + k^2), k = -inf..inf)": "pi/tanh(pi)",
    "sum(1/(k*(k + 1)), k = 1..10^12)": "1 - 1/(10^12 + 1)",
    "sum(k*3^k, k = 1..5000)": "3*(1 + 9999*3^5000)/4",
    "product(1 - 1/k^2, k = 2..inf)": "1/2",
    "product(1/2^k, k = 1..inf)": "0",
    "max(1/k^2, k = 2..inf)": "1/4",
    "max(k^2/2^k, k = 1..inf)": "9/8",
    "min((-1)^k/k, k = 2..inf)": "-1/3",
    "integral(exp(-t^2), t = -inf..inf)": "sqrt(pi)",
    "integral(t^3*exp(-t/1000), t = 0..inf)": "6*10^12",
    "integral(1/(t*ln(t)^2), t = 2..inf)": "1/ln(2)",
    "integral(ln(sin(t)), t = 0..pi/2)": "-pi*ln(2)/2",
    "integral(sqrt(1 - t^2), t = 1..-1)": "-pi/2",
    "integral(abs(sin(t)), t = 0..10)": "7 + cos(10)",
    "integral(floor(t), t = 0..10.5)": "50",
    "integral(W(t), t = 0..e)": "e - 1",
    "integral(integral(x*y, y = 0..x), x = 0..1)": "1/8",
    "limit((1 + 1/n)^n, n -> inf)": "e",
    "limit(n!/(n^n*exp(-n)*sqrt(n)), n -> inf)": "sqrt(2*pi)",
    "limit(sum(k*2^k, k = 1..n)/(n*2^n), n -> inf)": "2",
    "limit((sin(tan(x)) - tan(sin(x)))/x^7, x -> 0)": "-1/30",
    "limit(if(x > 0, 0.001 + x^(1/50), 0), x -> 0+)": "0.001",
    "limit(sum(exp(k/n)/n, k = 1..n), n -> inf)": "e - 1",
    "limit(sum(exp(k/n), k = 0..n) - sum(exp(k/n), k = 1..n - 1), n -> inf)": "1 + e",
    "limit(sum(5 + k/n, k = 1..n) - 11*n/2, n -> inf)": "1/2",
    "limit(W(x)/ln(x), x -> inf)": "1",
    "min(x^x, x in (0, 1])": "exp(-1/e)",
    "inf(r/ln(r), r > 1)": "e",
    "sup(atan(x), x > 0)": "pi/2",
    "max(min(x, 3 - 2x), x in [-5, 5])": "1",
    "solution(x^x = 2, x > 0)": "ln(2)/W(ln(2))",
    "solution((x - 1)^2 = 0, x in [0, 3])": "1",
    "solution(integral(exp(t), t = 0..x) = 2, x in [0, 2])": "ln(3)",
}


@pytest.mark.parametrize(("text", "closed"), CLOSED_FORMS.items())
def test_a_closed_form(text, closed):
    assert str(evaluate(text, digits=40)) == str(evaluate(closed, digits=40))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(1/k, k = 1..inf)", "diverges to inf"),
        ("sum(-1/(k*ln(k)), k = 2..inf)", "diverges to -inf"),
        ("sum((-1)^k, k = 0..inf)", "do not tend to 0"),
        ("sum(2^k, k = 0..inf)", "diverges"),
        ("sum((-2)^k, k = 0..inf)", "diverges"),
        ("sum(1/(k - 700)^2, k = 1..inf)", "divides by zero"),
        ("sum(1/k, k = 1..inf) - sum(1/k, k = 1..inf)", "diverges"),
        ("integral(1/t, t = -1..1)", "diverges"),
        ("integral(1/t^2, t = -1..1)", "diverges"),
        ("integral(exp(t), t = 0..inf)", "diverges"),
        ("integral(t, t = -inf..inf)", "diverges"),
        ("limit(abs(x)/x, x -> 0)", "two sides"),
        ("max(x, x in (0, 1))", "not attained"),
        ("min(1/k, k = 1..inf)", "not attained"),
        ("sup(1/x, x in (0, 1])", "not bounded"),
        ("max(x, x in [2, 1])", "empty"),
        ("solution(exp(x) = 1 + 2x, x in [-1, 2])", "not unique"),
        ("solution((x - 1)*(x - 1 - 10^-15) = 0, x > 0)", "not unique"),
        ("solution(x^2 = 1, x in (1, 2])", "no solution"),
        ("solution(if(x < 1, -1, 1) = 0, x in [0, 2])", "no solution"),
    ],
)
def test_what_has_no_value_gets_its_cause(text, cause):
    with pytest.raises(InputError, match=f"has no value: .*{cause}"):
        evaluate(text)


@pytest.mark.parametrize(
    "text",
    [
        "limit(if(x = floor(x), 1, 0), x -> inf)",
        "limit(sin(pi*x), x -> inf)",
        "solution(tan(x) = 0, x in [1, 2])",
        "integral(1/(t^2 - 2), t = 0..2)",
        "integral(sin(t), t = 0..inf)",
        "integral(tanh(t)/(t - t), t = 0..1)",
    ],
)
def test_what_only_seems_to_have_a_value_gets_no_digits(text):
    with pytest.raises(AnalyticError):
        evaluate(text)


@pytest.mark.parametrize(
    "text", ["limit(sum(1/(k - 100), k = n..2n), n -> inf)", "max(0^x, x in [1, 2])"]
)
def test_a_method_that_fails_does_not_make_a_value_undefined(text):
    with pytest.raises(AnalyticError, match="out of reach"):
        evaluate(text)


def test_a_derivative():
    assert str(evaluate("diff(x^x, x, 2)", x=2)) == str(evaluate("2 + 4*(1 + ln(2))^2"))
    assert evaluate("diff(x*abs(x), x)", x=0) == 0
    with pytest.raises(InputError, match="kink"):
        evaluate("diff(abs(x), x)", x=0)


def test_an_unknown_operator_is_never_taken_for_another():
    with pytest.raises(OutOfReach, match="median"):
        enclose(Term("median", (number(1), node("inf"), number(1))), 64)
    with pytest.raises(OutOfReach, match="cannot be evaluated"):
        Evaluator().truth(node("resembles", number(1), number(1)), {})


@pytest.mark.parametrize(
    ("shape", "reference"),
    [
        ("integral({}, x = 1..2)", lambda f: mp.quad(f, mp.linspace(1, 2, 5))),
        ("sum(({})/3^x, x = 1..inf)", lambda f: mp.fsum(f(mp.mpf(k)) / 3**k for k in range(1, 99))),
        ("sum({}, x = 1..900)", lambda f: mp.fsum(f(mp.mpf(k)) for k in range(1, 901))),
        ("limit({}, x -> 2)", lambda f: f(2 + mp.mpf(10) ** -25)),
    ],
)
def test_random_formulas_agree_with_mpmath(shape, reference):
    random, agreed, mp.dps = Random(shape), 0, 30
    while agreed < 15:
        text, function = formula(random, 2, ("log", "sqrt", "atan", "tanh"))
        if "x" not in text.replace("max", "") or "max" in text:
            continue
        try:
            ours, theirs = evaluate(shape.format(text), digits=12), reference(function)
        except (AnalyticError, ArithmeticError):
            continue
        assert abs(mp.mpf(ours) - theirs) < 1e-7 * (1 + abs(theirs)), text
        agreed += 1
