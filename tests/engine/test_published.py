"""What holds of any published database, tried on the demo."""

import random
import re

import pytest

from pipelines.engine.publish import list_published_tables
from pipelines.reports.explanation import explain
from pipelines.reports.reader import Reader
from pipelines.resources.database import open_read_only, read_queries
from pipelines.resources.releases import Releases
from pipelines.tables.errors import UserError
from pipelines.tables.model import Result
from pipelines.tables.shipped import shipped
from tests.support import publish_files, query

ORIGIN = {"file", "sheet", "line", "last_line", "cell", "cells", "files", "message", "message_lv"}


@pytest.fixture
def release(demo_folder):
    return Releases(demo_folder).get()


def explained(release, *arguments):
    with open_read_only(release.database) as db:
        return "\n".join(explain(Reader(db), *arguments))


def test_the_demo_has_every_method_and_no_error(release):
    assert query(release, "from problems where severity = 'error'") == []
    methods = {method for (method,) in query(release, "select distinct method from emissions")}
    assert methods == {"waste", "national_landfill", "wastewater", "forest", "measures", "farm"}


def test_every_table_view_and_column_has_a_comment(release):
    for kind in ("tables", "views", "columns"):
        mine = "database_name = current_database() and not internal"
        assert query(release, f"from duckdb_{kind}() where {mine} and coalesce(comment, '') = ''") == []


def test_duckdb_1_can_open_it(release):
    ((tags,),) = query(release, "select tags from duckdb_databases() where database_name = current_database()")
    assert tags["storage_version"].startswith("v1.0.0")
    # A view is stored as parsed, and 1.0 has no function named `if`: write `case`.
    assert [name for name, sql in read_queries("views").items() if re.search(r"\bif\s*\(", sql)] == []


def test_file_names_and_row_order_change_no_digit(release, tmp_path):
    files, shuffle = {}, random.Random(1).shuffle
    for position, path in enumerate(sorted(shipped("data", "examples").rglob("*.*"), reverse=True)):
        content = path.read_bytes()
        if path.suffix == ".csv":
            header, *rows = content.decode().splitlines()
            shuffle(rows)
            content = "\n".join([header, *rows]).encode()
        files[f"{position:03}-{path.name}" if path.suffix == ".csv" else f"{path.parent.name}/{path.name}"] = content
    other = publish_files(tmp_path, files)
    for table in list_published_tables():
        if isinstance(table, Result) and table.name != "provenance":
            columns = ", ".join(f'"{name}"' for name in table.names if name not in ORIGIN)
            rows = f"select {columns} from {table.name} order by all"
            assert query(other, rows) == query(release, rows), table.name


def test_explain_gives_equation_inputs_factors_and_defaults(release):
    text = explained(release, "Example North", 2024, "digestion")
    assert "3.2.4.1: volume × share of the gas" in text
    assert (
        "waste/biogas.csv, line 5: organization=Example North, year=2024, origin=digestion, recovered_m3=500000" in text
    )
    assert "digestion leak_percent = 5 % (Waste sector GHG model methodology, section 4.2.3;" in text
    assert "leak_percent was not given" in text
    assert "CH4 = 28 t CO2e/t" in text
    assert "stand-in" in explained(release, "Latvia", 2020, "landfill")


def test_explain_covers_every_method(release):
    for method, entity in query(release, "select method, min(entity) from submissions where accepted group by all"):
        text = explained(release, entity, None, None)
        assert all(f"\n  {title}\n" in text for title in ("Equations", "Inputs", "Factors")), method


def test_explain_names_what_there_is(release):
    with pytest.raises(UserError, match="Its years: 2023, 2024"):
        explained(release, "Example North", 1999, None)


def test_waste_views_agree_with_emissions(release):
    where = "year = 2024 and scenario = 'actual'"
    ((expected,),) = query(
        release, f"select sum(co2e_t) from emissions where method = 'waste' and not memo and {where}"
    )
    for view in ("waste_fossil", "waste_by_gas", "waste_by_region"):
        assert query(release, f"select sum(co2e_t) from {view} where {where}") == [(pytest.approx(expected),)]
    # 6,000 t more composted, at 4 kg CH4 and 0.24 kg N2O a tonne.
    change = query(release, "select change_co2e_t from waste_scenarios where source = 'composting'")
    assert change == [(pytest.approx(24 * 28 + 1.44 * 265),)]
