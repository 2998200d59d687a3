"""How each result of the paper stands, worked out from the verdicts on its clauses."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytic.claims.claim import VERDICTS
from analytic.claims.verdict import Report, Verdict
from analytic.verification import is_under, paper_claims, paper_contents

TITLE = "Controlling Tail Risk in Online Ski-Rental (arXiv:2308.05067v1)"
_WORST_FIRST = ("refuted", "undecided", "checked", "proved")
_OUT_OF_SCOPE = "out of scope"
_IN_SCOPE = "within its scope"


@dataclass(frozen=True)
class Standing:
    """`verdict` is that of the weakest clause, a refuted one being replaced by its repair.

    `fault` is the kind of its erratum, if it has one. `assumed` is what it rests on unproved.
    """

    id: str
    words: str
    verdict: str
    fault: str = ""
    assumed: str = ""

    @property
    def around(self) -> tuple[str, str]:
        """The words before and after the verdict."""
        star = "*" * bool(self.assumed)
        if self.fault == _OUT_OF_SCOPE and self.verdict != "refuted":
            return "", f" {_IN_SCOPE}{star}"
        if self.fault and self.verdict != "refuted":
            return f"false ({self.fault}); repair ", star
        return "", star

    @property
    def text(self) -> str:
        return self.verdict.join(self.around)

    @property
    def is_false_as_printed(self) -> bool:
        return self.verdict == "refuted" or self.fault not in ("", _OUT_OF_SCOPE)


def is_whole_paper(report: Report) -> bool:
    ids = {verdict.id for verdict in report}
    return ids >= paper_contents()["RESULTS"].keys() and ids == paper_claims().keys()


def standing(id: str, words: str, report: Report) -> Standing:
    contents = paper_contents()
    clauses = {v.id: v for v in report if is_under(v.id, id) and v.id not in contents["ASIDES"]}
    repaired = [
        v for v in clauses.values() if v.verdict == "refuted" and f"{v.id}.repaired" in clauses
    ]
    left = {v.verdict for v in clauses.values() if v.id not in {each.id for each in repaired}}
    faults = [
        contents["WHY_FALSE"].get(v.id) or contents["WHY_FALSE"].get(id, "as printed")
        for v in repaired
        if v.id == id or (v.claim and v.claim.erratum)
    ]
    return Standing(
        id,
        words,
        next((verdict for verdict in _WORST_FIRST if verdict in left), "undecided"),
        min(faults, key=lambda fault: fault == _OUT_OF_SCOPE, default=""),
        contents["ASSUMED"].get(id, ""),
    )


def results(report: Report) -> list[Standing]:
    return [standing(id, words, report) for id, words in paper_contents()["RESULTS"].items()]


def beyond(report: Report) -> list[Standing]:
    return [standing(id, words, report) for id, words in paper_contents()["BEYOND"].items()]


def other_errata(report: Report) -> list[Verdict]:
    """What is false as printed in the paper's text, outside its numbered results."""
    numbered = paper_contents()["RESULTS"]
    errata = (v for v in report if v.verdict == "refuted" and v.claim and v.claim.erratum)
    return [v for v in errata if not any(is_under(v.id, id) for id in numbered)]


def inner_lemmas(report: Report) -> list[Verdict]:
    """The claims that are neither a result, nor an erratum, nor a part of one."""
    contents = paper_contents()
    heads = [*contents["RESULTS"], *contents["BEYOND"], *(v.id for v in other_errata(report))]
    return [v for v in report if not any(is_under(v.id, id) for id in heads)]


def footnotes(standings: Sequence[Standing]) -> Iterator[str]:
    if any(_IN_SCOPE in each.text for each in standings):
        yield f"'{_IN_SCOPE}': it fails only in cases that the paper sets aside, such as a small n."
    if texts := dict.fromkeys(each.assumed for each in standings if each.assumed):
        yield f"* assumes that {', or that '.join(texts)}."


def conclusion(standings: Sequence[Standing]) -> str:
    def counted(group: Sequence[Standing]) -> str:
        counts = Counter(each.verdict for each in group)
        return ", ".join(f"{counts[kind]} {kind}" for kind in VERDICTS if counts[kind])

    mended = [s for s in standings if s.is_false_as_printed and s.verdict != "refuted"]
    text = f"{len(standings)} results: {counted([s for s in standings if s not in mended])}"
    if mended:
        text += f"; {len(mended)} false as printed, with repairs: {counted(mended)}"
    return f"{text}."
