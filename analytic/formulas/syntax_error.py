"""The error for text that cannot be read in exactly one way."""

from analytic.errors import InputError

_REACH = 38
"""How much is shown on each side of the caret, so that the line fits 80 columns."""


class FormulaError(InputError):
    """The cause and a remedy, then the text with a caret under the place."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        super().__init__(cause, text, position)
        self.cause, self.text, self.position = cause, text, position

    def __str__(self) -> str:
        before, after = self.text[: self.position], self.text[self.position :].rstrip()
        if len(before) > _REACH:
            before = f"...{before[3 - _REACH :]}"
        if len(after) > _REACH:
            after = f"{after[: _REACH - 3]}..."
        shown = "".join(c if c.isprintable() else " " for c in before + after)
        return f"{self.cause}\n  {shown}\n  {' ' * len(before)}^"
