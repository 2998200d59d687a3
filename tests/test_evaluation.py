"""`evaluate` and `analytic eval` on a user's own formulas."""

import json
from fractions import Fraction
from random import Random

import pytest
import sympy

from analytic import AnalyticError, InputError, LimitError, PrecisionError, evaluate
from tests.numeric.random_formulas import formula, mp


def is_rounded(ours, theirs, digits):
    return mp.mpf(str(ours)) == mp.mpf(mp.nstr(theirs, digits))


def test_a_root_agrees_with_its_lambert_form_to_1000_digits(cli):
    status, root, _ = cli("eval", "solution(exp(x) = 1 + 2x, x in [1, 2])", "--digits", "1000")
    mp.dps = 2000
    assert (status, len(root)) == (0, 1002)
    assert is_rounded(root, -mp.lambertw(-mp.exp(-0.5) / 2, -1) - 0.5, 1000)


@pytest.mark.parametrize("digits", [15, 30, 100])
def test_random_formulas_agree_with_mpmath_at_twice_the_precision(digits):
    random, agreed, mp.dps = Random(digits), 0, 2 * digits + 20
    for _ in range(150):
        text, function = formula(random, 4)
        x = Fraction(random.randint(-300, 900), 307)
        try:
            theirs = function(mp.mpf(x.numerator) / x.denominator)
        except ArithmeticError:
            continue
        if abs(theirs) > 1e-12:
            assert is_rounded(evaluate(f"{text} + 0*x", x=x, digits=digits), theirs, digits), text
            agreed += 1
    assert agreed > 50


def test_random_formulas_that_cancel():
    random, agreed, mp.dps = Random(1), 0, 400
    for _ in range(60):
        text, function = formula(random, 3, ("exp", "log", "sin", "atan", "W", "erf"))
        places = random.randint(20, 150)
        moved = text.replace("exp", "EXP").replace("max", "MAX").replace("x", f"(x + 10^-{places})")
        try:
            theirs = function(mp.mpf(5) / 11 + mp.mpf(10) ** -places) - function(mp.mpf(5) / 11)
        except ArithmeticError:
            continue
        if abs(theirs) > 1e-320:
            ours = evaluate(
                f"{moved.replace('EXP', 'exp').replace('MAX', 'max')} - {text}", x="5/11"
            )
            assert is_rounded(ours, theirs, 20), text
            agreed += 1
    assert agreed > 25


@pytest.mark.parametrize("places", [7, 40, 333])
@pytest.mark.parametrize(
    ("text", "reference"),
    [
        ("1 + W(h - 1/e)", lambda h: 1 + mp.lambertw(h - 1 / mp.e)),
        ("1 + W(h - 1/e, -1)", lambda h: 1 + mp.lambertw(h - 1 / mp.e, -1)),
        ("acos(cos(1)^2 + sin(1)^2 - h)", lambda h: mp.acos(1 - h)),
        ("sqrt(exp(h) - 1 - h)", lambda h: mp.sqrt(mp.exp(h) - 1 - h)),
        ("ln(sin(pi - h))", lambda h: mp.log(mp.sin(h))),
    ],
)
def test_beside_a_branch_point(text, reference, places):
    mp.dps = 1000
    ours = evaluate(text, h=f"1e-{places}", digits=30)
    assert is_rounded(ours, mp.re(reference(mp.mpf(10) ** -places)), 30)


@pytest.mark.parametrize(
    ("text", "value"),
    [("W(-1/e)", "-1.0"), ("sin(pi)", "0"), ("floor(sqrt(2)^2)", "2.0"), ("sqrt(2)^2/16", "0.12")],
)
def test_algebra_settles_what_balls_cannot(text, value):
    assert str(evaluate(text, digits=2)) == value


def test_other_kinds_of_input():
    k, x = sympy.symbols("k lambda")
    assert str(evaluate(sympy.Sum(x**k / k, (k, 1, sympy.oo)), lambda_=0.5, digits=5)) == "0.69315"
    assert str(evaluate(r"\frac{\lambda}{1 - e^{-\lambda}}", λ=1, digits=5)) == "1.5820"
    for value in ("pi/4", sympy.pi / 4, evaluate("pi/4")):
        assert str(evaluate("tan(x)", x=value, digits=5)) == "1.0000"


