"""Reads a formula with a grammar. The text is never evaluated as code."""

from functools import cache
from importlib.resources import files
from typing import Any

import lark

from analytic.errors import InputError, LimitError, shorten
from analytic.formulas.builder import Builder, Parsed
from analytic.formulas.lexer import Lexer, Vocabulary
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import Term

MAX_LENGTH = 10_000
_BUILT_IN_ONLY = Vocabulary()


class _GivenTokens(lark.lexer.Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Any:  # type: ignore[override]
        return tokens


@cache
def _grammar() -> lark.Lark:
    rules = files("analytic.formulas").joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(rules, parser="lalr", lexer=_GivenTokens, propagate_positions=True)


def check_text(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"{shorten(repr(text))} is not text: write the formula in quotes")
    if len(text) > MAX_LENGTH:
        raise LimitError(
            f"the formula has {len(text)} characters, past the limit of {MAX_LENGTH}: split it up"
        )
    return text


def _tree(text: str, vocabulary: Vocabulary) -> Parsed:
    tokens: Any = Lexer(check_text(text), vocabulary).tokens()
    try:
        return _grammar().parse(tokens)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            cause = "the formula ends too soon: complete it"
            raise FormulaError(cause, text, len(text.rstrip())) from None
        start = error.token.start_pos or 0
        found = shorten(text[start : error.token.end_pos])
        remedy = "write decimals with a point" if found == "," else "check the signs around it"
        raise FormulaError(f"'{found}' cannot stand here: {remedy}", text, start) from None


def parse(text: str, vocabulary: Vocabulary = _BUILT_IN_ONLY) -> Term:
    """A number or a statement."""
    return Builder(text, vocabulary).build(_tree(text, vocabulary))


def parse_statement(text: str, vocabulary: Vocabulary = _BUILT_IN_ONLY) -> Term:
    return Builder(text, vocabulary).statement(_tree(text, vocabulary))
