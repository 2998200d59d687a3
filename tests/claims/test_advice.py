"""A statement that lacks a condition is told which, in the form in which to add it."""

from pathlib import Path

import pytest

from analytic import Claim, InputError, Setting, check, evaluate, verify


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


@pytest.mark.parametrize(
    ("statement", "where", "condition"),
    [
        ("1 + 2 + ... + n = n(n+1)/2", [], "n integer, n >= 1"),
        ("sum(1, i = 0..n - 1) = n", ["n integer"], "n - 1 >= 0"),
        ("sum(1, i = m..9) = 10 - m", ["m integer"], "m <= 9"),
        ("product(2, i = 1..n) = 2^n", ["n integer"], "n >= 1"),
    ],
)
def test_an_empty_range_at_the_counterexample_is_noted(statement, where, condition):
    (note,) = check(statement, where).notes
    assert ("is empty there" in note, f"add '{condition}' to" in note) == (True, True)
    assert check(statement, [*where, condition], timeout=2).accepted


@pytest.mark.parametrize(
    ("statement", "where", "meant"),
    [
        ("exp(x) <= 1 + 2x", ["0 <= X <= 1"], "x"),
        ("x/x = 1", ["t > 0"], "x"),
        ("epsilon + y^2 > 0", ["eps > 0"], "epsilon"),
        ("x > y", ["y > t", "t > 0"], None),
        ("0 < X < x", ["X > 0"], None),
        ("x^2 > 0 < X", ["X > 0"], None),
        ("x > 0", [], None),
        ("sum(i, i = 1..n) = n^2", ["n integer, n >= 1"], None),
    ],
)
def test_a_condition_on_another_name_is_noted(statement, where, meant):
    notes = check(statement, where, timeout=1).notes
    assert [note.rpartition(": ")[2] for note in notes] == [f"did you mean {meant}?"] * bool(meant)


def test_a_variable_that_only_the_prose_limits_is_noted(tmp_path):
    path = tmp_path / "paper.tex"
    path.write_text("% analytic: where k > 1; t > 0\nLet $c > k$. \\[ 2 < k < c \\] \\[ c > 0 \\]")
    limited, loose, unmarked = verify(path)
    assert (limited.notes, unmarked.notes) == ((), ())
    assert loose.notes[0].startswith("c has no condition, and the prose is not read")


def test_a_negative_index_is_pointed_out():
    statement, where = "T_n <= 2^n - 1", "T_0 = 0, T_{n+1} <= 2*T_n + 1 for all n >= 0"
    assert check(statement, where).notes[0].endswith("add 'n >= 0' to where")
    assert check(statement, [where, "n >= 0"]).verdict == "proved"


@pytest.mark.parametrize("word", ["wehre", "were", "wher"])
def test_a_mistyped_word_in_a_comment_is_named(cli, word):
    Path("paper.tex").write_text(f"% analytic: {word} n >= 1\n\\[ n > 0 \\]")
    assert "did you mean where?" in cli("verify", "paper.tex")[2]


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("H_n = O(1)", "n -> inf"),
        ("H_n = o(log(n))", "n -> inf; H_n > 0"),
        ("c_t = O(1)", "t -> 0+"),
    ],
)
def test_a_subscripted_name_is_no_constant_while_its_index_tends(statement, where):
    with pytest.raises(InputError, match="would be read as fixed while"):
        check(statement, where)


def test_the_remedy_for_a_subscripted_name_works():
    assert check("H_n = O(1)", "n -> inf; H_n := harmonic(n)").verdict == "refuted"
    assert check("c_0 = O(1)", "n -> inf").verdict == "proved"


def test_sets_and_recurrences_are_refused_by_name():
    with pytest.raises(InputError, match="joins sets"):
        check(r"f(S \cup T) \le f(S) + f(T)", "f function")
    with pytest.raises(InputError, match="Only check takes functions"):
        evaluate("1", **{"t_{i+1}": "2"})
