"""A claim is data: variables, hypotheses and one statement, which feeds proof and tests alike."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from random import Random
from typing import Any

from analytic.claims.steps import Step
from analytic.errors import InputError, shorten
from analytic.formulas.names import CONSTANTS

VERDICTS = ("proved", "checked", "refuted", "undecided")
Instances = Callable[[Random], Iterable[Mapping[str, object]]]

_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_SIGNATURE = re.compile(rf"\s*({_NAME})\s*(?:\(\s*({_NAME}(?:\s*,\s*{_NAME})*)\s*\))?\s*")


def _as_tuple(texts: str | Sequence[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


@dataclass(frozen=True)
class TakesBalls:
    """Marks a solver of this library's own that can enclose its value over a ball."""

    solver: Callable[..., object]

    def __call__(self, *args: object) -> object:
        return self.solver(*args)


@dataclass(frozen=True)
class Definition:
    """A word for statements to use, such as Definition("F(f, x)", "sum(f(t), t = 1..x)").

    `formula` is text, a sympy expression, or a function that returns one when first needed. It
    may use earlier definitions, the claim's variables, and itself at a smaller last argument.

    `compute` plugs in a solver of your own for instances. It receives the arguments, then the
    variables named in `reads`, as ints, Fractions or (for sequences) functions. It returns an
    exact number, a pair of bounds, or a truth value. Without a formula, nothing that uses the
    word can be more than checked.
    """

    signature: str
    formula: Any = None
    _: KW_ONLY
    compute: Callable[..., object] | None = None
    reads: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.signature, str) or not _SIGNATURE.fullmatch(self.signature):
            raise InputError(f"{shorten(repr(self.signature))} is not a signature like 'F(f, x)'")
        if constant := CONSTANTS.intersection(self.parameters):
            raise InputError(f"'{min(constant)}' in '{self.signature}' is a constant: rename it")
        if len(set(self.parameters)) < len(self.parameters):
            raise InputError(f"'{self.signature}' names a parameter twice: rename one")
        if self.formula is None and self.compute is None:
            raise InputError(f"'{self.signature}' has no meaning: give a formula or compute")

    @cached_property
    def name(self) -> str:
        return self.signature.partition("(")[0].strip()

    @cached_property
    def parameters(self) -> list[str]:
        return re.findall(_NAME, self.signature.partition("(")[2])


@dataclass(frozen=True, kw_only=True)
class Setting:
    """Variables, hypotheses and definitions that several claims share.

    Names are separated by spaces. `instances(random)` yields values for some of the variables,
    smallest first and possibly without end; the engine picks the other numbers itself. A
    sequence is given as the list of its values at 1, 2, ..., and is 0 elsewhere. `functions` are
    defined on all reals.
    """

    integers: str = ""
    reals: str = ""
    sequences: str = ""
    functions: str = ""
    given: Sequence[str] = ()
    definitions: Sequence[Definition] = ()
    instances: Instances | None = None
    _offered: tuple[str, ...] = field(default=(), repr=False)
    """Variables that a hypothesis such as n = 5 fixes, for a one-line claim to use or leave out."""

    def __post_init__(self) -> None:
        if not all(isinstance(names, str) for names in self._groups().values()):
            raise InputError("a setting's variables are not text: write them as in integers='n k'")
        if self.instances is not None and not callable(self.instances):
            raise InputError("instances is not a function: write instances=lambda random: [...]")
        object.__setattr__(self, "given", _as_tuple(self.given))
        object.__setattr__(self, "definitions", tuple(self.definitions))
        if not all(isinstance(item, Definition) for item in self.definitions):
            raise InputError("definitions holds something else: wrap each in Definition(...)")
        names = [*self.names(), *(definition.name for definition in self.definitions)]
        for name in names:
            if not re.fullmatch(_NAME, name) or name in CONSTANTS:
                raise InputError(f"'{shorten(name)}' cannot be a name: use letters, digits and _")
            if names.count(name) > 1:
                raise InputError(f"'{name}' is declared twice: declare it once")

    def _groups(self) -> dict[str, str]:
        numbers = {"integer": self.integers, "real": self.reals}
        return numbers | {"sequence": self.sequences, "function": self.functions}

    def names(self) -> list[str]:
        return [name for group in self._groups().values() for name in _split(group)]

    def sorts(self) -> dict[str, str]:
        return {name: sort for sort, group in self._groups().items() for name in _split(group)}

    def extend(
        self,
        *,
        integers: str = "",
        reals: str = "",
        sequences: str = "",
        functions: str = "",
        given: Sequence[str] = (),
        definitions: Sequence[Definition] = (),
        instances: Instances | None = None,
    ) -> "Setting":
        """This setting with more in it. New `instances` take the place of the old."""
        return Setting(
            integers=f"{self.integers} {integers}",
            reals=f"{self.reals} {reals}",
            sequences=f"{self.sequences} {sequences}",
            functions=f"{self.functions} {functions}",
            given=(*self.given, *_as_tuple(given)),
            definitions=(*self.definitions, *definitions),
            instances=instances or self.instances,
            _offered=self._offered,
        )


def _split(names: str) -> list[str]:
    return names.replace(",", " ").split()


@dataclass(frozen=True)
class Claim:
    """A statement for all values of the setting's variables that meet its hypotheses.

    `expect` is the verdict that should come out; the verdict itself is always computed. `twin`
    is an (old, new) edit of the statement or of one hypothesis that makes the claim false.
    `erratum` says why the source's statement is false. `slip` reports a fault in its proof or
    typography that leaves the result standing. `note` is anything else that a reader needs.
    """

    id: str
    statement: str
    setting: Setting = Setting()
    _: KW_ONLY
    source: str = ""
    proof: Sequence[Step] = ()
    expect: str | None = None
    twin: tuple[str, str] | None = None
    note: str = ""
    erratum: str = ""
    slip: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not re.fullmatch(r"[A-Za-z0-9][\w.-]*", self.id):
            raise InputError(f"{shorten(repr(self.id))} is not an id: write it like 'lemma-3'")
        if not isinstance(self.setting, Setting):
            raise InputError(f"claim '{self.id}' needs a Setting(...) after its statement")
        if self.expect not in (None, *VERDICTS):
            raise InputError(f"expect={self.expect!r} is no verdict: use {', '.join(VERDICTS)}")
        if not isinstance(self.proof, list | tuple):
            raise InputError(f"the proof of '{self.id}' is not a list: put its steps in [ ]")

    def false_twin(self) -> "Claim":
        """The claim after the `twin` edit, with the same proof. It must not be accepted."""
        old, new = self.twin or ("", "")
        texts = [self.statement, *self.setting.given]
        place = next((i for i, text in enumerate(texts) if old and old in text), None)
        if place is None:
            raise InputError(f"claim '{self.id}' has no twin: give twin=(old text, new text)")
        texts[place] = texts[place].replace(old, new, 1)
        return replace(
            self,
            id=f"{self.id}.twin",
            statement=texts[0],
            setting=replace(self.setting, given=[text for text in texts[1:] if text]),
            expect="refuted",
            twin=None,
        )
