import os
import re
import shutil
import subprocess

import pytest

from analytic import Induction, verify
from analytic.claims import proving
from analytic.claims.proving import Prover
from analytic.claims.sampling import sampled
from analytic.display import screens
from analytic.display.errata import write_errata
from analytic.display.outline import beyond, results
from analytic.kernel.logic import assume
from analytic.tactics import prover
from analytic.tactics.entry import attempt
from analytic.tactics.following import Follower
from analytic.verification import paper_claims
from tests.helpers import ROOT, run

NUMBERED = [
    *(f"theorem-{number}" for number in (1, 2, 7, 8, 19, 21, 25, 26)),
    *(f"lemma-{number}" for number in (3, 4, 5, 6, 10, 11, 12, 13, 14, 15, 17, 22, 23)),
    *("claim-9", "claim-24", "corollary-16", "corollary-18", "corollary-20"),
]
ACCEPTED = [id for id, claim in paper_claims().items() if claim.expect != "refuted"]
whole_run = pytest.mark.xdist_group("whole run")


@pytest.fixture(scope="module")
def report():
    return verify()


@whole_run
def test_every_verdict_is_the_expected_one(report):
    for verdict in report:
        assert verdict.verdict == verdict.expected, verdict
        if verdict.verdict == "refuted":
            assert report[f"{verdict.id}.repaired"].accepted


@whole_run
def test_the_readme_quotes_the_screen(report, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    quoted = re.search(r"```text\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)
    lines = "\n".join(screens.paper(report)).splitlines()
    assert [line for line in quoted[1].splitlines() if line not in lines] == []
    assert len(lines) <= 60


@whole_run
def test_the_numbered_results(report):
    standings = {result.id: result.verdict for result in results(report)}
    assert len(standings) == 26
    assert standings == dict.fromkeys(NUMBERED, "proved")
    assert {result.verdict for result in beyond(report)} == {"proved"}


@whole_run
def test_the_errata_page_is_current(report, tmp_path):
    write_errata(report, tmp_path / "errata.md")
    assert (tmp_path / "errata.md").read_text() == (ROOT / "docs" / "errata.md").read_text()


MEASURE = """<script>document.title = JSON.stringify({
  wide: document.documentElement.scrollWidth > innerWidth,
  fetched: performance.getEntriesByType("resource").length,
  broken: [...document.links].filter(a => !document.getElementById(a.hash.slice(1))).length,
  raw: [...document.querySelectorAll("math")].filter(m => m.textContent.includes("\\\\")).length,
  typeset: document.querySelector("mfrac").getBoundingClientRect().height > 20,
})</script>"""


@whole_run
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
@pytest.mark.parametrize("width", [1200, 500])
def test_the_report_in_a_browser(report, tmp_path, width):
    page = tmp_path / "report.html"
    report.write(page)
    text = page.read_text(encoding="utf-8")
    assert not re.search(r"<script|https?:|src=", text)
    page.write_text(text.replace("</body>", f"{MEASURE}</body>"), encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += [f"--user-data-dir={tmp_path / 'profile'}", f"--window-size={width},900"]
    dom = subprocess.run(
        ["chromium", *flags, "--dump-dom", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=180,
    ).stdout
    found = re.search("<title>(.*)</title>", dom)[1]
    assert found == '{"wide":false,"fetched":0,"broken":0,"raw":0,"typeset":true}'


@pytest.mark.parametrize("id", ACCEPTED)
def test_the_false_twin_is_refuted_and_its_proof_fails(id, monkeypatch):
    twin = paper_claims()[id].false_twin()
    search = sampled(twin, 6)
    assert search.refuted
    # A false step would use up every allowance, so the last and longest tries are left out.
    monkeypatch.setattr(prover, "WORK", 300)
    monkeypatch.setattr(prover, "THOROUGH", 0)
    monkeypatch.setattr(proving, "_outcome", lambda problem, script, _: attempt(problem, script))
    claim = paper_claims()[id]
    inducts = any(isinstance(step, Induction) for step in claim.proof)
    if twin.setting.given == claim.setting.given and not inducts:
        # The same hypotheses give the same intermediate steps, which the whole run proves.
        monkeypatch.setattr(Follower, "_show", lambda _, state, move: assume(move.statement))
    assert Prover({**paper_claims(), twin.id: twin}, 120).attempt(twin.id).failed is not None


def test_one_claim_runs_with_what_it_needs_and_the_same_each_time():
    outputs = [
        run("verify", "theorem-7", "--json", env=os.environ | {"PYTHONHASHSEED": seed}).stdout
        for seed in ("1", "2")
    ]
    assert outputs[0] == outputs[1]
    assert '"cumulative.tail"' in outputs[0]
    assert '"lemma-14"' not in outputs[0]


def test_deep_searches_further():
    plain, deep = (verify("definition-1", deep=deep)["definition-1"] for deep in (False, True))
    assert deep.instances > 10 * plain.instances
