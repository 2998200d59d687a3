"""A refusal names the real fault, and shows where it is."""

import pytest

from analytic import InputError, check


def refusal(statement, where=()):
    with pytest.raises(InputError) as caught:
        check(statement, where)
    return str(caught.value)


@pytest.mark.parametrize(
    "marked",
    [
        "exp@(x >= 1 + x",
        "ln@(1 + exp(x) >= x",
        "max@(x, y >= x",
        "sum@(k, k = 1..n = n*(n + 1)/2",
        "integral@(t, t = 0..1 <= 1",
        "x in @[0, 1 implies x >= 0",
        "sqrt@(x >= 0 for x in [0, 1)",
        r"\sqrt@{x \ge 0",
        r"\frac{x}{@(1 + x} \le 1",
        r"\ln\left@(1 + x \le x",
    ],
)
def test_an_open_bracket_is_pointed_at(marked):
    cause, _, caret = refusal(marked.replace("@", "")).split("\n")
    assert cause == "this bracket is never closed: close it"
    assert caret.index("^") - 2 == marked.index("@")


@pytest.mark.parametrize("statement", ["exp(x >= 1) > 0", "exp(x in [0, 1)) > 0"])
def test_a_closed_bracket_keeps_its_own_fault(statement):
    assert "a number is needed" in refusal(statement)
