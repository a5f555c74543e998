import polars as pl

from pipelines.methods.waste.tables.inputs import LANDFILL_RECOVERY
from pipelines.methods.waste.tables.seeds import WASTE_PROPERTIES
from pipelines.releases.changed_inputs import list_factor_changes, list_table_changes
from tests.intake.reading import seeds


def recovery(tonnes, file="r.csv"):
    rows = [(year, "managed", float(one), file) for year, one in tonnes.items()]
    return pl.DataFrame(rows, [*LANDFILL_RECOVERY.names, "file"], orient="row")


def described(old, new):
    changes = [*list_table_changes(LANDFILL_RECOVERY, old, new, new.clear())]
    assert not changes or changes[-1].tables["landfill_recovery"].sort("year").equals(new)
    return [(one.item.removesuffix(" managed ch4_recovered_t"), one.previous, one.latest) for one in changes]


def test_a_few_years_are_named_apart_many_together_and_a_renamed_file_not_at_all():
    old = dict.fromkeys(range(2010, 2020), 10)
    assert described(recovery(old), recovery(old | {2012: 15, 2020: 11})) == [("2012", 10, 15), ("2020", None, 11)]
    assert described(recovery(old), recovery(dict.fromkeys(old, 12))) == [("2010–2019", 100, 120)]
    assert described(recovery(old), recovery(old, "renamed.csv")) == []


def test_a_whole_seed_from_one_source_is_one_change_and_a_new_citation_is_none():
    old = seeds()["waste_properties"]
    cited = old.with_columns(source=pl.lit("A study"))
    assert [*list_factor_changes(WASTE_PROPERTIES, old, cited)] == []
    [change] = list_factor_changes(WASTE_PROPERTIES, old, cited.with_columns(pl.col("value") + 0.001))
    assert (change.reason[0], change.previous, change.latest) == ("A study", None, None)
