"""The error for text that cannot be read in exactly one way."""

from analytic.errors import InputError


class FormulaError(InputError):
    """The cause and a remedy, then the text with a caret under the place."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        super().__init__(cause, text, position)
        self.cause, self.text, self.position = cause, text, position

    def __str__(self) -> str:
        start = max(0, self.position - 40)
        window = self.text[start : self.position + 16]
        shown = "".join(c if c.isprintable() else " " for c in window)
        return f"{self.cause}\n  {shown}\n  {' ' * (self.position - start)}^"
