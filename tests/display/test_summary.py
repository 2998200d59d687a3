"""The summary of the paper, on made-up verdicts. The real run is in test_paper.py."""

import re

import pytest

from analytic import evaluate
from analytic.claims.verdict import Report, Verdict
from analytic.display import outline, screens
from analytic.display.closed_forms import closed_forms
from analytic.formulas.text import to_text
from analytic.verification import paper_claims, paper_contents
from tests.helpers import ROOT


def report(changes=None):
    def verdict(claim):
        found = (changes or {}).get(claim.id, claim.expect)
        return Verdict(claim.id, found, "why", claim.statement, expected=claim.expect, claim=claim)

    return Report([verdict(claim) for claim in paper_claims().values()])


def screen(found, columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    return "\n".join(screens.paper(found)).splitlines()


@pytest.mark.parametrize(("columns", "most"), [(100, 60), (60, 110)])
def test_it_fits(monkeypatch, columns, most):
    lines = screen(report(), columns, monkeypatch)
    assert len(lines) <= most
    assert all(len(line) <= columns and line.isascii() for line in lines)
    assert {line.split()[0] for line in lines if line} >= paper_contents()["RESULTS"].keys()


@pytest.mark.parametrize(
    ("id", "changes", "text"),
    [
        ("lemma-4", {}, "proved"),
        ("lemma-4", {"lemma-4.risk": "checked"}, "checked"),
        ("lemma-4", {"lemma-4.risk": "refuted"}, "refuted"),
        ("lemma-5", {}, "false (edge case); repair proved"),
        ("lemma-5", {"lemma-5.repaired": "undecided"}, "false (edge case); repair undecided"),
        ("lemma-5", {"lemma-5.repaired": "refuted"}, "refuted"),
        ("lemma-23", {}, "proved"),
    ],
)
def test_a_result_stands_as_its_weakest_clause(id, changes, text):
    assert outline.standing(id, "", report(changes)).text == text


def test_a_lost_proof_of_an_inner_lemma_is_named(monkeypatch):
    lines = screen(report({"cumulative.window": "checked"}), 100, monkeypatch)
    assert any(line.startswith("cumulative.window is checked, EXPECTED proved") for line in lines)
    assert lines[-1].endswith("1 not as expected.")


def test_an_assumption_is_named(monkeypatch):
    monkeypatch.setitem(paper_contents(), "ASSUMED", {"lemma-4": "pigs fly"})
    lines = screen(report(), 100, monkeypatch)
    assert "* assumes that pigs fly." in lines
    assert [line.split()[0] for line in lines if line.endswith("*")] == ["lemma-4"]


def test_each_closed_form_has_the_solvers_digits():
    assert [form.value for form in closed_forms()] == [form.solver for form in closed_forms()]
    assert [form.value[:6] for form in closed_forms()] == ["1.5819", "1.6788", "0.6771"]


def test_each_closed_form_as_shown_has_its_value():
    ratio = evaluate("optimal-ratio", gamma=2, delta="0.31")
    values = {"gamma": "3", "delta": "0.31", "lambda": str(ratio)}

    def value(term):
        return str(evaluate(to_text(term), **{letter: values[letter] for letter in term.free}))

    for form in closed_forms():
        for letter, formula in (term.args for term in reversed(form.notation)):
            values[letter.data] = value(formula)
        assert float(value(form.formula)) == pytest.approx(float(form.value), rel=1e-12)


def test_one_result_is_shown_and_what_it_uses_is_counted():
    text = "\n".join(screens.chosen(report(), ["lemma-15"]))
    assert all(word in text for word in ("statement:", "erratum:", "lemma-15.repaired: proved"))
    assert "cumulative.window" not in text


def test_the_page_folds_inner_lemmas(tmp_path):
    report().write(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    fold = page.index("<details><summary>cumulative:")
    assert page.index("0.6771") < page.index('id="lemma-15"') < fold
    assert fold < page.index('id="cumulative.window"')


def test_a_scope_is_explained_where_it_is_named(monkeypatch):
    words = "'within its scope': it fails only"
    assert any(line.startswith(words) for line in screen(report(), 100, monkeypatch))
    assert words in "\n".join(screens.chosen(report(), ["lemma-15"]))
    assert words not in "\n".join(screens.chosen(report(), ["lemma-5"]))


def test_the_readmes_example_of_a_false_result_is_one():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    id = re.search(r"`analytic verify (\S+)` shows one such result", readme)[1]
    assert outline.standing(id, "", report()).is_false_as_printed
