from dataclasses import replace
from itertools import islice

import polars as pl
import pytest

from pipelines.benchmark.isolation import Examples, Outcome
from pipelines.benchmark.mutations import KINDS, list_sent_tables, make_mutants


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    return Examples(tmp_path_factory.mktemp("isolation"))


def test_no_spoilt_file_stops_a_release_or_changes_what_is_not_its_own(examples):
    mutants = list(islice(make_mutants(examples.sources, seed=2), len(KINDS) * len(list_sent_tables())))
    assert len({(one.table.name, one.kind) for one in mutants}) == len(mutants)
    outcome = Outcome()
    examples.try_mutants(mutants, outcome)
    assert (outcome.harms, [one.text for one in outcome.contained]) == ([], [])
    assert len(mutants) / 5 < outcome.accepted < len(mutants)
    assert {"Latvia", "Example North"} <= set(examples.expected["emissions"].filter(pl.col("mass_t") > 0)["entity"])


def test_a_file_that_moves_the_nation_is_noticed(examples):
    mutant, outcome = next(make_mutants(examples.sources, seed=2)), Outcome()
    examples.try_mutants([replace(mutant, text="year,site_type,ch4_recovered_t (t)\n2020,managed,400")], outcome)
    assert len(outcome.harms) == 1 and "changed" in outcome.harms[0]
