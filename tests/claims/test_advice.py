"""A statement that lacks a condition is told which, in the form in which to add it."""

from pathlib import Path

import pytest

from analytic import Claim, Setting, check, verify


@pytest.mark.parametrize(
    ("statement", "where", "names"),
    [
        (r"\sum_{i=1}^n \frac{1}{i} \le 1 + \ln n", "n >= 1", "n"),
        ("n! >= x", "n >= 1, x < 1", "n"),
        ("binomial(n, k) >= 1", "1 <= k <= n", "k, n"),
        ("0 < harmonic(m) + 1", "m >= 1", "m"),
        ("1 + 2 + ... + n >= n", "n >= 1", "n"),
        ("(-1)^n <= 1", "n >= 1", "n"),
    ],
)
def test_a_variable_that_must_be_whole_is_named(statement, where, names):
    assert check(statement, where, timeout=1).reason.endswith(f"; add '{names} integer' to where")
    assert check(statement, [where, f"{names} integer"], timeout=2).accepted


@pytest.mark.parametrize(
    ("statement", "where"), [("n!/x != 0", "n integer, n >= 1"), ("(n/2)! > 0", "n in 1..9")]
)
def test_whole_numbers_are_not_proposed_for_another_cause(statement, where):
    assert check(statement, where, timeout=1).reason.endswith("hypothesis that excludes this")


def test_the_remedy_has_the_form_of_the_input(cli):
    def said(*arguments):
        return cli(*arguments, "--timeout", "1")[1]

    assert " --where 'n integer'" in said("check", "0 < 1 <= n!", "--where", "n >= 1")
    Path("paper.tex").write_text("% analytic: where n >= 1\n\\[ n! > 0 \\]")
    assert " '% analytic: where n integer'" in said("verify", "paper.tex")
    claim = Claim("c", "n! > 0", Setting(reals="n", given="n >= 1"))
    assert verify(claim, timeout=1)["c"].reason.endswith("move n to the setting's integers")
