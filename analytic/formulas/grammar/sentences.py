"""A statement with the conditions and definitions that stand before and after it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analytic.formulas.grammar import (
    antiderivatives,
    calls,
    comparisons,
    definitions,
    ranges,
    reach,
    statements,
)
from analytic.formulas.grammar.cursor import SAYINGS, Cursor
from analytic.formulas.lexer import Token
from analytic.formulas.terms import (
    GROWTHS,
    RANGES,
    RELATIONS,
    Term,
    all_of,
    conjuncts,
    implies,
    subterms,
)
from analytic.formulas.text import APPROACHES

_KEYWORDS = ("FORALL", "FOR", "IF", "WHERE", "EXISTS", "SUCH")


@dataclass
class Sentence:
    said: list[tuple[Term, int]] = field(default_factory=list)
    """Its statements, each with its place."""
    conditions: list[Term] = field(default_factory=list)
    ranging: list[Term] = field(default_factory=list)
    """The conditions that follow 'for all', which binds their variables."""
    leading: bool = False
    """Whether that 'for all' comes first."""
    apart: list[Term] = field(default_factory=list)
    """Further conditions, which only happen to stand after a condition's 'for all'."""

    @property
    def body(self) -> Term:
        return all_of(*(term for term, _ in self.said))


def sentence(c: Cursor) -> Sentence:
    found = Sentence()
    _lead(c, found)
    keyword: Token | None = None
    existing: list[Term] = []
    declaring = c.declaring
    while True:
        spaced = parted = gap = False
        while pause := c.take("COMMA", "STOP", "GAP"):
            parted, spaced = True, spaced or pause.kind != "COMMA"
            gap |= pause.kind == "GAP"
        if c.kind == "END":
            break
        if found.apart and c.kind in _KEYWORDS:
            raise c.error("it is not plain what this covers: part the conditions by semicolons")
        if found.apart:  # The range has ended.
            found.apart += folded(c, sentence(c))
            break
        if c.kind in _KEYWORDS and (found.said or c.scope.words) and not calls.at_if(c):
            _refuse_second_claim(c, found, keyword)
            keyword, c.declaring = c.next(), True
        elif found.said and _at_bracketed_condition(c):
            _bracketed(c, found)
            continue
        elif not parted and (found.said or keyword):
            raise c.unexpected()
        start = c.token.start
        if (item := _item(c, keyword)) is None:
            continue
        if keyword is None and gap and not _is_claim(c, item) and _ranges_over(c, [item], found):
            found.ranging.append(item)
            continue
        if keyword is None:
            _unlabelled(c, found, item, start)
            continue
        if declaring and keyword.kind in ("FORALL", "FOR", "WHERE") and found.said:
            if keyword.kind != "WHERE" and reach.is_no_list(c, item, found.body):
                c.at = start
                item = statements.clause(c, names=True)
            if found.ranging or keyword.kind != "WHERE":
                within, apart = reach.sorted_out(c, found.ranging, [item], found.body)
                if not within:
                    c.at = start
                    found.apart += folded(c, sentence(c))
                    break
                found.apart += apart
                (item,) = within
        later = conjuncts(item)[keyword.end >= start - 3 :] if keyword.kind != "WHERE" else []
        rival = item not in c.chains and any(_rivals(c, part, found) for part in later)
        if (
            rival
            or item.op in ("implies", "iff")
            or (
                spaced
                and keyword.end < start - 3
                and _is_claim(c, item)
                and keyword.kind != "WHERE"
            )
        ):
            raise c.error(
                "this may be a condition or a second statement: check it alone, or write 'and'",
                start,
            )
        adds = declaring and (keyword.value in ("with", "where") or keyword.kind == "SUCH")
        if (
            adds
            and found.said
            and not (found.ranging or found.conditions or _ranges_over(c, [item], found))
        ):
            found.said.append((item, start))
            continue
        target = {"FORALL": found.ranging, "EXISTS": existing}.get(keyword.kind, found.conditions)
        counts = (
            keyword.kind == "FOR"
            and (ranges.is_span(item) or declaring)
            and ranges.subjects_of(c, item)
        )
        (found.ranging if counts else target).append(item)
    c.declaring = declaring
    _settle(c, found, existing)
    return found


