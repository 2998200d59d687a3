"""Names: letters and words, with their accents, subscripts, stars and primes."""

import re
from collections.abc import Sequence

from analytic.errors import shorten
from analytic.formulas.braces import group_at
from analytic.formulas.grammar import atoms, calculus, calls
from analytic.formulas.grammar.cursor import Cursor
from analytic.formulas.names import (
    ACCENTS,
    CONSTANTS,
    COSTS,
    DERIVED,
    FUNCTION_LETTERS,
    FUNCTIONS,
    LETTER_COMMANDS,
    PLAIN_VARIABLES,
    REFUSALS,
    SPELLINGS,
    WRITE_OUT,
)
from analytic.formulas.syntax_error import FormulaError
from analytic.formulas.terms import Term, literal, node, number, variable

_BOLD = ("mathbf", "boldsymbol", "bm")
_LABEL = r"\\mathrm\{\w+\}|\\[A-Za-z]+|[^\W\d_a-zA-Z]"
_INDICATOR = re.compile(r"\s*(?:\\math(?:bbm?|ds|bf)\s*(?:\{\s*[1I]\s*\}|1)|𝟙|𝟏)\s*_?")
_JOINED = re.compile(r"([A-Za-z]{0,2}?)(log|ln|exp|sqrt|sin|cos|tan)([A-Za-z]?|log[a-z]?)")
_POSITIVE_PART = re.compile(r"\s*_\s*(?:\+|\{\s*\+\s*\})")
_UPPER_WORD = re.compile(
    r"\s*\^\s*(?:\\mathrm\{([A-Za-z]\w+)\}"
    r"|\{\s*(?:\\mathrm\{([A-Za-z]\w+)\}|\\?(m(?:in|ax)|OPT|ALG|opt|alg|new|old))\s*\})"
)
_LOOSE_WORDS = {"is", "are", "all", "any", "only", "that", "such", "some", "each", "every", "there"}
_NEVER_COUNT = {"alpha", "beta", "gamma", "delta", "epsilon", "eta", "theta", "lambda", "mu", "rho"}
_NOT_JOINED = {"cost", "sine", "sinc", "sink", "tank", "expo", "logo", "blog", "clog"}


def at_infix_mod(c: Cursor) -> bool:
    if c.token[:2] != ("WORD", "mod") or "mod" in c.scope:
        return False
    after = c.following
    return after.kind != "OPEN" or all(token.kind != "COMMA" for token in c.ahead(after.end))


def _plain(name: str) -> Term:
    return node(name) if name in CONSTANTS else variable(name)


def letter(c: Cursor) -> Term | None:
    """One letter with nothing attached, as in the exponent of x^n."""
    kind, text, start, end = c.token
    name = SPELLINGS.get(text, text)
    if kind == "WORD" and not _is_known(c, name):
        name, end = text[0], start + 1
    elif (name in FUNCTIONS and name != "W") or (
        kind == "COMMAND" and name not in LETTER_COMMANDS | CONSTANTS
    ):
        return None
    if name in c.scope.functions:
        return None
    c.at = end
    if c.kind != "SUB":
        c.scope.alone.add(name)
        c.scope.letters.add(name)
    return _plain(name)


def _is_known(c: Cursor, name: str) -> bool:
    return name in c.scope or any(
        name in names for names in (FUNCTIONS, CONSTANTS, PLAIN_VARIABLES)
    )


def stem(c: Cursor) -> str:
    """The name before any subscript. Of letters that form a product, only the first is taken."""
    kind, text, start, end = c.token
    name = SPELLINGS.get(text, text)
    if kind == "COMMAND" and (name in ACCENTS or name in _BOLD):
        return _accented(c)
    if kind not in ("WORD", "COMMAND", "UPRIGHT"):
        raise c.unexpected("a name is needed")
    if kind != "UPRIGHT" and not _is_known(c, name) and not _is_derived(c, name):
        if kind == "COMMAND":
            if name in REFUSALS:
                raise c.unexpected()
            raise c.error(
                f"the command \\{shorten(text)} is not known: if it is a macro, write out what "
                "it stands for"
            )
        name = _from_unknown_word(c, text)
        end = start + len(name)
    if text.startswith("var") and re.search(rf"\\{name}(?![A-Za-z])", c.text):
        c.note(f"\\{text} and \\{name} are read as one variable: rename one if they differ")
    c.at = end
    return name


