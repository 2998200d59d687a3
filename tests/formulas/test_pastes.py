import re

import pytest

from analytic import InputError, Setting
from analytic.claims.chains import links
from analytic.claims.meaning import Meaning
from analytic.formulas.parser import parse
from analytic.formulas.text import to_text
from tests.formulas import pastes
from tests.helpers import claim_from_text


def links_in(text):
    statement, *where = text.split(" ;; ")
    return links(statement, where)


def reading(text):
    found = links_in(text)
    assert [link.error for link in found] == [None] * len(found)
    meanings = [Meaning(link.claim, for_proof=False) for link in found]
    said = " ; ".join(to_text(each.as_written(each.claim.statement)) for each in meanings)
    given = [f"{name} {sort}" for name, sort in meanings[0].sorts.items() if sort != "real"]
    given += found[0].claim.setting.given
    return f"{said} | {', '.join(given)}" if given else said


@pytest.mark.parametrize(
    ("text", "meant"),
    (pastes.SENTENCES | pastes.DISPLAYS | pastes.NAMES | pastes.RELATIONS).items(),
)
def test_statements(text, meant):
    assert reading(text) == meant


@pytest.mark.parametrize(("text", "meant"), pastes.CONDITIONS.items())
def test_conditions(text, meant):
    assert reading(f"x < 9 ;; {text}") == f"x < 9 | {meant}"


@pytest.mark.parametrize(("text", "meant"), pastes.FORMS.items())
def test_formulas(text, meant):
    assert to_text(parse(text)) == meant


@pytest.mark.parametrize(("text", "cause"), pastes.REFUSED.items())
def test_what_has_no_one_meaning_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        claim_from_text(text, [], Setting())


@pytest.mark.parametrize(
    "text",
    [
        "x^2 + x = O(x)",
        "d^2*n = O(d*n)",
        "n + m = O(n)",
        "S = O(n)",
        "2^h = O(3^h)",
        "x^2 -> 0",
        r"1 - 1/n \nearrow 1",
        "a_n + n = O(n)",
        "n + 1 = O(1) ;; n <= 9",
        "n + c = O(n) ;; c <= n",
    ],
)
def test_a_limit_is_not_guessed_where_there_is_a_choice(text):
    with pytest.raises(InputError, match="what tends where"):
        reading(text)


@pytest.mark.parametrize(("text", "other"), pastes.NOTED.items())
def test_a_convention_gets_a_note_with_the_other_spelling(text, other):
    assert re.search(other, links_in(text)[0].notes[0])


@pytest.mark.parametrize("text", pastes.ORDINARY)
def test_an_ordinary_statement_gets_no_note(text):
    (link,) = links_in(text)
    assert link.claim
    assert not link.notes


@pytest.mark.parametrize(
    "text",
    [
        "(" * 4000,
        "-" * 9000 + "x > 0",
        "2^" * 3000 + "2 > 0",
        r"\ln" * 3000,
        "not " * 2000 + "x > 0",
    ],
    ids=range(5),
)
def test_deep_nesting_is_refused(text):
    with pytest.raises(InputError, match="limit"):
        claim_from_text(text, [], Setting())