def aside(c: Cursor, found: Sentence) -> None:
    """Adds the conditions that stand beside an inner row."""
    c.declaring = True
    while c.kind != "END":
        if c.take("COMMA", "STOP", "GAP"):
            continue
        if _at_bracketed_condition(c):
            _bracketed(c, found)
        else:
            start, keyword = c.token.start, c.take("FORALL", "FOR", "IF", "WHERE")
            for clause in statements.clauses(c, names=keyword is not None):
                if keyword is None and _is_claim(c, clause):
                    c.note(
                        f"'{c.quote(start)}' is taken as a reason: write 'for' if it is a condition"
                    )
                else:
                    found.conditions.append(clause)


def _lead(c: Cursor, found: Sentence) -> None:
    """'For all x > 0: ...', 'if x > 0 then ...', 'let x > 0. Then ...'."""
    if c.kind not in ("FORALL", "FOR", "WHERE", "AS") and (c.kind != "IF" or calls.at_if(c)):
        return
    word = c.next()
    if word.kind == "WHERE" and definitions.at_definition(c):
        return
    premises, body = statements.head(c, word)
    if body is None:
        if not c.declaring:
            raise c.unexpected("put a colon after the conditions, then the statement")
        if word.kind == "FORALL" and all(p.op == "sorted" and p.data == "any" for p in premises):
            c.note(f"'{c.quote(word.start)}' covers nothing here: put it right after its condition")
        if word.kind == "FORALL" and (first := reach.first_fact(c, premises)):
            found.ranging, found.apart = premises[:first], premises[first + 1 :]
            premises = [premises[first]]
        found.said += [(premise, word.start) for premise in premises]
        return
    counted = not c.latex and all(premise.op == "counted" for premise in premises)
    if word.kind == "FORALL" and (counted or c.declaring):
        body = statements.quantified(c, "forall", premises, body, word.start)
    elif word.kind == "FORALL" or (word.kind == "FOR" and c.declaring):
        found.ranging, found.leading = premises, True
    else:
        found.conditions = premises
    found.said.append((body, word.start))


def _item(c: Cursor, keyword: Token | None) -> Term | None:
    """None for a definition with which no chain goes on."""
    start = c.token.start
    if c.declaring and definitions.base_of_log(c):
        return None
    opens = not c.declaring and definitions.opens_chain(c)
    if opens or definitions.at_definition(c):
        body = definitions.definition(c)
        if opens:
            c.note(f"'{c.quote(start)}' is taken as a definition, and is not checked", body)
        if c.kind != "RELATION":
            return None
        return comparisons.chain(c, comparisons.Side(c, body, start))
    known = len(c.scope.words)
    bare = keyword is not None and keyword.kind in ("FORALL", "EXISTS", "FOR")
    with c.during(lists=True, bare_names=bare):
        item = statements.formula(c)
    if item.op not in SAYINGS and len(c.scope.words) > known:
        return None
    return c.statement(item, start) if keyword or c.declaring else item


def _at_bracketed_condition(c: Cursor) -> bool:
    if not c.sees("OPEN", "(") or not c.holds("RELATION", "IN", "FORALL", "PROPERTY", "TO"):
        return False
    closing = next((token for token in c.ahead() if token.kind == "CLOSE"), None)
    return closing is not None and c.look(closing.end).kind in ("END", "COMMA", "STOP", "GAP")


