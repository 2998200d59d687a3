"""From a .tex file to verdicts, on the command line, in Python and in pytest."""

import json
from pathlib import Path

import pytest

from analytic import InputError, verify
from analytic.claims.sandbox import GaveUp, Sandbox
from analytic.testing import assert_verified, load_claims
from analytic.tex import manuscript
from tests.helpers import DATA

FIXTURE = DATA / "comments_v1.tex"


@pytest.fixture
def run(cli):
    def call(source, *options, name="paper.tex"):
        Path(name).write_text(source, encoding="utf-8")
        return cli("verify", name, *options)

    return call


def test_version_1_of_the_comments():
    report = verify(FIXTURE)
    assert [(link.line, link.marked, link.verdict) for link in report] == [
        (9, True, "proved"),
        (10, False, "undecided"),
        (15, True, "proved"),
        (16, True, "refuted"),
        (20, True, "refuted"),
        (24, True, "proved"),
        (30, True, "proved"),
        (34, True, "proved"),
        (37, False, "proved"),
    ]
    assert int(report[f"{FIXTURE}:16"].counterexample["n"]) >= 1
    assert not report.as_expected


def test_the_wrong_link_is_named_by_its_file_and_line(run):
    Path("part.tex").write_text("% analytic: where x > 1\n\\[ 1 < x\n > x^2\n > 0 \\]")
    status, output, _ = run(r"\input{part}")
    assert status == 1
    assert "part.tex:3: refuted" in output
    assert output.endswith("3 marked links: 2 proved, 1 refuted.\nWrong: part.tex:3.\n")


def test_unmarked_displays_are_never_refuted(run):
    source = "\\[ \\ln(x^2) = 2 \\ln(x) \\]\n\\[ 1 + 1 = 3 \\]\n\\[ \\nabla = \\]\n\\[ x < 1 \\]"
    status, output, _ = run(source)
    assert (status, "refuted" in output) == (0, False)
    assert "paper.tex:3: not read" in output
    claims = json.loads(run(source, "--json")[1])["claims"]
    assert [(c["line"], c["verdict"]) for c in claims] == [(n, "undecided") for n in (1, 2, 3, 4)]
    assert float(claims[3]["counterexample"]["x"]) >= 1
    assert run(f"{claims[0]['comment']}\n{source}")[0] == 0
    assert run(f"{claims[1]['comment']}\n\\[ 1 + 1 = 3 \\]")[0] == 1


def test_a_display_in_rows_with_macros_and_remarks(run):
    status, output, _ = run(
        r"""\newcommand{\N}{\mathbb{N}} \def\sq#1{\left(#1\right)^2}
        % analytic: where n \in \N; n \ge 1
        \begin{align}
          \sq{n + 1} &= n^2 + 2n + 1 \label{open} \\ % a remark
            &\le 3n^2 && \text{(as $n$ is whole)} \\
            &< 4n^2 \,.
        \end{align}"""
    )
    assert status == 1
    assert output.endswith("3 marked links: 2 proved, 1 refuted.\nWrong: paper.tex:5.\n")


def test_a_convention_that_decides_the_verdict_is_noted(run):
    source = "% analytic: check\n\\[ \\log 8 = 3 \\]"
    assert "note: log is read as" in run(source)[1]
    assert "base 2" in json.loads(run(source, "--json")[1])["claims"][0]["notes"][0]


def test_a_limit_is_proposed_for_growth_in_n(run):
    assert "note: this is read as n -> inf" in run(r"\[ (n + 1)^2 = n^2 + O(n) \]")[1]
    output = run(r"\[ (n + k)^2 = n^2 + O(n) \]")[1]
    assert " with: % analytic: where n integer; n >= 1; k integer; k >= 1; n -> inf" in output
    assert " with: %" not in run(r"\[ (n + 1)^2 = n^2 + O(1) \]")[1]


def test_a_marked_display_that_cannot_be_read_does_not_pass(run):
    status, output, _ = run("% analytic: check\n\\[ \\nabla = \\]")
    assert (status, "% analytic: skip" in output) == (3, True)
    with pytest.raises(InputError, match=r"paper\.tex:2"):
        load_claims("paper.tex")


def test_a_bad_comment_is_an_error_at_its_line(run):
    status, _, errors = run("\n% analytic: where x >\n\\[ x = x \\]")
    assert (status, errors.startswith("error: paper.tex:2: in this comment")) == (2, True)


def test_a_display_that_stalls_spoils_no_other(run, monkeypatch):
    call = Sandbox.call

    def stalling(self, function, *args, seconds):
        if function.endswith(":judge") and args[0].claim.source.endswith(":1"):
            self.stop()
            raise GaveUp("it passed its time limit")
        return call(self, function, *args, seconds=seconds)

    monkeypatch.setattr(Sandbox, "call", stalling)
    status, output, _ = run("\\[ 1 < 2 \\]\n\\[ 2 < 3 \\]")
    assert status == 0
    assert all(text in output for text in (":1: undecided", "time limit", ":2: proved"))


