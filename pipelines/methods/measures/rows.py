"""Each row of a measure with what its item and unit mean, and the pairing of before with after."""

import polars as pl

from pipelines.methods.kit import link, stack

MEASURE = ["project", "measure"]
PERIOD = [*MEASURE, "year", "state"]
MWH_PER_TJ = 1_000 / 3.6
KWH_PER_MWH = 1_000

KIND, CARRIER, QUANTITY, BASE_UNIT = pl.col("kind"), pl.col("carrier"), pl.col("quantity"), pl.col("base_unit")
BY_MASS, BY_VOLUME, BY_ENERGY, BY_DISTANCE = map(BASE_UNIT.eq, ("t", "m3", "TJ", "km"))
IS_ENERGY = KIND.is_in(["heat", "electricity"])
ELECTRIC, FROM_NETWORK, RENEWABLE = map(CARRIER.eq, ("electricity", "district_heat", "renewable"))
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
        .pipe(link, units.select("size", base_unit="unit", unit="code"), ["unit"])
        .with_columns(
            quantity=pl.col("amount") * pl.col("size"),
            carrier=pl.when(heat_network).then(pl.lit("district_heat")).otherwise(CARRIER),
            fits_kind=pl.col("kinds").list.contains(KIND),
        )
    )


def baselines(rows: pl.DataFrame) -> pl.DataFrame:
    """For each year after a measure, its `before_year`: the latest that is no later. Null where there is none."""

    def years(state: str) -> pl.DataFrame:
        return rows.filter(state=state).select(*MEASURE, "year").unique(maintain_order=True)

    before = pl.col("before_year")
    return (
        link(years("after"), years("before").rename({"year": "before_year"}), MEASURE)
        .group_by(*MEASURE, "year", maintain_order=True)
        .agg(before.filter(before <= pl.col("year")).max())
    )
