"""A Term as LaTeX. Names are letters, digits and underscores, so nothing needs escaping."""

from analytic.exact.rationals import exact_text
from analytic.formulas.names import GREEK
from analytic.formulas.terms import LIMITS, QUANTIFIERS, RELATIONS, Term
from analytic.formulas.text import ATOM, STRENGTH, is_chain, strength

_SIGNS = {
    **{"lt": "<", "le": r"\le", "eq": "=", "ne": r"\ne", "ge": r"\ge", "gt": ">"},
    **{"add": "+", "sub": "-", "implies": r"\Rightarrow", "iff": r"\Leftrightarrow"},
    **{"and": r"\;\text{and}\;", "or": r"\;\text{or}\;"},
}
_CONSTANTS = {"e": "e", "pi": r"\pi", "inf": r"\infty", "and": "0 = 0"}
_FORMS = {
    "div": r"\frac{%s}{%s}",
    "exp": "e^{%s}",
    "sqrt": r"\sqrt{%s}",
    "binomial": r"\binom{%s}{%s}",
    "abs": r"\left|%s\right|",
    "floor": r"\left\lfloor %s \right\rfloor",
    "ceil": r"\left\lceil %s \right\rceil",
    "whole": r"%s \;\text{integer}",
}
_FUNCTIONS = {
    **{name: f"\\{name}" for name in ("sin", "cos", "tan", "min", "max")},
    **{"log": r"\ln", "W": "W_{0}", "W-1": "W_{-1}", "mod": r"\operatorname{mod}"},
}
_BIG = {"sum": r"\sum", "product": r"\prod", "least": r"\min", "greatest": r"\max"}


def name_latex(name: str) -> str:
    base, *marks = name.rstrip("'").split("_")
    primes = "'" * (len(name) - len(name.rstrip("'")))
    if len(base) > 1 and base not in (*GREEK.values(), "ell"):
        return r"\mathrm{" + name.rstrip("'").replace("_", r"\_") + "}" + primes
    text = base if len(base) == 1 else f"\\{base}"
    if marks[:1] == ["hat"]:
        text, marks = rf"\hat{{{text}}}", marks[1:]
    return text + (f"_{{{','.join(marks)}}}" if marks else "") + primes


def _bracketed(text: str) -> str:
    tall = any(command in text for command in (r"\frac", r"\sum", r"\int", r"\begin", r"\left"))
    return rf"\left({text}\right)" if tall else f"({text})"


def _strength(term: Term) -> float:
    if term.op in _BIG or term.op in LIMITS or term.op == "integral":
        return STRENGTH["mul"] - 0.5
    if term.op in ("div", "exp", "factorial", "if"):
        return STRENGTH["pow"]
    return strength(term)


def _inside(term: Term, least: float) -> str:
    return _bracketed(to_latex(term)) if _strength(term) < least else to_latex(term)


def _product(left: Term, right: Term) -> str:
    first, second = _inside(left, STRENGTH["mul"]), _inside(right, STRENGTH["pow"])
    # Side by side, these would read as one number, a mixed number or a call.
    needs_dot = second[0].isdigit() or (first[-1].isdigit() and second.startswith(r"\frac"))
    needs_dot |= second.startswith(("(", r"\left(")) and first[-1] in "fghFGW"
    return rf"{first} \cdot {second}" if needs_dot else rf"{first}\,{second}"


def _cases(term: Term) -> str:
    rows = []
    while term.op == "if":
        condition, value, term = term.args
        rows.append(rf"{to_latex(value)} & \text{{if}}\; {to_latex(condition)}")
    rows.append(rf"{to_latex(term)} & \text{{otherwise}}")
    return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"


def to_latex(term: Term) -> str:
    op, args, own = term.op, term.args, strength(term)
    if op == "num":
        return exact_text(term.data)
    if not args:
        return name_latex(term.data) if op == "var" else _CONSTANTS[op]
    if op in RELATIONS or is_chain(term):
        links = args if op == "and" else [term]
        rest = (f" {_SIGNS[link.op]} {to_latex(link.args[1])}" for link in links)
        return to_latex(links[0].args[0]) + "".join(rest)
    if op in ("add", "sub"):
        right = _inside(args[1], ATOM if args[1].op == "neg" else own + 0.5)
        return f"{_inside(args[0], own)} {_SIGNS[op]} {right}"
    if op in _SIGNS:
        return f" {_SIGNS[op]} ".join(_inside(arg, own + 1) for arg in args)
    if op in _FORMS:
        return _FORMS[op] % tuple(map(to_latex, args))
    if op in _BIG or op in QUANTIFIERS or op in LIMITS or op in ("integral", "forall-sequences"):
        return _binder(term)
    match op:
        case "mul":
            return _product(*args)
        case "neg":
            return "-" + _inside(args[0], STRENGTH["pow"])
        case "not":
            return r"\neg " + _bracketed(to_latex(args[0]))
        case "pow":
            return f"{_inside(args[0], ATOM)}^{{{to_latex(args[1])}}}"
        case "factorial":
            return _inside(args[0], ATOM) + r"!\,"
        case "root":
            return rf"\sqrt[{to_latex(args[1])}]{{{to_latex(args[0])}}}"
        case "logbase":
            return rf"\log_{{{to_latex(args[1])}}}" + _bracketed(to_latex(args[0]))
        case "if":
            return _cases(term)
    name = name_latex(term.data) if op == "call" else _FUNCTIONS[op]
    return name + _bracketed(", ".join(map(to_latex, args)))


def _span(bounds: list[str]) -> str:
    return rf"\lbrace {bounds[0]}, \ldots, {bounds[1]} \rbrace"


def _binder(term: Term) -> str:
    op, index, body = term.op, name_latex(term.data[0]), term.args[-1]
    bounds = [to_latex(arg) for arg in term.args[:-1]]
    if op == "forall-sequences":
        return rf"\text{{for all sequences}}\; {index}:\; {to_latex(body)}"
    if op in QUANTIFIERS:
        sign = r"\forall" if op == "forall" else r"\exists"
        return rf"{sign} {index} \in {_span(bounds)}:\; {to_latex(body)}"
    inner = _inside(body, STRENGTH["mul"] - 0.5)
    if op == "integral":
        return rf"\int_{{{bounds[0]}}}^{{{bounds[1]}}} {inner} \,d{index}"
    if op in LIMITS:
        side = f"^{{{op[5:]}}}" if op[5:] else ""
        return rf"\lim_{{{index} \to {bounds[0]}{side}}} {inner}"
    if op in ("least", "greatest"):
        return rf"{_BIG[op]}_{{{bounds[0]} \le {index} \le {bounds[1]}}} {inner}"
    return rf"{_BIG[op]}_{{{index}={bounds[0]}}}^{{{bounds[1]}}} {inner}"