def _bracketed(c: Cursor, found: Sentence) -> None:
    opening = c.next()
    with c.inside("", opening.start):
        keyword = c.take("FORALL", "FOR", "IF", "WHERE", "AS")
        declaring, c.declaring = c.declaring, True
        clauses = statements.clauses(c, names=keyword is not None)
        c.declaring = declaring
        c.close(opening)
    if keyword is None and any(_is_claim(c, clause) for clause in clauses):
        c.note(f"'{c.quote(opening.start)}' is taken as a reason: write 'for' if it is a condition")
    elif (keyword and keyword.kind == "FORALL") or _ranges_over(c, clauses, found):
        if c.declaring:
            clauses, apart = reach.sorted_out(c, found.ranging, clauses, found.body)
            found.apart += apart
        found.ranging += clauses
    elif c.declaring and (keyword is None or keyword.value == "where"):
        found.said += [(clause, opening.start) for clause in clauses]
    else:
        found.conditions += clauses


def _ranges_over(c: Cursor, clauses: Sequence[Term], found: Sentence) -> bool:
    """The condition a_{n+1} = 2 a_n (n >= 1) is meant of every such n."""
    said = [part for term, _ in found.said for part in subterms(term)]
    indices = {name for part in said if part.op == "call" for name in part.free}
    named = [ranges.subjects_of(c, clause) for clause in clauses]
    return c.declaring and all(named) and all(s.data in indices for each in named for s in each)


def _is_claim(c: Cursor, item: Term) -> bool:
    """Whether it says more than where some variables lie."""
    if item.op in APPROACHES and item.args[0].op == "var":
        return False
    sides = [side for part in conjuncts(item) if part.op in RELATIONS for side in part.args]
    return not ranges.subjects_of(c, item) or any(side.depth > 3 for side in sides)


def _rivals(c: Cursor, item: Term, found: Sentence) -> bool:
    """Whether a condition is about as long as the statement, and no polynomial side condition."""
    parts = list(subterms(item))
    curved = any(part.op in ("exp", "log", "sin", "cos", "sum", "integral") for part in parts)
    sizes = [len(list(subterms(term))) for term, _ in found.said[-1:]]
    return curved and _is_claim(c, item) and any(4 * len(parts) >= 3 * size for size in sizes)


def _refuse_second_claim(c: Cursor, found: Sentence, keyword: Token | None) -> None:
    """In 'A for x > 0 and B for x < 0', B is no condition of A."""
    if keyword and keyword.kind == c.kind and c.kind != "WHERE":
        last = [*found.conditions, *found.ranging][-1:]
        if c.kind != "FORALL" or any(
            _is_claim(c, part) for item in last for part in conjuncts(item)
        ):
            raise c.error("two statements with conditions of their own: check them one by one")


def _unlabelled(c: Cursor, found: Sentence, item: Term, start: int) -> None:
    """After a comma or a space: the range of a variable, or else a second statement."""
    if not found.said or c.declaring:
        found.said.append((item, start))
        return
    finished(c, c.statement(item, start), start)  # What is not read may be a condition.
    (last, place), earlier = found.said[-1], found.body
    c.statement(last, place)
    names = {*earlier.free, *(label for n in earlier.free for label in n.split("_")[1:])}
    names |= {name for condition in found.conditions for name in condition.free}
    unread = any(part.op == "unreadable" for part in subterms(earlier))
    shared = unread or not names.isdisjoint(item.free)
    if _bounds_terms(item, earlier):
        found.conditions.append(item)
        return
    if not _is_claim(c, item) and item.op != "eq" and shared:
        if (
            _is_claim(c, last)
            or item.op == "counted"
            or item in c.subjects
            or set(ranges.subjects_of(c, last)).isdisjoint(ranges.subjects_of(c, item))
        ):
            found.conditions.append(item)
            return
    elif _is_claim(c, item) and all(_is_bound(c, term) for term, _ in found.said) and shared:
        found.conditions += [term for term, _ in found.said]
        found.said = [(item, start)]
        return
    elif (
        _is_claim(c, item) and item.op != "implies" and (not shared or _is_weighty(item, last))
    ) or (not shared and c.scope.open and all(part.op == "eq" for part in conjuncts(item))):
        found.said.append((item, start))
        return
    raise c.error(
        "this may be a condition or a second statement: put 'for' or 'and' before it", start
    )


