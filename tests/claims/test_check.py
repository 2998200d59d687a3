import re
from collections import Counter

import pytest

from analytic import check
from tests.claims.statements import PAIRS
from tests.helpers import ROOT

PURE = "lambda = 1 + (gamma-1)/(1+gamma*(exp(1-1/(gamma-1))-1))"


def test_the_test_set_and_its_counts_in_the_docs():
    true, false = Counter(), Counter()
    for right, wrong, conditions in PAIRS:
        where = [condition for condition in conditions.split(";") if condition]
        for statement, counts, forbidden in ((right, true, "refuted"), (wrong, false, "proved")):
            verdict = check(statement, where).verdict
            assert verdict != forbidden, statement
            counts[verdict] += 1
    assert len(PAIRS) >= 50
    assert false["refuted"] >= 0.9 * len(PAIRS)
    page = (ROOT / "docs" / "checking.md").read_text()
    for label, counts in (("true", true), ("false", false)):
        stated = re.search(rf"\| {len(PAIRS)} {label} \|(.*)\|", page)[1].split("|")
        assert [int(cell) for cell in stated] == [
            counts[v] for v in ("proved", "checked", "refuted", "undecided")
        ]


def test_statements_about_the_optimum():
    assert check(PURE, "gamma >= 2", tails=["gamma:0"]).verdict == "checked"
    assert check(f"{PURE} + 10^-25", "gamma >= 2", tails=["gamma:0"]).verdict == "refuted"
    assert check("lambda >= e/(e-1)", n="n", tails=["2:delta"]).counterexample["n"] == "2"
    assert check("sum(f(t), t = 1..10) = F(10) = 1", n=10, tails=["2:0.1"]).accepted
    assert check(
        "risk(2, x) <= 0.31 and alpha(x) <= lambda", "0 < x <= 1", tails=["2:0.31"]
    ).accepted
    assert check("f(t) > 0", "0 < t < 1", tails=["2:0.31"]).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "where", "verdict", "reason"),
    [
        ("sqrt(x^2) = x", ["x >= 0"], "proved", ""),
        ("x/x = 1", [], "undecided", "undefined at x = 0"),
        ("x/x = 1", ["x != 0"], "proved", ""),
        ("x = x", ["x > 1", "x < 0"], "undecided", "contradict"),
        ("y > 0", ["y = exp(x)"], "proved", ""),
        ("y > 1", ["y = exp(x)", "x < 0"], "refuted", ""),
        ("k^2 >= k", ["k integer"], "proved", ""),
        ("k^2 >= k", [], "refuted", ""),
    ],
)
def test_conditions(statement, where, verdict, reason):
    found = check(statement, where)
    assert (found.verdict, reason in found.reason) == (verdict, True)


def test_the_counterexample_is_the_simple_one():
    assert check("exp(x) > 1 + x").counterexample == {"x": "0"}
