"""A run as one page."""

import re
from collections.abc import Iterator, Sequence

from analytic import __version__
from analytic.claims.meaning import Meaning
from analytic.claims.verdict import Report, Verdict
from analytic.display import manuscripts, outline, verdicts
from analytic.display.document import (
    Badge,
    Block,
    Code,
    Fold,
    Formula,
    Grid,
    Heading,
    Inline,
    Items,
    Line,
    Link,
    Paragraph,
)
from analytic.display.glossary import Glossary
from analytic.display.html import to_html
from analytic.display.markdown import to_markdown
from analytic.display.proofs import proof_items
from analytic.files import PathLike, check_writable, write_text
from analytic.tex.verdict import LinkVerdict
from analytic.verification import is_under

SUFFIXES = (".html", ".md")
_MEANINGS = {
    "proved": "holds for all values that meet the hypotheses; every step was machine-checked",
    "checked": "held on the instances tried, which is evidence and not proof",
    "refuted": "fails at a counterexample, replayed in exact or ball arithmetic",
    "undecided": "none of these; the reason is given",
}


def _anchor(verdict: Verdict) -> str:
    return re.sub(r"[^\w.-]", "-", verdict.id, flags=re.ASCII)


def _listed(parts: Sequence[Inline]) -> list[Inline]:
    return [item for part in parts for item in (", ", part)][1:]


def _remarks(verdict: Verdict) -> Iterator[Block]:
    assert verdict.claim
    claim = verdict.claim
    for label, text in (("Erratum", claim.erratum), ("Slip", claim.slip), ("Note", claim.note)):
        if text:
            yield Paragraph([text], label)
    if isinstance(verdict, LinkVerdict):
        yield from (Paragraph([note], "Note") for note in verdict.notes)
        if verdict.comment:
            guess = ", a guess to compare with your text" * verdict._is_guess
            yield Paragraph([Code(verdict.comment)], f"Comment to add{guess}")


def _section(verdict: Verdict, others: dict[str, Verdict], glossary: Glossary) -> Iterator[Block]:
    yield Heading(3, [f"{verdict.id} ", Badge(verdict.verdict)], _anchor(verdict))
    if (claim := verdict.claim) is None:
        if verdict.read_as:
            yield Paragraph([verdict.read_as], "Statement")
        yield from verdicts.evidence_blocks(verdict)
        return
    if claim.source and not isinstance(verdict, LinkVerdict):
        yield Paragraph([claim.source])
    meaning = Meaning(claim, for_proof=False)
    yield from verdicts.statement_blocks(meaning)
    terms = [meaning.as_written(text) for text in (claim.statement, *claim.setting.given)]
    if words := glossary.links(meaning, terms):
        yield Paragraph(_listed(words), "Defined words")
    yield from verdicts.evidence_blocks(verdict)
    yield from _remarks(verdict)
    if (repair := others.get(f"{verdict.id}.repaired")) is not None:
        yield Paragraph([Link(repair.id, _anchor(repair)), " ", Badge(repair.verdict)], "Repair")
    if verdict.rests_on:
        yield Paragraph(
            _listed([Link(id, _anchor(others[id])) for id in verdict.rests_on]), "Rests on"
        )
    if verdict._steps:
        yield proof_items(verdict._steps, "Steps", folded=True)
    if examples := [(0, [Code(example)]) for example in verdict._examples if example]:
        yield Items("Some of the instances", examples, folded=True)


def _standings(standings: Sequence[outline.Standing], report: Report, linked: bool) -> Grid:
    rows: list[list[Line]] = []
    for each in standings:
        first = next(v for v in verdicts.in_reading_order(report.claims) if is_under(v.id, each.id))
        before, after = each.around
        name = Link(each.id, _anchor(first)) if linked else each.id
        rows.append([[name], [before, Badge(each.verdict), after], [each.words]])
    return Grid(["Result", "Standing", "What it states"], rows)