def _is_derived(c: Cursor, name: str) -> bool:
    known = name in DERIVED or name in (*calls.OF_STATEMENTS, "converges")
    return known and (c.kind == "COMMAND" or c.following[:2] == ("OPEN", "("))


def _accented(c: Cursor) -> str:
    command = c.next()
    opening = c.next() if c.sees("OPEN", "{") else None
    if c.kind not in ("WORD", "COMMAND", "UPRIGHT"):
        raise c.error(f"\\{command.value} is read on a name only: write the formula without it")
    if c.kind == "WORD" and not opening:
        name, c.at = c.token.value[0], c.token.start + 1
    else:
        name = stem(c)
    if command.value in _BOLD:
        if name in ("E", "P") or len(
            re.findall(rf"(?<![A-Za-z\\]){name}(?![A-Za-z])", c.text)
        ) > len(re.findall(rf"\\{command.value}\s*\{{?\s*{name}(?![A-Za-z])", c.text)):
            raise c.error(
                f"bold {name} may differ from {name}: use a plain letter of its own", command.start
            )
        c.note(f"bold {name} is read as one real number, not as a vector", variable(name))
    elif (name, command.value) != ("O", "mathcal"):
        name += f"_{ACCENTS[command.value]}"
    if opening and c.kind == "SUB":
        # \hat{x_i} is \hat{x}_i: the subscript is left for the caller, and the brace is dropped.
        span = group_at(c.text, opening.start)
        if span and re.fullmatch(
            rf"_(?:\w|\{{[^{{}}]*\}}|{_LABEL})\s*\}}", c.text[c.token.start : span[1]]
        ):
            c.text = f"{c.text[: span[1] - 1]} {c.text[span[1] :]}"
            c.forget_tokens()
            return name
    if opening and not c.sees("CLOSE", "{"):
        raise c.error(f"\\{command.value} is read on a name only: write the formula without it")
    c.at = c.token.end if opening else c.at
    return name


def _from_unknown_word(c: Cursor, text: str) -> str:
    """The word as one name, or else the part of it that comes first."""
    opens, letters = c.following.kind == "OPEN", c.scope.letters | c.scope.variables
    if len(text) == 1:
        return text
    if text in REFUSALS and (opens or len(text) > 2):
        raise c.error(f"'{text}' {REFUSALS[text]}")
    if text.lower() in COSTS and len(text) > 2:
        return text
    joined = _JOINED.fullmatch(text)
    if (
        joined
        and text not in _NOT_JOINED
        and {*joined[1], *joined[3].removeprefix("log")} <= letters
    ):
        return text[0] if joined[1] else joined[2]
    spelt_out = set(text) <= letters
    if text in _LOOSE_WORDS and (not spelt_out or len(text) > 3):
        raise c.error(f"the word '{text}' is not read here: say it in a formula")
    if not (spelt_out and len(text) < 4):
        _refuse_misspelling(c, text)
    if c.here.integrals and re.fullmatch(r"[A-Za-z]{0,3}(?:d[A-Za-z])+", text):
        return text[0]
    acronym = text.isupper() and len(text) > 2
    if spelt_out or (c.typeset and len(text) < 4 and not acronym):
        if opens and not spelt_out and len(text) > 2:
            _note_swapped_letters(c, text)
        return text[0]
    if re.fullmatch("[A-Za-z]e", text) and c.following.kind == "POWER" and text[0] in letters:
        return text[0]
    if opens and c.following.start == c.token.end:
        raise _unknown_function(c, text)
    if (len(text) < 4 or c.latex) and not (acronym and c.typeset):
        power = f" or e^{text[1:]}" * (text[0] == "e" and len(text) == 2)
        raise c.error(
            f"'{shorten(text)}' may be one name or a product: write "
            f"{shorten('*'.join(text))}{power}, or declare '{shorten(text)} real'"
        )
    return text


def _note_swapped_letters(c: Cursor, text: str) -> None:
    from analytic.formulas.misspellings import with_swapped_letters

    if meant := with_swapped_letters(text):
        c.note(f"{text} is read as the product {'*'.join(text)}: did you mean {meant}?")


