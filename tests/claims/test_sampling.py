import pickle
from random import Random

import pytest

from analytic import InputError
from analytic.claims import loader, sampling
from analytic.claims.meaning import Meaning
from analytic.claims.sampling import Sampling, sampled
from analytic.evidence.problem import value_text
from analytic.evidence.search import Search
from analytic.evidence.supplied import supplied_instances
from analytic.progress import ignore
from analytic.verification import paper_claims
from tests.helpers import ROOT


@pytest.fixture(autouse=True)
def lend_even_one(monkeypatch):
    monkeypatch.setattr(sampling, "_WORTH_LOADING", 1)


def lent(claims, folder):
    shared = Sampling([Meaning(claim, for_proof=False) for claim in claims], 1, 60)
    shared.lend(folder)
    return shared


def summary(search):
    evidence = search.evidence
    held = [{name: value_text(x) for name, x in each.items()} for each in evidence.held]
    return evidence.counts, evidence.is_met, held, search.refuted, search.trial.known


def test_a_worker_finds_what_this_process_would(monkeypatch):
    ids = "lemma-5", "lemma-11", "appendix-c.solver", "theorem-1.solver"
    claims = [paper_claims()[id] for id in ids]
    wanted = [summary(sampled(claim)) for claim in claims]
    shared = lent(claims, ROOT / "proofs")
    monkeypatch.delattr(Search, "sample")
    shared.run(ignore)
    assert list(map(summary, shared.searches)) == wanted
    assert [search.refuted for search in shared.searches] == [True, False, False, False]


def test_every_instance_that_may_be_lent_is_plain_data():
    claims = [claim for claim in paper_claims().values() if claim.setting.instances]
    problems = [sampling.problem_of(Meaning(claim, for_proof=False)) for claim in claims]
    lendable = list(filter(sampling._can_change_hands, problems))
    assert 100 < len(lendable) < len(problems)
    for problem in lendable:
        instance = next(supplied_instances(problem, Random(0)))
        assert b"_analytic_claims" not in pickle.dumps(instance), problem.name


def test_an_error_in_a_worker_is_met_and_reported_here(tmp_path):
    (tmp_path / "claims.py").write_text(
        "from analytic import Claim, Setting\n"
        "A = Claim('a', 'n >= 0', Setting(integers='n', instances=lambda _: [{'n': '1/2'}]))"
    )
    shared = lent(loader.load_folder(tmp_path), tmp_path)
    with pytest.raises(InputError, match="it must be whole"):
        shared.run(ignore)
