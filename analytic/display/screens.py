"""What `analytic verify` prints: the paper at a glance, results in detail, or a row to a claim."""

from collections.abc import Iterator, Sequence

from analytic.claims.verdict import Report, Verdict
from analytic.display import manuscripts, outline, verdicts
from analytic.display.terminal import grid, width, wrapped
from analytic.files import is_input_name
from analytic.tex.verdict import LinkVerdict
from analytic.verification import is_under, paper_contents


def every_claim(found: Sequence[Verdict]) -> Iterator[str]:
    rows = [[v.id, v.verdict, verdicts.summary(v)] for v in verdicts.in_reading_order(found)]
    yield grid(["claim", "verdict", "evidence"], rows, whole_first=True)
    yield ""
    yield wrapped(verdicts.tally(found))


def _closed_forms() -> Iterator[str]:
    from analytic.derivation.step import as_text
    from analytic.display.closed_forms import closed_forms

    yield "Closed forms, derived from the model"
    for form in closed_forms():
        yield wrapped(f"{form.name} = {as_text(form.formula)}", 2, 6)
        if form.notation:
            yield wrapped(f"with {', '.join(map(as_text, form.notation))}", 6, 6)
        agrees = "" if form.value == form.solver else " THEY DIFFER"
        yield wrapped(f"{form.words}: {form.value}, solver {form.solver}{agrees}", 4, 6)


def _standings(standings: Sequence[outline.Standing]) -> Iterator[str]:
    """In columns where they fit; else the words go beneath."""
    first = max(len(each.id) for each in standings)
    second = max(len(each.words) for each in standings)
    rows = [f"  {s.id:{first}}  {s.words:{second}}  {s.text}" for s in standings]
    in_columns = sum(len(row) > width() for row in rows) <= len(rows) / 3
    for each, row in zip(standings, rows, strict=True):
        if in_columns and len(row) <= width():
            yield row
        else:
            yield wrapped(f"{each.id:{first}}  {each.text}", 2, 6)
            yield wrapped(each.words, 6, 6)


def _surprises(found: Sequence[Verdict]) -> Iterator[str]:
    for verdict in found:
        if not verdict.as_expected:
            yield wrapped(f"{verdict.id} is {verdict.verdict}, {verdicts.summary(verdict)}")


def paper(report: Report) -> Iterator[str]:
    numbered, further = outline.results(report), outline.beyond(report)
    yield wrapped(outline.TITLE)
    yield ""
    yield from _closed_forms()
    yield ""
    yield "The paper's results"
    yield from _standings(numbered)
    if others := outline.other_errata(report):
        yield wrapped(f"Also false as printed: {', '.join(v.id for v in others)}", 2, 6)
    yield ""
    yield "Beyond the paper"
    yield from _standings(further)
    yield ""
    yield from map(wrapped, outline.footnotes([*numbered, *further]))
    yield from _surprises(report.claims)
    yield wrapped("'analytic verify lemma-5' shows one result, and '--all' lists every claim.")
    yield wrapped(outline.conclusion(numbered))
    yield wrapped(verdicts.tally(report.claims))


def _detail(verdict: Verdict) -> Iterator[str]:
    assert verdict.claim
    claim = verdict.claim
    yield wrapped(f"{verdict.id}: {verdict.verdict}" + f" ({claim.source})" * bool(claim.source))
    lines = {"statement": verdict.read_as, "where": "; ".join(verdict.hypotheses)}
    if verdict.counterexample:
        lines["counterexample"] = f"{verdicts.point(verdict)}: {verdict.reason}"
    else:
        lines["evidence"] = verdict.reason
    lines |= {"erratum": claim.erratum, "slip": claim.slip}
    lines["repair" if verdict.id.endswith(".repaired") else "note"] = claim.note
    yield from (wrapped(f"{label}: {text}", 2, 4) for label, text in lines.items() if text)
    yield ""


def chosen(report: Report, ids: Sequence[str]) -> Iterator[str]:
    """The paper's claims under these ids in full. Those that they use are only counted."""
    contents = paper_contents()
    words = contents["RESULTS"] | contents["BEYOND"]
    shown: dict[str, Verdict] = {}
    for id in dict.fromkeys(ids):
        if id in words:
            standing = outline.standing(id, words[id], report)
            yield wrapped(f"{id} ({standing.words}): {standing.text}")
            yield from map(wrapped, outline.footnotes([standing]))
            yield ""
        for verdict in verdicts.in_reading_order(report.claims):
            if is_under(verdict.id, id) and verdict.id not in shown:
                shown[verdict.id] = verdict
                yield from _detail(verdict)
    if used := [verdict for verdict in report if verdict.id not in shown]:
        yield wrapped(f"Used on the way: {verdicts.counted(used)}. '--all' lists them.")
    yield wrapped("'--report FILE.html' also gives the proofs, and defines the words used.")
    yield from _surprises(report.claims)
    yield wrapped(verdicts.tally(report.claims))


def answer(report: Report, targets: Sequence[str], *, everything: bool) -> Iterator[str]:
    if not (everything or any(map(is_input_name, targets))):
        yield from chosen(report, targets) if targets else paper(report)
        return
    if others := [verdict for verdict in report if not isinstance(verdict, LinkVerdict)]:
        yield from every_claim(others)
    if links := manuscripts.links_in(report.claims):
        yield from manuscripts.screen(links)
