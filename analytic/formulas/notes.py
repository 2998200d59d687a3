"""Says where a reading rests on a convention that the writer may not share."""

from collections.abc import Iterator, Sequence

from analytic.formulas.names import COUNTERS, WRITE_OUT
from analytic.formulas.scope import Applied, Scope
from analytic.formulas.terms import RELATIONS, Term, node, number, subterms, variable
from analytic.formulas.text import to_text

_OFTEN_FUNCTIONS = {*"uvHIJQSTUV", "phi", "psi", "Psi", "ell"}


def notes_on(terms: Sequence[Term], scope: Scope, *, conditions: bool = True) -> tuple[str, ...]:
    """For a statement and its conditions. Without `conditions`, the user can add none."""
    parts = {part for term in terms for part in subterms(term)}
    free = {name for term in terms for name in term.free}
    noted = [text for text, about in scope.notes.items() if about is None or about in parts]
    found = (
        *_constants(parts, free, scope),
        *_subscripts(parts, free, scope, conditions),
        *_products(parts, scope, conditions),
    )
    return tuple(
        dict.fromkeys((*noted, *found, *_hidden_dependence(parts, terms), *_one_term_only(terms)))
    )


def _constants(parts: set[Term], free: set[str], scope: Scope) -> Iterator[str]:
    unbound = free - scope.conditioned - scope.variables
    if "E" in unbound and all(each.name is not variable("E") for each in scope.applied):
        yield "E is read as a variable: for Euler's number write e"
    for name in sorted(unbound & {"i", "I"}):
        turning = any(p.op == "exp" and name in p.free for p in parts) and any(
            p.op in ("pi", "sin", "cos") for p in parts
        )
        if turning or node("eq", node("pow", variable(name), number(2)), number(-1)) in parts:
            yield f"{name} is read as a real variable: complex numbers are not read"
    for name in sorted(free):
        if f"{name}_bar" in free and node("abs", variable(name)) in parts:
            yield f"{name} with a bar is read as another variable: complex numbers are not read"
    ops = {part.op for part in parts}
    harmonic = "harmonic" in ops or "sum" in ops or any(name.startswith("H_") for name in free)
    if "gamma" in unbound and "log" in ops and harmonic:
        euler = "limit(harmonic(n) - ln(n), n -> inf)"
        yield f"gamma is read as a variable: for Euler's constant write {euler}"


def _subscripts(parts: set[Term], free: set[str], scope: Scope, conditions: bool) -> Iterator[str]:
    counters = {*COUNTERS, "t", *scope.integers}
    for name in sorted(free):
        stem, labels = scope.subscripted.get(name, ("", ()))
        if name in scope.unmarked and _may_be_power(name, free, scope):
            typed, power = stem + labels[0], f"{stem}^{labels[0]}"
            yield f"{typed} is read as the name {name}: if a superscript was lost, write {power}"
        elif stem == "H" and len(labels) == 1 and name not in scope.variables:
            other = f"harmonic({labels[0]})"
            yield f"{name} is read as a variable: for the harmonic number write {other}"
        elif (
            len(labels) == 1
            and labels[0] in free & counters
            and name not in scope.conditioned | scope.variables
        ):
            remedy = f"add the condition '{stem} sequence'" if conditions else WRITE_OUT
            yield (
                f"{name} is read as one variable, whatever {labels[0]} is: for a sequence {remedy}"
            )
    called = {part.data for part in parts if part.op == "call"}
    if scope.sequence_name("H") in called & scope.found_sorts().keys():
        yield "H is read as any sequence: for harmonic numbers add 'H_n := harmonic(n)'"
    for stem, sort in scope.found.items():
        if sort == "function" and stem not in scope.words and scope.sequence_name(stem) in called:
            yield f"{stem} is read as any function: add the condition '{stem}(x) := ...'"


def _may_be_power(name: str, free: set[str], scope: Scope) -> bool:
    stem, (digits,) = scope.subscripted[name][0], scope.subscripted[name][1][:1]
    numbered = {f"{stem}_0", f"{stem}_1"} & {*free, *scope.subscripted}
    return (
        not numbered
        and name not in scope.variables
        and (name not in scope.conditioned or stem in free)
        and len(digits) == 1
    )


def _products(parts: set[Term], scope: Scope, conditions: bool) -> Iterator[str]:
    for name in dict.fromkeys(each.name for each in scope.applied if each.name in parts):
        uses = [each for each in scope.applied if each.name is name]
        if doubtful := [each for each in uses if _looks_applied(each, uses, scope)]:
            use, letter = doubtful[0], name.data or name.op
            if name.op != "var":
                yield f"'{use.text}' is read as a product with the number {letter}"
                continue
            sorts = f"'{letter} function', '{letter} sequence'"
            define = f"add the condition {sorts} or '{letter}(x) := ...'"
            remedy = f"for a function {define if conditions else WRITE_OUT}"
            if letter == "H":
                remedy = f"for the harmonic number write harmonic({to_text(use.inside)}); {remedy}"
            yield f"'{use.text}' is read as a product: {remedy}"


def _looks_applied(use: Applied, uses: Sequence[Applied], scope: Scope) -> bool:
    """The brackets in a(1 + r) have work to do. Those in T(n) have none, unless T is a function."""
    inside, name = use.inside, use.name.data or use.name.op
    if inside.op in ("var", "num", "call"):
        return inside is not use.name
    if (
        use.name.op != "var"
        or use.raised
        or name in scope.alone | scope.conditioned
        or name in inside.free
    ):
        return False
    if inside.op not in ("add", "sub", "neg") or name in _OFTEN_FUNCTIONS:
        return True
    shifted = inside.args[0].op == "var" and inside.args[-1].op == "num"
    capital = name[0].isupper() or name.partition("_")[0] in ("f", "g", "h", "phi", "psi")
    return (shifted and capital) or (
        len({each.inside for each in uses}) > 1 and (shifted or capital)
    )


def _one_term_only(terms: Sequence[Term]) -> Iterator[str]:
    """The condition a_n > 0 says nothing of a_{n+1}."""
    *given, goal = ({p for p in subterms(term) if p.op == "call"} for term in terms)
    unspoken = {call.data for call in goal.difference(*given)}
    for condition, calls in zip(terms, given, strict=False):
        for call in calls if len(calls) == 1 and condition.op in RELATIONS else ():
            if call.data in unspoken and call.args[0].data in terms[-1].free:
                yield of_one_index(condition, call.args[0].data)


def of_one_index(condition: Term, index: str) -> str:
    return (
        f"'{to_text(condition)}' is assumed of that {index} only: add 'for all {index}' right "
        "after it if it is meant of each"
    )


def _hidden_dependence(parts: set[Term], terms: Sequence[Term]) -> Iterator[str]:
    """An equation among the conditions does not make y a function of x."""
    equations = [term for term in terms[:-1] if term.op == "eq"]
    for slope in (part for part in parts if part.op == "diff"):
        for name in sorted(slope.args[1].free - set(slope.data)):
            if any({name, *slope.data} <= equation.free for equation in equations):
                yield f"{name} is held fixed in the derivative: to let it vary, define it with :="
    for equation in equations:
        for name in sorted(equation.args[0].free):
            if len(equation.free) > 1 and f"{name}_prime" in terms[-1].free - equation.free:
                yield f"{name}' is read as a variable: for a derivative write diff(..., x)"