def _bounds_terms(item: Term, earlier: Term) -> bool:
    """As a_i >= 0 does after a statement about a sum of them."""
    summed = {
        part.data
        for big in subterms(earlier)
        if big.op in RANGES
        for part in subterms(big)
        if part.op == "call"
    }
    for part in conjuncts(item):
        varying = [side for side in part.args if side.free]
        plain = part.op in ("lt", "le", "ge", "gt", "whole") and len(varying) == 1
        if not plain or varying[0].op != "call" or varying[0].data not in summed:
            return False
    return bool(conjuncts(item))


def _is_bound(c: Cursor, item: Term) -> bool:
    own = {subject.data for subject in ranges.subjects_of(c, item)}
    return not _is_claim(c, item) and item.free <= own and item.op != "eq"


def _is_weighty(item: Term, main: Term) -> bool:
    """A condition such as a + b > 0 is much shorter than what it limits."""
    size, other = (len(list(subterms(term))) for term in (item, main))
    if item.op in GROWTHS:
        return True
    return item.op != "ne" and ((size >= 7 and 2 * size > other) or size == 6 >= other)


def _settle(c: Cursor, found: Sentence, existing: Sequence[Term]) -> None:
    approaches = [term for term in found.conditions if term.op in APPROACHES]
    for position, (term, place) in enumerate(found.said):
        bound = {s.data for clause in found.ranging for s in ranges.subjects_of(c, clause)}
        one_sided = term.op == "iff" and any(bound.isdisjoint(side.free) for side in term.args)
        if (
            found.ranging
            and not found.leading
            and (existing or one_sided or term.op.startswith("exists"))
        ):
            raise c.error(
                "the reach of 'for all' is not plain: put it before what it covers", place
            )
        if existing:
            term = statements.quantified(c, "exists", existing, c.statement(term, place), place)
        if len(approaches) == 1 and statements.is_unbound(term):
            term = statements.tending(c, term, approaches[0], place)
            found.conditions = [each for each in found.conditions if each is not approaches[0]]
        found.said[position] = term, place


def folded(c: Cursor, found: Sentence) -> list[Term]:
    """Each statement with its conditions as premises, and its variables bound."""
    terms, ranging = [], found.ranging
    bound = {s.data for clause in ranging for s in ranges.subjects_of(c, clause)}
    free = {name for term, _ in found.said for name in term.free}
    if c.declaring and bound and not found.conditions and not c.scope.mentions(free, bound):
        return [*(c.statement(*said) for said in found.said), *ranging, *found.apart]
    if c.declaring and ranging and not found.conditions:
        found.said = [(part, at) for term, at in found.said for part in reach.joined_in(c, term)]
    for term, place in found.said:
        if len(found.said) > 1 or found.conditions or found.ranging:
            c.statement(term, place)
        # In 'j >= 0, x_j > 0 for all j', the first is about the statement's own j.
        is_range = c.declaring and len(found.said) > 1 and reach.is_range(c, term, bound)
        mentions = c.scope.mentions(term.free, bound) and not is_range
        if found.conditions:
            term = implies(all_of(*found.conditions), term)
        if found.ranging and (mentions or found.leading or len(found.said) == 1):
            term = statements.quantified(c, "forall", found.ranging, term, place)
        terms.append(term)
    return terms + reach.shared(c, ranging, bound) * c.declaring + found.apart


def finished(c: Cursor, term: Term, place: int) -> Term:
    """Refuses what was only read in the hope that its surroundings would give it a meaning."""
    for part in subterms(term):
        if part.op == "unreadable":
            raise part.data
        if part.op == "indefinite":
            raise c.error(antiderivatives.WRITE, place)
        if part.op == "growth":
            raise c.error(
                f"{part.data}(...) is no number: write it as in a = b + {part.data}(c)", place
            )
    return ranges.plain(c.shallow(term, place))