def _unknown_function(c: Cursor, text: str) -> FormulaError:
    from analytic.formulas.misspellings import guess

    name = shorten(text)
    remedy = f"define it in a condition, as in '{name}(x) := ...'" if c.scope.open else WRITE_OUT
    if likely := guess(text):
        remedy = f"{likely} Otherwise {remedy}"
    return c.error(f"'{name}' is not a known function: {remedy}")


def _refuse_misspelling(c: Cursor, text: str) -> None:
    if len(text) < 3:
        return
    from difflib import get_close_matches

    known = {*FUNCTIONS, *PLAIN_VARIABLES, *c.scope.variables, *c.scope.functions}
    known |= {"and", "not", "implies", "iff", "integer", "inf"}
    close = get_close_matches(text[:50], sorted(name for name in known if len(name) > 2), 1, 0.8)
    if close or text.startswith(("log", "ln", "exp", "sin", "cos", "sqrt")):
        hint = f"did you mean {close[0]}?" if close else "put the argument in brackets"
        raise c.error(f"'{shorten(text)}' is not a known name: {hint}")


def word(c: Cursor) -> "atoms.Atom":
    kind, _, start, _ = c.token
    if indicator := _INDICATOR.match(c.text, c.at, c.end):
        c.at = indicator.end()
        return calls.indicator(c)
    name = stem(c)
    if built_in := calls.built_in(c, name, start):
        return built_in
    if name in REFUSALS and name not in c.scope:
        _refuse_operator(c, name, start)
    term = _named(c, name, start)
    if term.op not in ("var", *CONSTANTS):
        return term, "name"
    name = term.data or term.op
    if name in c.scope.functions and c.kind == "OPEN" and c.token.value in ("(", "[", "{", r"\{"):
        arguments = calls.numbers(c)
        if len(arguments) == 1:
            return _element(c, name, arguments[0], start), "call"
        return Term("call", tuple(arguments), name), "call"
    if (applied := _before_bracket(c, name, start)) is not None:
        return applied, "call"
    base = name.partition("_")[0]
    familiar = len(base) == 1 or _is_known(c, base) or name in c.scope or base.lower() in COSTS
    familiar |= (kind == "UPRIGHT" or c.typeset) and (len(base) < 4 or not base.islower())
    return term, "name" if familiar else "word"


def _refuse_operator(c: Cursor, name: str, start: int) -> None:
    """E and P are letters like any other, until a bracket shows them to be operators."""
    if len(name) == 1:
        bracket = c.look(_script_end(c)) if c.kind == "SUB" else c.token
        if bracket.kind != "OPEN" or bracket.value not in ("[", "(", r"\{"):
            return
        inside = list(c.ahead(bracket.end))
        random = any(
            t.kind == "RELATION" or (t.kind == "WORD" and t.value.isupper()) for t in inside
        )
        if bracket.value == "(" and not random:
            return
    raise c.error(f"'{name}' {REFUSALS[name]}", start)


def _marks(c: Cursor) -> str:
    marks = ""
    while c.kind == "MARK":
        marks += f"_{c.next().value}"
    return marks


def _labels(c: Cursor) -> tuple[str, ...] | None:
    """A subscript that can be part of a name. Another is left unread."""
    bare = "hat|[A-Za-z0-9]" if c.latex else "[A-Za-z0-9]+"
    found = re.compile(rf"\s*_\s*(?:(\{{)|({_LABEL}|{bare}))").match(c.text, c.at, c.end)
    span = found and (group_at(c.text, found.start(1)) if found[1] else found.span(2))
    if not found or not span:
        return None
    text = c.text[span[0] + 1 : span[1] - 1] if found[1] else found[2]
    labels = []
    for piece in map(str.strip, text.split(",")):
        piece = re.sub(r"(?<=\b[A-Za-z])\s+(?=[A-Za-z]\b)", "", piece)
        if not re.fullmatch(rf"{_LABEL}|[A-Za-z0-9]+", piece):
            return None
        label = piece.removeprefix(r"\mathrm{").removesuffix("}").lstrip("\\")
        label = SPELLINGS.get(label, label)
        if (
            not label.isascii()
            or label in ACCENTS.keys() - {"hat", "bar", "tilde"}
            or "dots" in label
        ):
            return None
        labels.append(label)
    if c.latex and not found[1] and text.isdigit() and c.text[span[1] : span[1] + 1].isdigit():
        raise c.error("LaTeX takes only the first digit here: put the number in { }", span[0])
    c.at = span[1]
    return tuple(labels)


