"""Each row of a measure with what its item and unit mean, and the pairing of before with after."""

import polars as pl

from pipelines.methods.kit import BY_ENERGY, link, stack, total, with_quantity

MEASURE = ["project", "measure"]
COMPARISON = [*MEASURE, "year"]
PERIOD = [*COMPARISON, "state"]
MWH_PER_TJ = 1_000 / 3.6
KWH_PER_MWH = 1_000

KIND, CARRIER = pl.col("kind"), pl.col("carrier")
IS_BEFORE = pl.col("state") == "before"
IS_ENERGY, IS_VEHICLE, IS_PATH = KIND.is_in(["heat", "electricity"]), KIND == "vehicle", KIND == "cycle_path"
IS_PASSENGER = (KIND == "passenger") | IS_PATH
IS_CAR, IS_EXPORT = pl.col("item").str.starts_with("car_"), pl.col("item") == "exported"
# Rows that imply what they take the place of, and so need no row in the other state.
DISPLACES = IS_EXPORT | IS_PATH
ELECTRIC, FROM_NETWORK, RENEWABLE = map(CARRIER.eq, ("electricity", "district_heat", "renewable"))
HYDROGEN = CARRIER == "hydrogen"
IS_RECOVERED = (KIND == "biogas") & pl.col("item").is_in(["recovered_gas", "biogas"])
IS_WASTE = (KIND == "biogas") & ~IS_RECOVERED
# Metered heat or electricity that is made on the spot, so that more than the metered amount is used.
IS_CONVERTED = (
    IS_ENERGY & BY_ENERGY & ~FROM_NETWORK & ~((KIND == "electricity") & (ELECTRIC | (CARRIER == "transmission")))
)


def given(*columns: str) -> pl.Expr:
    return pl.any_horizontal(pl.col(column).is_not_null() for column in columns)


def all_items(energy_sources: pl.DataFrame, measure_items: pl.DataFrame) -> pl.DataFrame:
    items = stack(energy_sources, measure_items).unique("code", keep="first", maintain_order=True)
    return items.select(
        "own_mode", item="code", kinds=pl.col("kinds").str.split("|"), carrier=pl.coalesce("carrier", "code")
    )


def typed_measures(
    measures: pl.DataFrame, energy_sources: pl.DataFrame, measure_items: pl.DataFrame, units: pl.DataFrame
) -> pl.DataFrame:
    heat_network = (KIND == "heat") & (pl.col("item") == "grid")
    return (
        link(measures, all_items(energy_sources, measure_items), ["item"])
        .pipe(with_quantity, units)
        .with_columns(
            carrier=pl.when(heat_network).then(pl.lit("district_heat")).otherwise(CARRIER),
            fits_kind=pl.col("kinds").list.contains(KIND),
        )
    )


def with_latest_year(rows: pl.DataFrame, known: pl.DataFrame, on: list[str], name: str) -> pl.DataFrame:
    """Add `name`: the row's own year if `known` has it, else the latest earlier one, else null."""
    latest = (
        link(rows.select(*on, "year").unique(), known.select(*on, pl.col("year").alias(name)).unique(), on, "inner")
        .filter(pl.col(name) <= pl.col("year"))
        .group_by(*on, "year")
        .agg(pl.col(name).max())
    )
    return link(rows.drop(name, strict=False), latest, [*on, "year"])


def baselines(rows: pl.DataFrame) -> pl.DataFrame:
    """Each year after a measure, with the `before_year` that it is compared with, or null."""
    after = rows.filter(~IS_BEFORE).group_by(COMPARISON, maintain_order=True).agg(implied=DISPLACES.all())
    own_year = pl.when("implied").then("year")
    return with_latest_year(after, rows.filter(IS_BEFORE), MEASURE, "before_year").select(
        *COMPARISON, before_year=pl.coalesce("before_year", own_year)
    )


def paired(rows: pl.DataFrame, years: pl.DataFrame) -> pl.DataFrame:
    """The rows of both states for each of the `baselines`. All take the year after, and so its factors."""
    years = years.drop_nulls("before_year")
    return stack(
        link(rows.filter(IS_BEFORE).rename({"year": "before_year"}), years, [*MEASURE, "before_year"], "inner"),
        link(rows.filter(~IS_BEFORE), years, COMPARISON, "inner"),
    )


def as_lines(rows: pl.DataFrame) -> pl.DataFrame:
    """Add up calculated rows by what a line shows."""
    if rows["mass_t"].has_nulls():
        raise ValueError(f"A mass is missing, and would be added up as zero: {rows.filter(pl.col('mass_t').is_null())}")
    energy = pl.col("energy_mwh")
    return total(
        rows.with_columns(equation=pl.concat_str("equation", "remark", separator="; ", ignore_nulls=True)),
        [*PERIOD, "before_year", "kind", "item", "gas", "category", "equation"],
        "mass_t",
        working=pl.col("working").sort().str.join(" + "),
        energy_mwh=pl.when(energy.null_count() == 0).then(energy.sort().sum()),
    )
