from dataclasses import replace

import polars as pl
import pytest

from pipelines.releases.rebuild import describe_difference, list_changes_since, rebuild
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import list_libraries

THEN = pl.DataFrame({"t": [1.0, 2.0, None], "name": ["a", "b", "c"]})


@pytest.mark.parametrize(
    ("now", "said"),
    [
        (THEN.reverse().with_columns(pl.col("t") * (1 + 1e-14), added=1), None),
        (THEN.with_columns(t=pl.Series([1.0, 2.000001, 0.0])), "2 of 3 rows, in t"),
        (THEN.head(2), "3 rows, now 2"),
        (THEN.drop("t"), "t: no longer there with the same type"),
    ],
)
def test_only_order_last_digits_and_added_columns_are_no_difference(now, said):
    assert describe_difference(THEN, now) == said


def test_the_demo_is_proven_and_left_as_it_is(demo_folder):
    before = Releases(demo_folder).get()
    outcome = rebuild(demo_folder, 1)
    assert (outcome.differences, outcome.mended, outcome.compared > 150) == ({}, False, True)
    assert Releases(demo_folder).checked() == before


def test_changed_code_and_libraries_are_named(demo_folder):
    snapshot = Releases(demo_folder).get().snapshot
    assert list_changes_since(snapshot) == []
    code, library = list_changes_since(
        replace(snapshot, code_version="0.0+a", libraries=list_libraries() | {"polars": "1.0"})
    )
    assert code.startswith("the code was 0.0+a") and library == f"polars was 1.0 and is {pl.__version__}"
