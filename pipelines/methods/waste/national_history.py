"""What the nation landfilled: from a table in the inbox, else the inventory's workbooks, else the stand-in."""

import polars as pl

from pipelines.methods.kit import T_PER_KT, as_line_runs, link, note_provisional, stack, total, with_factors
from pipelines.methods.kit.checks import close_questions
from pipelines.methods.waste.decay import accumulated
from pipelines.methods.waste.deposits import MANAGED, opening_stocks, with_oxidation
from pipelines.methods.waste.national_checks import LANDFILLED, mark_flagged
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.workbooks import workbook_tonnage
from pipelines.tables.notes import OPEN_QUESTION

IS_NATIONAL = pl.col("organization").is_null()
IS_CARRIED = pl.col("basis") == "carried"
IS_TABLED = pl.col("basis").is_in(["inbox", "workbook"])
YEAR = pl.col("year")


def stand_in_history(
    landfill_stand_in: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
    waste_properties: pl.DataFrame,
) -> pl.DataFrame:
    """The shipped carbon gives the reported methane if none oxidises, so each year's stock is raised to match."""
    rows = note_provisional(landfill_stand_in, notes.STAND_IN_HISTORY).with_columns(pl.col("value") * T_PER_KT)
    stock, value = pl.col("stock"), pl.col("value")
    added = stock - stock.shift(fill_value=0).over("draw", "site_type") * (-pl.col("k")).exp()
    carbon = (
        rows.filter(pl.col("parameter") != "landfilled")
        .sort("draw", "year")
        # A year's closing stock gives the next year's methane.
        .with_columns(YEAR + 1, start=YEAR.min(), waste_type=pl.lit("mixed"))
        .pipe(with_oxidation, landfill_sites, landfill_years)
        .pipe(with_factors, waste_properties, "k", on=["waste_type"])
        .with_columns(YEAR - 1, stock=accumulated(value, "site_type") / (1 - pl.col("oxidation")))
        .with_columns(value=pl.when(origin="seed").then(added.clip(lower_bound=0)).otherwise(value))
    )
    columns = {"tonnes": "landfilled", "ddocm_deposited_t": "ddocm_deposited", "ddocm_t": "ddocm_stock"}
    return stack(carbon, rows.filter(parameter="landfilled")).with_columns(
        pl.when(parameter=parameter).then(value).alias(name) for name, parameter in columns.items()
    )


def national_history(
    landfill_history: pl.DataFrame,
    landfill_cells: pl.DataFrame,
    stand_in_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    intake_problems: pl.DataFrame,
    landfill_checks: pl.DataFrame,
    check_notes: pl.DataFrame,
) -> pl.DataFrame:
    """A history in the inbox replaces the stand-in whole. Workbooks supply the years that it does not cover."""
    inbox = as_line_runs(landfill_history.filter(IS_NATIONAL), "landfill_history", ["site_type"])
    workbook = workbook_tonnage(landfill_cells).with_columns(basis=pl.lit("workbook"))
    if inbox.height:
        others = link(workbook, inbox, ["year"], "anti")
    else:
        stand_in = stand_in_history.filter(pl.col("ddocm_t").is_null()).with_columns(basis=pl.lit("stand_in"))
        others = stack(workbook, link(stand_in, workbook, ["year", "site_type"], "anti"))
        others = _after_stocks(others, landfill_opening_stock.filter(IS_NATIONAL))
    history = stack(
        inbox.with_columns(basis=pl.lit("inbox"), ddocm_deposited_t=pl.lit(None, pl.Float64)),
        others.with_columns(waste_type=pl.lit("mixed")),
    )
    # These tables belong to other methods, whose gates do not mark the nation's figures.
    history = mark_flagged(history, landfill_checks, LANDFILLED)
    asked = close_questions(intake_problems, check_notes).filter("question", pl.col("entity").is_null())["file"]
    return note_provisional(history, OPEN_QUESTION, pl.col("file").is_in(asked.implode()))


def _after_stocks(history: pl.DataFrame, stocks: pl.DataFrame) -> pl.DataFrame:
    """An opening stock replaces the years up to its own. If that is all of them, the last tonnage goes on."""
    stock_year = pl.col("stock_year")
    outdated = (MANAGED & (YEAR == YEAR.max()) & (YEAR <= stock_year)).fill_null(False)  # noqa: SIM300
    return (
        link(history, stocks.group_by("site_type").agg(stock_year=YEAR.max()), ["site_type"])
        .pipe(note_provisional, notes.CARRIED_TONNAGE, outdated)
        .with_columns(
            year=pl.when(outdated).then(stock_year + 1).otherwise(YEAR),
            basis=pl.when(outdated).then(pl.lit("carried")).otherwise("basis"),
        )
        .filter(stock_year.is_null() | (stock_year < YEAR))
    )


def national_opening_stock(
    landfill_opening_stock: pl.DataFrame,
    national_history: pl.DataFrame,
    stand_in_history: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    given = opening_stocks(landfill_opening_stock.filter(IS_NATIONAL), [], waste_types)
    if national_history.filter(basis="inbox").height:
        return given
    stand_in = stand_in_history.drop_nulls("ddocm_t").with_columns(waste_type=pl.lit("mixed"))
    return stack(given, link(stand_in, given, ["site_type"], "anti"))


def carried_forward(history: pl.DataFrame, years: pl.Series) -> pl.DataFrame:
    """The history with its last year repeated up to the latest of `years`, and across any gap beside a workbook."""
    from_workbook = pl.col("from_workbook")
    spans = (
        history.group_by("year")
        .agg(from_workbook=(pl.col("basis") == "workbook").any())
        .sort("year")
        .with_columns(
            until=pl.when(YEAR.max() == YEAR)
            .then(pl.lit(years.max(), pl.Int32))
            .when(from_workbook | from_workbook.shift(-1))
            .then(YEAR.shift(-1) - 1)
        )
        .filter(pl.col("until") > YEAR)
    )
    if spans.is_empty():
        return history
    later = (
        link(history, spans, ["year"], "inner")
        .pipe(note_provisional, notes.CARRIED_TONNAGE)
        .with_columns(year=pl.int_ranges(YEAR + 1, pl.col("until") + 1, dtype=pl.Int32), basis=pl.lit("carried"))
        .explode("year", empty_as_null=False)
    )
    return stack(history, later.select(history.columns))


def national_tonnes(history: pl.DataFrame, years: pl.Series) -> pl.DataFrame:
    """`national_t` by year, up to the latest of `years`. A year with no tonnage has no row."""
    yearly = total(carried_forward(history, years), ["year"], "tonnes")
    return yearly.filter(pl.col("tonnes") > 0).rename({"tonnes": "national_t"})