def test_sympy_input_that_would_be_misread_is_refused():
    k, index = sympy.Symbol("k"), sympy.Dummy("k")
    with pytest.raises(InputError, match="two different symbols"):
        evaluate(k + sympy.Sum(index * k, (index, 1, 3)), k=2)
    with pytest.raises(InputError, match="not one number"):
        evaluate(sympy.Matrix([1, 2]))


def test_a_certified_value_stands_for_its_enclosure():
    with pytest.raises(PrecisionError):
        evaluate("2*x", x=evaluate("pi", digits=5), digits=200)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ln(1 - x)", "x=1"], "has no value"),
        (["limit(1, y -> 1/0)"], "has no value: it divides by zero"),
        (["limit(2, y -> ln(x))", "x=0"], "has no value"),
        (["limit(1, y -> sum(1/k, k = 1..inf))"], "the point of a limit is no number"),
        (["sin(1)^2 + cos(1)^2 - 1"], "balls cannot show that it is 0"),
        (["x + y", "x=1"], "needs a value for y"),
        (["optimal-ratio", "gamma=2"], "needs a value for delta: write optimal-ratio gamma=G"),
        (["t-hat"], "needs a value for delta and for lambda or gamma"),
        (["t-hat", "delta=0.3", "gamma=2", "lambda=1.6"], "not both"),
        (["H_n", "n=100"], "write harmonic(n)"),
        (["H_100"], "write harmonic(100)"),
        (["H(100)"], "write harmonic(100); for a function write out its formula"),
        (["E^2"], "for Euler's number write e"),
        (["x", "x=1", "y=2"], "has no variable y"),
        (["x", "x=y"], "give a number"),
        (["x", "x=1,5"], "decimal point"),
        (["x", "x=1/0"], "divides by zero"),
        (["x", "x=inf"], "inf"),
        (["2*e", "e=3"], "cannot be given a value"),
        (["delta", "delta=1", "δ=2"], "two spellings"),
        (["1 < 2"], "use check"),
        (["1", "+", "2"], "put quotes"),
        (["clasic-ratio"], "did you mean 'classic-ratio'"),
        (["pi", "--digits", "100001"], "past the limit"),
    ],
)
def test_a_refusal_gives_its_cause_and_no_digits(cli, arguments, message):
    status, output, errors = cli("eval", *arguments)
    assert (status, output) == (2, "")
    assert message in errors


def test_the_command(cli):
    assert cli("eval", "-1/e", "--digits", "3")[:2] == (0, "-0.368\n")
    data = json.loads(cli("eval", "2x", "x=1/3", "--json", "--digits", "3")[1])
    assert (data["value"], data["read_as"]) == ("0.667", "2*x")
    assert cli("eval", "e/(e - 1)")[1] == cli("eval", "classic-ratio")[1]


def test_the_time_limit(monkeypatch):
    monkeypatch.setattr("analytic.claims.values.EVALUATE_SECONDS", 1)
    with pytest.raises(LimitError, match="fewer digits"):
        evaluate("sum(sin(k), k = 1..10^6)", digits=2000)
    with pytest.raises(LimitError, match="3000 digits"):
        evaluate("integral(t^t, t = 1..2)", digits=50_000)


def test_text_is_never_code(tmp_path):
    with pytest.raises(AnalyticError):
        evaluate("x", x=f"open('{tmp_path / 'made'}', 'w')")
    assert not list(tmp_path.iterdir())


def test_a_reading_that_may_surprise_gets_a_note(cli):
    status, output, errors = cli("eval", "lg(8)", "--digits", "2")
    assert (status, output) == (0, "3.0\n")
    assert errors.startswith("note: lg is read as log to base 2")
    with pytest.warns(UserWarning, match="base 2"):
        evaluate("lg(8)")


@pytest.mark.parametrize(
    ("formula", "remedy"),
    [
        ("solve(x*e^x = 1, x)", "solution("),
        ("foo(2)", "write out"),
        ("f(2)", "write out"),
        ("2 ratio x", "write out"),
    ],
)
def test_an_unknown_function_is_not_sent_to_a_condition(cli, formula, remedy):
    errors = cli("eval", formula)[2]
    assert (remedy in errors, "condition" in errors) == (True, False)
