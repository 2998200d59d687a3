"""Each method proves a statement, and fails on its false neighbour with no search to save it."""

import pytest

from analytic.claims.claim import Setting
from analytic.claims.proving import Prover
from analytic.display.proofs import proof_data, proof_latex, proof_text
from analytic.tactics import prover
from analytic.tactics.entry import attempt
from analytic.tactics.notes import Line
from tests.helpers import claim_from_text

# The statement, its conditions, and the edit that makes it false.
METHODS = {
    "monotone": ("exp(x) >= 1 + x + x^2/2", "x >= 0", "^2/2", "^2/1.9"),
    "critical point": ("exp(x) >= e*x", "", "e*x", "2.72*x"),
    "limit at an end": ("x*log(1 + 1/x) < 1", "x > 0", "< 1", "< 0.999"),
    "logarithms": ("(1 - 1/n)^n <= 1/e", "n integer; n >= 1", "1/e", "0.367"),
    "two variables": ("(1 + x)^r >= 1 + r*x", "x > -1; r >= 1", "r*x", "r*x + x^2"),
    "concave": ("exp(t*x) <= 1 + t*(exp(x) - 1)", "0 <= t <= 1", "+ t*", "+ t^2*"),
    "balls": ("exp(x) - log(x) > 2.33", "0.1 <= x <= 3", "2.33", "2.331"),
    "pieces": ("abs(exp(x) - 1) <= exp(abs(x)) - 1", "", "<=", "<"),
    "waves": ("cos(x) >= 1 - x^2/2", "", "/2", "/2.01"),
    "W by comparison": ("W(x) <= log(1 + x)", "x >= 0", "<=", "<"),
    "W as the variable": ("exp(W(x)) = x/W(x)", "x > 0", "= x", "= 2*x"),
    "contraposition": ("x < 1.26", "x > 0; exp(x) = 1 + 2*x", "1.26", "1.25"),
    "induction": ("sum(1/k^2, k = 1..n) <= 2 - 1/n", "n integer; n >= 1", "1/n", "1.1/n"),
    "factorial": ("n! >= 2^(n - 1)", "n integer; n >= 1", "n - 1", "n"),
    "telescoping": ("sum(k*r^k, k = 1..inf) = r/(1 - r)^2", "0 < r < 1", "^2", "^3"),
    "integral bounds": ("sum(1/k, k = 1..n) > log(n)", "n integer; n >= 1", "(n)", "(2*n)"),
    "residues": ("mod(n^5 - n, 5) = 0", "n integer", "n, 5", "n, 4"),
    "l'Hôpital": ("limit((1 - cos(x))/x^2, x -> 0) = 1/2", "", "1/2", "1"),
    "leading terms": ("limit(sqrt(x^2 + x)/x, x -> inf) = 1", "", "= 1", "= 2"),
    "term by term": ("limit((1 + a*x)*exp(-x), x -> inf) = 0", "a >= 0", "-x", "x"),
    "floor": ("limit(floor(c*n)/n, n -> inf) = c", "c > 0", "= c", "= c + 1"),
    "Stirling": ("n! ~ sqrt(2*pi*n)*(n/e)^n", "n integer; n -> inf", "2*pi", "pi"),
    "O": ("log(1 + x) = x + O(x^2)", "x -> 0", "x^2", "x^3"),
    "root of a zero": ("sqrt(sin(x)) ~ sqrt(x)", "x -> 0+", "sin(x)", "2*sin(x)"),
    "o": ("log(n)^2 = o(n)", "n -> inf", "o(n)", "o(log(n))"),
    "Theta": ("sum(k, k = 1..n) = Theta(n^2)", "n integer; n -> inf", "n^2", "n^3"),
    "derivative": ("diff(x*log(x), x, 2) = 1/x", "x > 0", "1/x", "2/x"),
    "improper": ("integral(t*exp(-a*t), t = 0..inf) = 1/a^2", "a > 0", "a^2", "a"),
    "maximum": ("max(x*exp(-x), x > 0) = 1/e", "", "1/e", "1/3"),
    "supremum": ("sup(x/(1 + x), x > 0) = 1", "", "sup", "max"),
    "root": ("solution(exp(x) = 1 + 2*x, x in [1, 2]) > 1.25", "", "[1,", "[0,"),
}


def outcome(statement, conditions=""):
    where = [condition for condition in conditions.split(";") if condition]
    claim = claim_from_text(statement, where, Setting())
    engine = Prover({claim.id: claim}, 60)
    return attempt(engine.problem(claim.id), engine.prepare(claim.id)[0])


@pytest.mark.parametrize("method", METHODS)
def test_a_method(method, monkeypatch):
    statement, conditions, old, new = METHODS[method]
    assert outcome(statement, conditions).certificate is not None
    monkeypatch.setattr(prover, "WORK", 300)
    monkeypatch.setattr(prover, "THOROUGH", 0)
    assert old in statement
    assert outcome(statement.replace(old, new), conditions).certificate is None


def test_a_printed_proof_names_its_derivative_and_ends_in_the_claim():
    lines = outcome("exp(x) >= e*x").lines
    text = proof_text(lines, 200)
    assert "For x >= 1: exp(x) - e*x >= 0" in text
    assert "derivative exp(x) - e >= 0" in text
    assert text.endswith("Hence exp(x) >= e*x. [by 1, 2]")
    assert [step["uses"] for step in proof_data(lines)] == [[], [], [1, 2]]
    assert proof_latex(lines).count(r"\item") == 3


def test_a_numerical_step_names_its_range():
    text = proof_text(outcome("x*sin(5*x) + cos(x) > -0.5", "0 <= x <= 1.5").lines, 200)
    assert "by interval arithmetic over 0 <= x <= 1.5" in text


def test_failed_attempts_leave_no_lines():
    assert len(outcome("exp(x) >= 1 + x + x^2/2", "x >= 0").lines) <= 3


def test_words_stay_words_in_latex():
    assert r"Use a\_b \textbackslash{}input \$" in proof_latex([Line(0, (r"Use a_b \input $",))])


def test_what_stayed_open_is_named():
    found = outcome("exp(x) > 0 and x^2 + sum(1/k^2, k = 1..inf) >= pi^2/6")
    assert "x^2 + sum(1/k^2, k = 1..inf) >= pi^2/6" in found.failed
    assert "exp" not in found.failed