def _paper(report: Report, *, linked: bool) -> Iterator[Block]:
    from analytic.derivation.step import as_latex
    from analytic.display.closed_forms import closed_forms

    numbered, further = outline.results(report), outline.beyond(report)
    yield Paragraph([f"{outline.conclusion(numbered)} {verdicts.tally(report.claims)}"])
    if surprises := [verdict for verdict in report if not verdict.as_expected]:
        yield _rows(surprises, linked)
    yield Heading(2, ["Closed forms, derived from the model"])
    for form in closed_forms():
        yield Paragraph([f"The {form.words}: {form.value}; solver {form.solver}."], form.name)
        yield Formula(r",\qquad ".join(map(as_latex, (form.formula, *form.notation))))
    yield Heading(2, ["The paper's results"])
    yield _standings(numbered, report, linked)
    if others := outline.other_errata(report):
        names = [Link(v.id, _anchor(v)) if linked else v.id for v in others]
        yield Paragraph(_listed(names), "Also false as printed")
    yield Heading(2, ["Beyond the paper"])
    yield _standings(further, report, linked)
    yield from (Paragraph([text]) for text in outline.footnotes([*numbered, *further]))


def _rows(found: Sequence[Verdict], linked: bool) -> Grid:
    rows: list[list[Line]] = [
        [[Link(v.id, _anchor(v)) if linked else v.id], [Badge(v.verdict)], [verdicts.summary(v)]]
        for v in verdicts.in_reading_order(found)
    ]
    return Grid(["Claim", "Verdict", "Evidence"], rows)


def overview(report: Report, *, linked: bool) -> Iterator[Block]:
    if outline.is_whole_paper(report):
        yield from _paper(report, linked=linked)
        return
    links = manuscripts.links_in(report.claims)
    if len(links) < len(report.claims):
        yield Paragraph([verdicts.tally(report.claims)])
    yield from (Paragraph([line]) for line in manuscripts.tally(links))
    yield _rows(report.claims, linked)


def _report(report: Report) -> Iterator[Block]:
    is_paper = outline.is_whole_paper(report)
    others, glossary = {verdict.id: verdict for verdict in report}, Glossary()

    def sections(found: Sequence[Verdict]) -> list[Block]:
        ordered = verdicts.in_reading_order(found)
        return [block for verdict in ordered for block in _section(verdict, others, glossary)]

    yield Heading(1, [outline.TITLE if is_paper else "Verification report"])
    yield from overview(report, linked=True)
    yield Items("Verdicts", [(0, [Badge(kind), f" {text}"]) for kind, text in _MEANINGS.items()])
    yield Paragraph([f"Made by analytic {__version__}."])
    inner = {verdict.id: verdict for verdict in (outline.inner_lemmas(report) if is_paper else ())}
    yield Heading(2, ["Claims"])
    yield from sections([verdict for verdict in report if verdict.id not in inner])
    if inner:
        yield Heading(2, ["Inner lemmas and smaller claims"])
    for family in dict.fromkeys(id.partition(".")[0] for id in inner):
        members = [verdict for id, verdict in inner.items() if is_under(id, family)]
        yield Fold(f"{family}: {verdicts.counted(members)}", sections(members))
    if glossary.anchors:
        yield Heading(2, ["Defined words"])
    for word in sorted(glossary.anchors, key=lambda word: word.signature.lower()):
        yield Heading(4, [Code(word.signature)], glossary.anchors[word])
        yield Formula(word.latex) if word.latex else Paragraph(["It is computed by a solver."])


def write_page(path: PathLike, title: str, blocks: Iterator[Block]) -> None:
    is_html = check_writable(path, SUFFIXES).suffix.lower() == ".html"
    write_text(path, to_html(title, blocks) if is_html else to_markdown(blocks))


def write_report(report: Report, path: PathLike) -> None:
    write_page(path, "Verification report", _report(report))
