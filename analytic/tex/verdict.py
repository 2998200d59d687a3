"""The verdict on one link of a display."""

from dataclasses import dataclass, field

from analytic.claims.verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class LinkVerdict(Verdict):
    """`marked` tells whether a `% analytic:` comment governs the display.

    An unmarked link has its conditions in the prose, so it is never refuted and never unexpected.
    Where it fails without them it is undecided, with a `counterexample` and a `comment` to add.
    A link that got no verdict is undecided too, with no `claim`; if unread, with no `read_as`.
    """

    file: str = field(repr=False)
    line: int = field(repr=False)
    marked: bool = field(repr=False)
    comment: str = field(default="", repr=False)
    with_comment: str = field(default="", repr=False)
    """The verdict that the link got with the comment as it stands, if it was accepted."""
    _is_guess: bool = field(default=False, repr=False)
    """Whether the comment has conditions of our choosing. A display's links share one comment."""
    _display: int = field(default=0, repr=False)
    """The same number for the links of one display."""
    _is_gap: bool = field(default=False, repr=False)
    """It stands for no link, but for a comment or a lemma that led to no check."""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    @property
    def as_expected(self) -> bool:
        return self.accepted or not self.marked
