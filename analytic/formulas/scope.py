"""What is known of the names in a statement and its conditions, which are read together."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from analytic.formulas.lexer import Vocabulary
from analytic.formulas.terms import Term


class Conventions(NamedTuple):
    """Where writers differ. The defaults are ours."""

    binary_log: bool = False
    from_one: bool = False
    """Whether N, Z_+ and R_+ leave out 0."""


class Word(NamedTuple):
    """A definition such as h(x) := x*ln(x)."""

    parameters: tuple[str, ...]
    body: Term


class Applied(NamedTuple):
    """A name that was taken for a factor before a bracket."""

    name: Term
    inside: Term
    text: str
    raised: bool


@dataclass
class Scope:
    """An open scope learns from the text, which is read again until nothing more is learnt."""

    variables: set[str] = field(default_factory=set)
    functions: set[str] = field(default_factory=set)
    integers: set[str] = field(default_factory=set)
    open: bool = False
    conventions: Conventions = field(default_factory=Conventions)
    letters: set[str] = field(default_factory=set)
    """Those that stand alone somewhere, so that xy is a product."""
    alone: set[str] = field(default_factory=set)
    """The names that stand with no subscript and before no bracket."""
    logarithm: str = ""
    """What a condition says that log is: 'log', which is natural, or 'lg'."""
    defined: set[str] = field(default_factory=set)
    conditioned: set[str] = field(default_factory=set)
    stated: set[str] = field(default_factory=set)
    """The variables of the statement."""
    found: dict[str, str] = field(default_factory=dict)
    """The stems whose subscripts turned out to vary, as 'sequence' or 'function'."""
    sequences: set[str] = field(default_factory=set)
    """The functions that the text declares to be sequences."""
    indices: set[str] = field(default_factory=set)
    """The variables that count along a sequence."""

    bound: frozenset[str] = frozenset()
    """The indices of the sums that are being read."""
    subscripted: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    """For a name such as x_ij, its stem and its subscripts."""
    words: dict[str, Word] = field(default_factory=dict)
    notes: dict[str, Term | None] = field(default_factory=dict)
    """Each with the term that it is about."""
    applied: list[Applied] = field(default_factory=list)
    unmarked: set[str] = field(default_factory=set)
    """Names such as x2, whose digit may have been a power."""
    dotted: set[tuple[Term | None, ...]] = field(default_factory=set)
    """The runs with dots in them, each of which takes a search."""
    relied_on: set[str] = field(default_factory=set)
    """The fields of `conventions` that the reading depends on."""

    @classmethod
    def of(cls, vocabulary: Vocabulary) -> "Scope":
        return cls(set(vocabulary.variables), set(vocabulary.functions), set(vocabulary.integers))

    def __contains__(self, name: object) -> bool:
        return name in self.variables or name in self.functions

    def knowledge(self) -> int:
        """Grows whenever something is learnt."""
        learnt = self.variables, self.functions, self.integers, self.letters, self.alone
        return bool(self.logarithm) + sum(
            map(
                len,
                (*learnt, self.conditioned, self.stated, self.found, self.sequences, self.indices),
            )
        )

    def forget_reading(self) -> None:
        for record in (self.words, self.notes, self.applied, self.unmarked, self.relied_on):
            record.clear()

    def sequence_name(self, stem: str) -> str:
        """In w = w_1 + ... + w_n the number and the sequence need a name each."""
        return f"{stem}_seq" if stem in self.alone or stem in ("e", "pi") else stem

    def found_sorts(self) -> dict[str, str]:
        return {
            self.sequence_name(stem): sort
            for stem, sort in self.found.items()
            if stem not in self.words
        }

    def varies_with(self, name: str, index: str) -> bool:
        """Whether a name such as x_ij has the index among its subscripts."""
        labels = self.subscripted.get(name, ("", ()))[1]
        return index in name.split("_")[1:] or any(
            index in label for label in labels if len(index) == 1 and _is_letters(label)
        )

    def mentions(self, names: Iterable[str], indices: Collection[str]) -> bool:
        """Whether one of the names is such an index, or has it as a subscript."""
        return any(name == i or self.varies_with(name, i) for name in names for i in indices)

    def whole_sorts(self) -> dict[str, str]:
        return dict.fromkeys(self.integers | self.indices, "integer")


def _is_letters(label: str) -> bool:
    """Such as ij or 2k, as against a word such as max."""
    letters = {letter for letter in label if letter.isalpha()}
    return (
        len(label) <= 3
        and label not in ("min", "in")
        and (len(label) < 3 or letters <= {*"ijklmnt"})
    )
