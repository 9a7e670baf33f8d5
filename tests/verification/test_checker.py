"""A seeded part of the corpus. `python -m verification checker` runs all of it."""

import random

import pytest
import sympy as sp

from verification.checker import CORPUS, RIGHT, Run, runs_of

pytestmark = pytest.mark.usefixtures("no_proof")

ONE_OF_EACH_KIND = {
    "Lévy, cosine transform",
    "Gauss's function",
    "Sommerfeld's coefficient",
    "golden rule",
    "logistic quantiles, shortfall",
    "Binet's first formula",
    "binomial, variance",
    "sawtooth",
    "Brownian bridge, variance of its mean",
}
SINGLE = [i for i in CORPUS if all(len(n.limits) == 1 for n in i.integral.atoms(sp.Integral))]
CHOSEN = [i for i in CORPUS if i.name in ONE_OF_EACH_KIND] + random.Random(10).sample(SINGLE, 10)


def test_the_corpus_is_large_and_its_names_are_distinct():
    names = {identity.name for identity in CORPUS}
    assert len(names) == len(CORPUS) >= 150
    assert names >= ONE_OF_EACH_KIND


@pytest.mark.parametrize("identity", CHOSEN, ids=lambda identity: identity.name)
def test_no_verdict_is_false(identity):
    right, *spoilt = runs_of(identity, digits=32, timeout=None)
    assert not any(run.is_false for run in (right, *spoilt))
    if identity.name in ONE_OF_EACH_KIND:
        assert right.verdict == "confirmed"
        assert {run.verdict for run in spoilt if run.mutation != "30th digit"} == {"refuted"}


@pytest.mark.parametrize(
    ("mutation", "verdict", "digits", "is_false"),
    [
        (RIGHT, "refuted", 0, True),
        ("sign", "confirmed", 15, True),
        ("30th digit", "confirmed", 50, True),
        ("30th digit", "confirmed", 15, False),
    ],
)
def test_what_counts_as_false(mutation, verdict, digits, is_false):
    assert Run(CORPUS[0], mutation, verdict, digits, "", 0).is_false == is_false
