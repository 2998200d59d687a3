"""A 'for all' in a condition covers its indices, and leaves the other conditions alone."""

import pytest

from analytic import InputError, Setting, check
from tests.helpers import claim_from_text

EACH = "for all n >= 1: a_n <= c"


def hypotheses(where, statement):
    return sorted(claim_from_text(statement, where, Setting()).setting.given)


@pytest.mark.parametrize("statement", ["a_2 <= 1", "a_2 <= c"])
@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("a_n <= c for all n >= 1, c > 0", [EACH, "c > 0"]),
        ("a_n <= c for all n >= 1; c > 0", [EACH, "c > 0"]),
        ("a_n <= c for all n >= 1 and c > 0", [EACH, "c > 0"]),
        ("a_n <= c for all n >= 1, where c > 0", [EACH, "c > 0"]),
        ("a_n <= c (for all n >= 1, c > 0)", [EACH, "c > 0"]),
        (r"a_n \le c \quad \forall n \ge 1, \quad c > 0, a_0 = 1", [EACH, "c > 0", "a_0 = 1"]),
        ("for all n >= 1, a_n <= c, c > 0", [EACH, "c > 0"]),
        ("a_0 = 0 and a_n <= c for all n >= 1", [EACH, "a_0 = 0"]),
        ("a_n <= c for n >= 1, a_0 = 0", [EACH, "a_0 = 0"]),
        ("a_n <= c for all n, c >= 1", ["for all n: a_n <= c", "c >= 1"]),
        ("a_n <= c for all n in 1..T, T >= 2", ["for all n in 1..T: a_n <= c", "T >= 2"]),
        ("a_n <= c for all n >= 1, b_j > 0 for all j >= 0", [EACH, "for all j >= 0: b_j > 0"]),
        (
            "a_n <= c for all n >= 1, c > 0, b_n > 0 for all n",
            [EACH, "c > 0", "for all n: b_n > 0"],
        ),
        ("a_i <= a_j for all i, j, i < j", ["for all i: for all j such that i < j: a_i <= a_j"]),
        ("a_2 <= x + y for all x > 0, y > 0", ["for all x > 0: for all y > 0: a_2 <= x + y"]),
    ],
)
def test_the_reading(typed, meant, statement):
    assert hypotheses([typed], statement) == hypotheses(meant, statement)


def test_a_variable_of_the_statement_is_fixed():
    meant = hypotheses(["for all h > 0: a <= b + h", "b >= 1"], "a <= b")
    assert hypotheses(["a <= b + h for all h > 0, b >= 1"], "a <= b") == meant


@pytest.mark.parametrize(
    "where", ["for all n, a_n > 0, b_n > 0", "for all n, a_n <= c, c > 0, b_j > 0 for all j"]
)
def test_a_doubtful_reach_is_refused(where):
    with pytest.raises(InputError, match="put a colon"):
        check("a_2 > 0", where)


def test_a_parameter_is_not_swallowed():
    where = r"T \in \mathbb{N}, 0 \le x_t \le M for all t \in [T], M \ge 1"
    false = check(r"\sum_{t=1}^T x_t \le T", where)
    assert false.verdict == "refuted" and "M is read as fixed" in false.notes[0]


def test_a_recurrence_for_one_index_is_pointed_out_and_the_remedy_works():
    statement, step = "x_j = 2^j*c", "j >= 0, x_0 = c, x_{j+1} = 2*x_j"
    assert "add 'for all j'" in check(statement, step).notes[0]
    assert check(statement, f"{step} for all j >= 0").verdict == "proved"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("for all n, k <= n/2", "for all n: for all k <= n/2"),
        ("for all n, k in [0, n]", "for all n: for all k in [0, n]"),
        ("for all n, k < n + k", "for all n, k, n < n + k, k < n + k"),
    ],
)
def test_a_name_is_not_bounded_by_itself(typed, meant):
    said = "{}: f(k) <= f(n)".format
    assert hypotheses(["f function", said(typed)], "f(0) = 1") == hypotheses(
        ["f function", said(meant)], "f(0) = 1"
    )


def test_a_name_that_is_bound_twice_is_refused():
    with pytest.raises(InputError, match="i is bound twice"):
        check("a_1 <= a_2", "for all i >= 1: for all j, i < j: a_i <= a_j")


def test_a_bound_after_the_index_is_on_the_statement_too():
    each = "for all n such that n >= 0 and n <= T: a_n <= 1"
    meant = hypotheses([each, "n >= 0", "n <= T"], "a_n <= 2")
    assert hypotheses(["a_n <= 1 for all n, n >= 0, n <= T"], "a_n <= 2") == meant


def test_a_for_all_that_covers_nothing_is_pointed_out():
    assert "covers nothing" in check("n + 1 > n", "for all n").notes[0]