def _named(c: Cursor, name: str, start: int) -> Term:
    scope = c.scope
    if name == "alpha" and name in scope.functions:
        tag = re.compile(r"_(?:f|\{f\})").match(c.text, c.at)
        c.at = tag.end() if tag else c.at
    if name in scope.functions and c.sees("MARK", "prime"):
        return calculus.primed_function(c, name, start)
    marks, labels = _marks(c), list[str]()
    if not c.latex and (digits := re.compile(r"\d+").match(c.text, c.at, c.end)):
        labels, c.at = [digits[0]], digits.end()
        scope.unmarked.add(f"{name}_{digits[0]}")
    while c.kind == "SUB" and not _POSITIVE_PART.match(c.text, c.at):
        script = c.at
        more = _labels(c)
        after = c.at = _script_end(c) if more is None else c.at
        ending = marks + _marks(c)
        family = "_".join([name, *labels]) + ending
        full = "_".join([name, *labels, *(more or ())]) + ending
        if more is not None and (full in scope or not _is_index(c, family, more, script)):
            labels, c.at = [*labels, *more], after
            continue
        end, c.at = c.at, script
        member = _member(c, family, start)
        c.at = max(c.at, end)
        return member
    if (worded_power := _UPPER_WORD.match(c.text, c.at, c.end)) and name not in CONSTANTS:
        label = next(filter(None, worded_power.groups()))
        if label not in scope and (label not in FUNCTIONS or label in ("min", "max")):
            labels, c.at = [*labels, label], worded_power.end()
            if label.lower() in COSTS:
                c.note(f"'{c.quote(start)}' is read as one name: for a power write ^({label})")
    marks += _marks(c)
    full = "_".join([name, *labels]) + marks
    if (upper := _upper_index(c, full, start)) is not None:
        return upper
    if labels:
        worded = r"\mathrm" in c.text[start + 1 : c.at] and len(labels[-1]) > 1
        scope.subscripted[full] = name + marks, () if worded else tuple(labels)
    elif not (c.kind == "OPEN" and c.token.value in "([" and c.touching):
        scope.alone.add(full)
    return _plain(full)


def _script_end(c: Cursor) -> int:
    after = c.following
    return (group_at(c.text, after.start) or (0, after.end))[1] if after.value == "{" else after.end


def _is_index(c: Cursor, family: str, labels: Sequence[str], script: int) -> bool:
    if len(labels) > 1 or (r"\mathrm" in c.text[script : c.at]):
        return False
    label, scope = labels[0], c.scope
    multiple = re.fullmatch(r"\d+[a-z]", label) is not None
    if family not in scope.functions and family not in scope.found:
        return multiple and scope.open and label[-1] in scope.letters
    simple = label.isdigit() or len(label) == 1 or label in LETTER_COMMANDS
    return simple or multiple or label in scope.variables or set(label) <= scope.letters


def _member(c: Cursor, family: str, start: int) -> Term:
    """Such as a_{i+1}."""
    c.next()
    place = c.token.start
    if c.sees("OPEN", "{") and (c.holds("COMMA") or c.following[:2] == ("OPEN", "(")):
        if c.holds("COMMA"):
            raise c.error(
                "a sequence may have one index: fix the others, and leave them out", place
            )
        if all(token.kind in ("OPEN", "CLOSE") for token in c.ahead(c.token.end)):
            raise c.error("this may be an index or a rank in order: write it without ( )", place)
    if not c.latex and (digits := re.compile(r"\d{1,30}(?!\d)").match(c.text, place)):
        c.at, index = digits.end(), number(int(digits[0]))
    else:
        index = atoms.argument(c, script=True)
    return _element(c, family, index, start)


