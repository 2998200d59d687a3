"""The defined words that statements use, typeset."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analytic.claims.meaning import Meaning
from analytic.display.document import Inline, Link
from analytic.formulas.latex import name_latex, to_latex
from analytic.formulas.terms import Term, subterms


class Word(NamedTuple):
    """`latex` is empty for a word that only a solver gives meaning to."""

    name: str
    signature: str
    latex: str


def _names(term: Term) -> list[str]:
    return [part.data for part in subterms(term) if part.op in ("var", "call")]


def words_in(meaning: Meaning, terms: Sequence[Term]) -> Iterator[Word]:
    language = meaning.language
    for name in dict.fromkeys(name for term in terms for name in _names(term)):
        if definition := language.definitions.get(name):
            formula, latex = language.formula(name), ""
            if formula is not None and not any(n.startswith("solver_") for n in _names(formula)):
                arguments = ", ".join(map(name_latex, definition.parameters))
                head = name_latex(name) + (f"({arguments})" if arguments else "")
                latex = rf"{head} \;:=\; {to_latex(formula)}"
            yield Word(name, definition.signature, latex)


class Glossary:
    """The words of many claims and of their definitions, each with one anchor."""

    def __init__(self) -> None:
        self.anchors: dict[Word, str] = {}

    def links(self, meaning: Meaning, terms: Sequence[Term]) -> list[Inline]:
        words = list(words_in(meaning, terms))
        for word in words:
            if word not in self.anchors:
                self.anchors[word] = f"word-{len(self.anchors)}"
                if word.latex and (formula := meaning.language.formula(word.name)) is not None:
                    self.links(meaning, [formula])
        return [Link(word.name, self.anchors[word]) for word in words]
