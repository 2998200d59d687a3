"""The search alone, with no prover: it refutes the false statement, and not its true neighbour."""

from itertools import islice
from random import Random

import pytest

from analytic import Claim, Setting, check
from analytic.claims.sampling import sampled
from analytic.evidence.instances import Sampler
from analytic.evidence.problem import Problem
from analytic.evidence.trial import Trial
from analytic.formulas.terms import TRUE
from tests.helpers import claim_from_text

WHOLE = "n integer; n >= 1"
RECURSIVE = f"a sequence; {WHOLE}; for all k in 1..inf: "


def searched(statement, where, *, dig):
    search = sampled(claim_from_text(statement, where.split("; ") if where else [], Setting()))
    if dig:
        search.dig()
    return search


def neighbours(*rows):
    """A row is a statement and conditions with a {} in them, then a false and a true fill."""

    def test(statement, where, false, true):
        assert searched(statement.format(false), where.format(false), dig=True).refuted
        search = searched(statement.format(true), where.format(true), dig=False)
        assert search.evidence.held and not search.refuted

    return pytest.mark.parametrize(("statement", "where", "false", "true"), rows)(test)


test_a_failure_at_a_critical_point = neighbours(
    ("x^x > {}", "x > 0", "0.69220062756", "0.69220062755"),
    ("1 - {}*exp(-10^8*(x - 0.7312)^2) > 0", "0 <= x <= 1", "2", "0.9"),
    ("a*b*c <= {}", "a + b + c = 1; a > 0; b > 0; c > 0", "0.037037", "0.037038"),
    ("a + 2*b + 3*c <= {}", "a^2 + b^2 + c^2 = 1", "3.7416", "3.7417"),
    ("integral(sin(t)/t, t = 0..x) < {}", "0 < x < 9", "1.85193", "1.85194"),
)
test_a_failure_far_out = neighbours(
    ("1 + n*x <= (1 + x)^n", "x > {}; " + WHOLE, "-2.01", "-2"),
    ("sum(1/k, k = 1..n) >= ln(n) + {}", WHOLE, "0.57722", "0.57721"),
    ("sum(1/(n + k), k = 1..n) < {}", WHOLE, "0.693147", "0.693148"),
    ("product(1 + 1/k^2, k = 1..n) < {}", WHOLE, "3.676077", "3.676078"),
    ("binomial(2n, n) <= 4^n/sqrt({}*n)", WHOLE, "3.1416", "3.1415"),
    ("ln(ln(ln(x))) < 2", "30 < x{}", "", " < 10^700"),
)
test_a_strict_comparison_at_a_tight_point = neighbours(
    ("exp(x) {} 3*x + 3 - 3*ln(3)", "", ">", ">="),
    ("x + 3/x {} 2*sqrt(3)", "x > 0", ">", ">="),
    ("(x^2 - x - 1)^2 {} 0", "x > 0", ">", ">="),
    ("sin(x) {} -1", "x > 0", ">", ">="),
)
test_an_equation_as_a_hypothesis = neighbours(
    ("1.25 < x < {}", "x > 0; exp(x) = 1 + 2x", "1.256", "1.26"),
    ("x < {}", "x*exp(x) = y; 0 < y < 1", "0.567", "0.568"),
    ("y < {}", "y = exp(x); 0 < x < 1", "2.718", "2.719"),
)
test_infinite_ranges_and_limits = neighbours(
    ("max(1/k^2, k = 2..inf) = {}", "", "1/2", "1/4"),
    ("product(1/2^k, k = 1..inf) = {}", "", "1/(2*ln(2))", "0"),
    ("limit(if(x > 0, 0.001 + x^(1/50), 0), x -> 0+) = {}", "", "0", "0.001"),
    ("limit((1 + a/n)^n, n -> inf) = {}", "0 < a < 9", "1 + a", "exp(a)"),
    ("sum(1/k, k = 1..inf) {} inf", "", "<", "="),
)
test_derivatives_extremes_and_roots = neighbours(
    ("diff(ln(1 + exp(x)), x, 2) <= {}", "", "0.2499", "0.25"),
    ("inf(r/ln(r), r > 1) = {}", "", "2.718281828459045", "e"),
    ("max(x*exp(-a*x), x > 0) <= 1/({}*a)", "1 < a < 9", "2.72", "2.71"),
    ("solution(x*exp(x) = a, x > 0) <= {}*ln(1 + a)", "0 < a < 9", "0.999", "1"),
    ("for all real x: x^2 - a*x + 1 > 0", "0 < a {} 2", "<=", "<"),
)
test_orders_of_growth = neighbours(
    ("harmonic(n) = ln(n) + {}(1)", "n -> inf", "o", "O"),
    ("(1 + 1/n)^n = e + O(1/n^{})", "n -> inf", "1.001", "1"),
    ("n! ~ {}*sqrt(n)*(n/e)^n", "n -> inf", "2.5066", "sqrt(2*pi)"),
    ("n*ln(n) = {}(n)", "n -> inf", "Theta", "Omega"),
    ("n^sqrt(2) = O(n^{})", "n -> inf", "1.414", "1.415"),
    ("n^a = O(n^2)", "n -> inf; 0 < a < {}", "2.001", "2"),
    ("sum(2^k, k = 0..n) ~ {}*2^n", "n -> inf", "1", "2"),
    ("sum(1/(n + k), k = 1..n) = ln(2) + O(1/n^{})", "n -> inf", "2", "1"),
    ("sum((n - k)/n^2, k = 1..n) ~ {}", "n -> inf", "1", "1/2"),
    ("sin(x) = x + O(x^{})", "x -> 0", "4", "3"),
)
test_sequences_and_functions = neighbours(
    ("sum(a(k), k = 1..n)^2 <= {}*sum(a(k)^2, k = 1..n)", "a sequence; " + WHOLE, "3", "n"),
    ("sum(a(k)^2/5^k, k = 1..inf) {} a(1)^2/5", "a sequence", "<=", ">="),
    ("f(x) {} f(y)", "f increasing; x < y", "<", "<="),
    ("sum(f(k), k = 1..n) {} integral(f(t), t = 0..n)", "f increasing; " + WHOLE, "<=", ">="),
)
test_recurrences = neighbours(
    ("a_n <= {}^(n + 1)", "a_0 = 1; a_{{k+1}} = 2*a_k + 1; " + WHOLE, "1.99", "2"),
    ("a(n) <= {}", f"{RECURSIVE}a(k + 1) = a(k)/2 + 1/a(k); a(1) = 1", "1.49", "1.5"),
    ("a(n) <= {}^n", f"{RECURSIVE}a(k + 1) = a(k) + a(k - 1); a(0) = 0; a(1) = 1", "1.6", "1.62"),
    ("a(n) <= n*(n + {})/2", f"{RECURSIVE}a(k) <= a(k - 1) + k; a(0) = 0", "0.99", "1"),
)


