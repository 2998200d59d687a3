"""A derivation as plain text, LaTeX or JSON data."""

import re
import textwrap

from analytic.display.document import Math
from analytic.formulas.latex import to_latex
from analytic.formulas.parser import parse
from analytic.formulas.symbolic import from_sympy
from analytic.formulas.text import to_text
from analytic.ski.derivations.derivation import Derivation

_SYMBOL = re.compile(r"(\b\w+\^-?\w+|\b(?:alpha|gamma|delta|lambda|mu|[a-z]_\w+)\b|[<>]=)")


def typeset(prose: str) -> list[str | Math]:
    """A step's words, with the symbols among them as mathematics."""

    def latex(symbol: str) -> str:
        return {"<=": r"\le", ">=": r"\ge"}.get(symbol) or to_latex(parse(symbol))

    parts = enumerate(_SYMBOL.split(prose))
    return [Math(latex(part)) if place % 2 else part for place, part in parts]


def derivation_text(derivation: Derivation, width: int) -> str:
    def wrapped(text: str, first: str, later: str) -> str:
        return textwrap.fill(
            text,
            width,
            initial_indent=first,
            subsequent_indent=later,
            break_long_words=False,
            break_on_hyphens=False,
        )

    lines = [wrapped(f"{derivation.name}: {derivation.title}", "", "  ")]
    lines.append(wrapped(f"Domain: {'; '.join(derivation.domain)}", "", "  "))
    for number, step in enumerate(derivation.steps, 1):
        lines.append(wrapped(f"{step.title} ({step.basis}):", f"{number:>2}. ", "    "))
        lines.append(wrapped(step.text, " " * 6, " " * 8))
    return "\n".join(lines)


def derivation_latex(derivation: Derivation) -> str:
    def prose(text: str) -> str:
        return "".join(p if isinstance(p, str) else f"${p.latex}$" for p in typeset(text))

    domain = ", ".join(f"${to_latex(parse(text))}$" for text in derivation.domain)
    lines = [rf"\paragraph{{{prose(derivation.title)}.}} Domain: {domain}."]
    for step in derivation.steps:
        lines += [prose(f"{step.title} ({step.basis}):"), rf"\[ {step.latex} \]"]
    return "\n".join(lines)


def derivation_data(derivation: Derivation) -> dict[str, object]:
    results = {name: from_sympy(result) for name, result in derivation.results.items()}
    return {
        "name": derivation.name,
        "title": derivation.title,
        "domain": list(derivation.domain),
        "steps": [
            {"title": s.title, "text": s.text, "latex": s.latex, "basis": s.basis}
            for s in derivation.steps
        ],
        "results": {n: {"text": to_text(t), "latex": to_latex(t)} for n, t in results.items()},
    }
