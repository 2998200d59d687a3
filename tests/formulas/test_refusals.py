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


@pytest.mark.parametrize(
    ("statement", "where", "meant"),
    [
        ("exp(x) => 1 + x", [], ">="),
        ("x >= 0", ["x => 1"], ">="),
        ("x*y >= 0", ["x, y => 1"], ">="),
        ("x > 1 => x^2 => 1", [], ">="),
        ("for all x => 1: x > 0", [], ">="),
        ("x > 0 for x => 1", [], ">="),
        ("x^2 > = 0", [], ">="),
        ("0 =< x^2", [], "<="),
        ("x >= 0", ["0 < x =< 1"], "<="),
        ("1 <> 2", [], "!="),
        ("1 =/= 2", [], "!="),
    ],
)
def test_a_mistyped_sign_gets_the_right_one(statement, where, meant):
    assert f"did you mean {meant}?" in refusal(statement, where)


def test_an_arrow_between_statements_is_still_read():
    assert check("x > 1 => x > 0").read_as == "x > 1 implies x > 0"
    assert "did you mean" not in refusal("x <=> 1")
    assert "did you mean" not in refusal("x > 1 => 1/2x < 1")


def test_an_excerpt_shows_where_it_is_cut():
    _, shown, caret = refusal("x + " * 20 + "@" + " + x" * 20 + " > 0").split("\n")
    assert (shown[:5], shown[caret.index("^")], shown[-3:]) == ("  ...", "@", "...")
    assert len(shown) <= 80
    assert refusal("x + @ > 0").split("\n")[1] == "  x + @ > 0"