def test_the_marked_are_judged_when_the_time_for_the_others_is_up(run, monkeypatch):
    monkeypatch.setattr(manuscript, "UNMARKED_SECONDS", 0)
    status, output, _ = run("\\[ 1 < 2 \\]\n% analytic: check\n\\[ 3 < 2 \\]")
    assert (status, "not tried" in output) == (1, True)


def test_the_authors_text_stays_text(run):
    source = "\\[ \\text{<img src=x>} = \\]\n\\[ \x1b[2J = 1 \\]\n\\[ x > 0 \\]"
    _, output, _ = run(source, "--report", "r.html", "--errata", "e.md", name="<b>.tex")
    assert "\x1b" not in output
    page = Path("r.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;.tex:3" in page
    assert "% analytic: where x &gt; 0" in page
    assert not any(tag in page for tag in ("<img", "<b>.tex"))


def test_in_pytest():
    claims = load_claims(FIXTURE)
    assert len(claims) == 7
    assert_verified(claims[0])
    with pytest.raises(AssertionError, match="tex-16 is refuted"):
        assert_verified(claims[2])


def test_a_missing_file_and_a_file_of_another_kind(cli):
    Path("paper.pdf").write_text("")
    assert "no such file" in cli("verify", "paper.tex")[2]
    Path("notes.tex").write_text("")
    assert "add .tex" in cli("verify", "notes")[2]
    assert "name a .tex" in cli("verify", "paper.pdf")[2]


def test_a_link_with_no_meaning_yet_does_not_stop_the_report(run):
    assert run(r"\[ x^2 = O(y) \]", "--report", "r.md")[0] == 0
    assert "what tends where" in Path("r.md").read_text(encoding="utf-8")


def test_a_comment_that_marks_nothing_is_named_and_stops_no_check(run):
    source = "% analytic: check\n\\[ 1 < 2 \\]\n% analytic: where x > 0\n$x > 0$"
    status, output, _ = run(source, "--report", "r.md")
    assert status == 3
    assert "paper.tex:3: not checked: this comment marks no display" in output
    assert output.endswith("1 marked link: 1 proved.\nNot checked: paper.tex:3.\n")
    assert "Not checked" in Path("r.md").read_text(encoding="utf-8")
    assert not json.loads(run(source, "--json")[1])["as_expected"]
    with pytest.raises(InputError, match=r"paper\.tex:3"):
        load_claims("paper.tex")


def test_a_proof_does_not_pass_for_its_inline_lemma(run):
    lemma, proof = "\\begin{lemma} $1 > 2$ \\end{lemma}\n", r"\begin{proof}\[ 1 < 2 \]\end{proof}"
    status, output, _ = run(f"% analytic: check\n{lemma}{proof}")
    assert (status, "paper.tex:2: not checked: this statement" in output) == (3, True)
    assert run(f"{lemma}% analytic: check\n{proof}")[0] == 0


def test_a_quotation_that_is_cut_says_so(run):
    assert run(r"\[ \Pr[X > " + "a + " * 20 + r"b] \le 1 \]")[1].count("...')") == 1


def test_a_run_that_passes_with_open_links_says_why(run, cli):
    status, output, _ = run(r"\[ x < 1 \]")
    assert (status, "leave the exit status alone" in output) == (0, True)
    assert "exit status" not in run(r"\[ 0 < 1 \]")[1]
    assert all("unmarked" in cli(*command, "--help")[1] for command in ([], ["verify"]))


def test_a_display_gets_one_comment_as_a_guess(run):
    source = "\\[ 0 < x\n < x + y\n < 2 \\]\n\\[ z < z^3\n < 0 \\]\n\\[ u < u\n < u - v^2 \\]"
    output = run(source, "--report", "r.md")[1]
    assert [line.strip() for line in output.splitlines() if ": % analytic" in line] == [
        "its 3 undecided links proved with: % analytic: where 0 < x < 1; 0 < y < 1",
        "1 of its 2 undecided links proved with: % analytic: where z > 1",
        "to judge this display, add: % analytic: where <conditions on u, v>",
    ]
    assert output.count("to compare with your text") == 2
    assert output.count("not shown to hold") == 1
    assert "a guess to compare" in Path("r.md").read_text(encoding="utf-8")
    comments = [link["comment"] for link in json.loads(run(source, "--json")[1])["claims"]]
    assert [comments.count(comment) for comment in dict.fromkeys(comments)] == [3, 2, 2]


def test_pytest_reads_the_natural_numbers_as_the_command_does(run):
    mark = "% analytic: where n \\in \\mathbb{N}\n"
    output = run(f"{mark}\\[ 1/n \\le 1 \\]\n{mark}\\[ n > 0 \\]")[1]
    assert ("paper.tex:2: proved" in output, "paper.tex:4: refuted" in output) == (True, True)
    undefined_at_zero, false_at_zero = load_claims("paper.tex")
    assert_verified(undefined_at_zero)
    with pytest.raises(AssertionError, match="is refuted"):
        assert_verified(false_at_zero)
