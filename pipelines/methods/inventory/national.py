"""The nation's emissions by year, category and gas: calculated, else reported, else carried forward."""

import polars as pl

from pipelines.methods.inventory.tables import notes
from pipelines.methods.inventory.tables.crt import LOWEST_CATEGORIES, OTHER_CATEGORIES
from pipelines.methods.inventory.tables.national import BASE_YEAR
from pipelines.methods.inventory.tables.reported import LATVIA
from pipelines.methods.kit import link, note_provisional, stack, total, with_co2e
from pipelines.methods.kit.trace import NOTHING, is_provisional, trace_input
from pipelines.tables.common import ACTUAL, NATION

SERIES = ["category", "gas"]
CELL = ["year", *SERIES]
YEAR, MASS, BASIS = pl.col("year"), pl.col("mass_t"), pl.col("basis")
IS_LANDFILL = pl.col("category").str.starts_with("5.A")
IS_NEEDED = pl.col("category").is_in([*LOWEST_CATEGORIES])


def national_emissions(
    emissions: pl.DataFrame,
    methods: pl.DataFrame,
    inventory_reported: pl.DataFrame,
    notation_keys: pl.DataFrame,
    reporting_year: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Take each cell from the best source that has it. Also returns the figures that `emissions` does not explain."""
    calculated = _sum_calculated(emissions, methods)
    cells = _list_cells(stack(calculated, reporting_year))
    reported = _pick_reported(inventory_reported)
    ranked = stack(calculated, _spread_keys(notation_keys, cells, reported), _replace_landfill_figures(reported))
    known = link(ranked.unique(CELL, keep="first", maintain_order=True), cells, CELL, "semi")
    known = stack(known, _carry_forward(known, link(cells, known, CELL, "anti")))
    missing = _mark_missing(link(cells.filter(IS_NEEDED), known, CELL, "anti"))
    rows = with_co2e(stack(known, missing), warming_potentials)
    taken_over = rows.filter(BASIS != "calculated", MASS.is_not_null()).with_columns(entity=pl.lit(NATION))
    return rows.with_columns(provisional=pl.col("provisional").fill_null(False) | is_provisional()).drop(
        "draw", "trace"
    ), taken_over


def _sum_calculated(emissions: pl.DataFrame, methods: pl.DataFrame) -> pl.DataFrame:
    national = link(emissions, methods.filter("national"), ["method"], "semi")
    counted = national.filter(~pl.col("memo"), pl.col("category").str.starts_with("5."), scenario=ACTUAL)
    sums = total(
        counted.drop("trace", strict=False),
        CELL,
        "mass_t",
        method=pl.min("method"),
        provisional=pl.col("provisional").any(),
    )
    return sums.with_columns(basis=pl.lit("calculated"), trace=NOTHING)


def _list_cells(dated: pl.DataFrame) -> pl.DataFrame:
    """List every category and gas, up to the last year of these rows."""
    series = [(code, gas) for code, gases in (LOWEST_CATEGORIES | OTHER_CATEGORIES).items() for gas in gases]
    years = dated.select(year=pl.int_range(BASE_YEAR, YEAR.max() + 1, dtype=pl.Int32))
    return link(years, pl.DataFrame(series, SERIES, orient="row"))


def _pick_reported(inventory_reported: pl.DataFrame) -> pl.DataFrame:
    """Keep each cell of the latest submission that has it."""
    rows = inventory_reported.filter(party=LATVIA).rename({"item": "gas", "value": "mass_t"})
    latest = rows.filter(pl.col("submission") == pl.col("submission").max().over(CELL))
    cited = (
        pl.when(pl.col("file").is_null())
        .then(NOTHING)
        .otherwise(trace_input("inventory_reported", *[pl.col("line")] * 2))
    )
    latest = latest.select(*CELL, "mass_t", "notation", "submission", basis=pl.lit("reported"), trace=cited)
    return note_provisional(latest, notes.REPORTED)


def _replace_landfill_figures(reported: pl.DataFrame) -> pl.DataFrame:
    """Put keys in place of a submission's landfill figures, since those are always the model's.

    The model decays the waste of uncategorised sites with that of unmanaged ones.
    """
    is_figure = IS_LANDFILL & MASS.is_not_null()
    elsewhere = reported.filter(is_figure, category="5.A.3").with_columns(mass_t=None, notation=pl.lit("IE"))
    return stack(elsewhere, _mark_missing(reported.filter(is_figure)), reported.filter(~is_figure))


def _mark_missing(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.select(*CELL, notation=pl.lit("NE"), basis=pl.lit("calculated"), provisional=True)


def _spread_keys(keys: pl.DataFrame, cells: pl.DataFrame, reported: pl.DataFrame) -> pl.DataFrame:
    """Give each cell the most specific key stated for it. One with no year leaves reported figures alone."""
    rows = link(cells, keys.rename({"year": "of_year", "gas": "of_gas"}), ["category"], "inner")
    rows = link(rows, reported.select(*CELL, reported_t=MASS), CELL)
    applies = (pl.col("of_year") == YEAR).fill_null(pl.col("reported_t").is_null())
    return (
        rows.filter(applies, (pl.col("of_gas") == pl.col("gas")).fill_null(True))
        .sort("of_year", "of_gas", nulls_last=True)
        .select(*CELL, "notation", "trace", basis=pl.lit("calculated"))
    )


def _carry_forward(known: pl.DataFrame, gaps: pl.DataFrame) -> pl.DataFrame:
    earlier = known.with_columns(from_year=YEAR, trace=NOTHING).sort("year")
    rows = gaps.sort("year").join_asof(earlier, on="year", by=SERIES, check_sortedness=False).drop_nulls("from_year")
    rows = rows.with_columns(basis=pl.lit("carried"), method=None)
    return note_provisional(rows, notes.CARRIED)