@pytest.mark.parametrize("rule", ["1/(a(k) - 1/2)", "sqrt(a(k) - 1/100)", "a(k)/(k - 500)"])
def test_a_recurrence_that_may_break_down_is_not_taken_as_met(rule):
    search = searched("a(1) < 0", f"{RECURSIVE}a(k + 1) = {rule}; a(1) = 1", dig=False)
    assert not search.refuted


@pytest.mark.parametrize(
    "where",
    [
        "sin(x) = 1; 0 < x < 3",
        "x^2 + y^2 + z^2 = 14; x^3 + y^3 + z^3 = 36; x^4 + y^4 + z^4 = 98",
        "x*ln(x) = n; n integer; n >= 10^6",
        "x + y + z + u + v + w = 1/100; x, y, z, u, v, w > 0",
    ],
)
def test_a_thin_region_has_an_instance(where):
    assert searched("x > 0", where, dig=False).evidence.is_met


@pytest.mark.parametrize("statement", ["-n = Theta(n)", "-n^2 = Omega(n)"])
def test_growth_that_holds_in_absolute_value_is_not_refuted(statement):
    assert not searched(statement, "n -> inf", dig=True).refuted


def test_a_counterexample_is_made_short():
    search = searched("x^2 >= x", "x > 0; x < 1/997", dig=True)
    search.simplify()
    assert str(search.evidence.first["failed"][0]["x"]) in ("1/1000", "1/1994")


test_a_recurrence_that_starts_at_zero = neighbours(
    ("a(n) <= {}", RECURSIVE + "a(k + 1) = sqrt(2 + a(k)); a(1) = 0", "1.9", "2"),
    ("a(n) <= {}", RECURSIVE + "a(k + 1) = 1/(1 + a(k)); a(1) = 0", "0.9", "1"),
)


@pytest.mark.parametrize("rule", ["1/a(k)", "sqrt(a(k) - 1)", "log(1 + a(k)) + 1/a(k)"])
def test_a_recurrence_that_loses_its_value_gives_no_counterexample(rule):
    where = f"{RECURSIVE}a(k + 1) = {rule}; a(1) = 0"
    assert check("a(1) = 1", where, timeout=1).verdict == "undecided"


def test_a_hypothesis_is_recalled_only_for_the_same_values():
    rows = [([1, 2], 2), ([1, 2], 1), ([2, 1], 1), ([1, 2, 3], 3), ([1, 2], 3), ([3], 3)]
    setting = Setting(
        integers="n k",
        sequences="a",
        given=["sum(a(t), t = 1..n) = 3"],
        instances=lambda _: ({"a": a, "n": n, "k": k} for k in (0, 1) for a, n in rows),
    )
    search = sampled(Claim("recalled", "k + n > 0", setting))
    assert search.evidence.counts == {"held": 6, "excluded": 6}


def test_a_search_without_variables_survives_a_dead_end():
    trial = Trial(Problem("none", {}, [], TRUE))
    assert not any(islice(Sampler(trial, Random(0)).instances(), 500))