def _element(c: Cursor, family: str, index: Term, start: int) -> Term:
    scope = c.scope
    if family in scope.functions:
        if family in scope.sequences:
            scope.indices |= _counters(index)
        return Term("call", (index,), family)
    if not scope.open:
        raise c.error(f"{family} has an index that varies: declare it a sequence", start)
    if (exact := literal(index)) is not None and exact.q != 1:
        raise c.error("an index is a whole number: use a plain name, or a function", start)
    if not index.free.isdisjoint(_NEVER_COUNT):
        scope.found[family] = "function"
    if scope.found.setdefault(family, "sequence") == "sequence":
        scope.indices |= _counters(index)
    return Term("call", (index,), scope.sequence_name(family))


def _counters(index: Term) -> set[str]:
    """The variables that an index such as 2k - j + 1 shows to be whole."""
    if index.op in ("add", "sub", "neg") or (index.op == "mul" and index.args[0].op == "num"):
        return {name for arg in index.args for name in _counters(arg)}
    return {index.data} if index.op == "var" else set()


def _upper_index(c: Cursor, name: str, start: int) -> Term | None:
    """The brackets in w^{(t)} would be idle in a power, so they mark an index."""
    found = re.compile(r"\s*\^\s*\{\s*\(([^(){}]*)\)\s*\}").match(c.text, c.at, c.end)
    family = f"{name}_at"
    if not found or name in CONSTANTS:
        return None
    if family not in c.scope.found and not re.fullmatch(r"\s*(?:\d+|\\?[A-Za-z]+)\s*", found[1]):
        return None
    if (
        not c.scope.open
        or name in c.scope.functions
        or (c.look(found.end())[:2] == ("OPEN", "(") and name in FUNCTION_LETTERS)
    ):
        raise c.error("this may be a power, an index or a derivative: write x^k, x_k or diff(...)")
    c.next()
    member = _element(c, family, atoms.argument(c), start)
    c.note(
        f"{name}^{{(k)}} is read as the kth of a sequence {family}: for a power write {name}^k",
        member,
    )
    return member


def _before_bracket(c: Cursor, name: str, start: int) -> Term | None:
    """A name that nothing defines is a factor, unless that cannot be meant."""
    if c.kind != "OPEN" or c.token.value not in ("(", "["):
        return None
    if not c.touching and c.holds("RELATION"):
        return None
    base, square = name.partition("_")[0], c.token.value == "["
    lone = c.following.kind in ("WORD", "COMMAND", "NUMBER", "UPRIGHT")
    lone &= not c.holds("PLUS", "MINUS", "OVER", "FRACTION", "TIMES", "POWER")
    marked = name.endswith(("_prime", "_star", "_tilde", "_bar"))
    if square:
        if not c.scope.open or not c.touching or not (lone or name in c.scope.found):
            return None
        return _element(c, name, calls.numbers(c)[0], start)
    cost = base.lower() in COSTS and len(base) > 2 and name not in c.scope and name != "opt"
    if cost and lone and c.scope.open and not c.holds("COMMA"):
        c.scope.found[name] = "function"
        return Term("call", tuple(calls.numbers(c)), c.scope.sequence_name(name))
    like_function = name in FUNCTION_LETTERS or (base in FUNCTION_LETTERS and (marked or lone))
    operator = len(name) > 1 and base == name and not name.isupper() and name.lower() not in COSTS
    like_function |= operator and c.text.startswith(r"\mathrm", start) and not _is_known(c, name)
    like_function |= name.endswith("_prime") and lone
    if (like_function and c.touching) or c.holds("COMMA"):
        if (
            c.holds("COMMA")
            and not like_function
            and re.compile(r"\s*\(\d+,\d+\)").match(c.text, c.at)
        ):
            return None
        other = " (with check --tail or -n it is the optimum's)" * (name in "fF")
        other += ", write (n - 1)! for Euler's at whole n" * (name == "Gamma")
        other += f", or write {name}*(...) for a product" * (not c.holds("COMMA"))
        define = f"add a condition such as '{name}(x) := ...' or '{name} function'"
        remedy = define if c.scope.open else WRITE_OUT
        raise c.error(
            f"{name}(...) reads as a function that is not defined: {remedy}{other}", start
        )
    return None
