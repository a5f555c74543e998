"""Every kind of row as a mass of gas, and the reduction per measure and project."""

import polars as pl

from pipelines.methods.kit import PERCENT, QUANTITY, emission_rows, link, ratio, stack, total, with_co2e, with_factors
from pipelines.methods.measures.biogas import biogas_lines
from pipelines.methods.measures.formulas import add_working, join, write_amount, write_number
from pipelines.methods.measures.loads import find_overlaps, take_in_turn
from pipelines.methods.measures.rows import COMPARISON, IS_BEFORE, MEASURE, PERIOD, as_lines

REGULATION_SET = "ar4"
IS_LATEST = pl.col("year") == pl.col("year").max().over(MEASURE)


def _f_gases(rows: pl.DataFrame, blends: pl.DataFrame) -> pl.DataFrame:
    """What is topped up has leaked. A blend is split into its gases."""
    gas = pl.coalesce("gas", "carrier")
    return (
        link(rows, blends.select("draw", "trace", "item", "gas", share="value"), ["item"])
        .with_columns(
            gas=gas,
            mass_t=QUANTITY * pl.col("share").fill_null(PERCENT) / PERCENT,
            category=pl.when(gas == "SF6").then(pl.lit("2.G.1")).otherwise(pl.lit("2.F.1")),
            equation=pl.lit("mass topped up × the gas's share × its warming potential (table 7)"),
        )
        .pipe(add_working, write_amount("t"), join(" × ", write_number(pl.col("share") / PERCENT)).fill_null(""))
    )


def measure_gas_lines(
    compared_measures: pl.DataFrame,
    typed_measures: pl.DataFrame,
    measure_biogas: pl.DataFrame,
    measure_biogas_working: pl.DataFrame,
    refrigerant_blends: pl.DataFrame,
) -> pl.DataFrame:
    f_gases = _f_gases(compared_measures.filter(kind="f_gas"), refrigerant_blends)
    balance = link(measure_biogas, measure_biogas_working.drop("trace"), PERIOD)
    gases = stack(f_gases, biogas_lines(balance, typed_measures))
    return as_lines(gases.with_columns(energy_mwh=pl.lit(None, pl.Float64)))


def compared_lines(
    measure_energy_lines: pl.DataFrame,
    measure_transport_lines: pl.DataFrame,
    measure_gas_lines: pl.DataFrame,
    regulation_gwp: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Add CO2e by the regulation's own warming potentials, or AR4's where it lists none."""
    lines = stack(measure_energy_lines, measure_transport_lines, measure_gas_lines)
    lines = with_factors(lines, regulation_gwp, "gwp", on=["gas"], optional=True)
    unlisted = with_co2e(lines.filter(pl.col("gwp").is_null()).drop("gwp"), warming_potentials, REGULATION_SET)
    lines = stack(
        lines.drop_nulls("gwp").with_columns(co2e_t=pl.col("mass_t") * pl.col("gwp")),
        link(unlisted, warming_potentials.filter(gwp_set=REGULATION_SET).select("gas", "gwp"), ["gas"]),
    )
    weighted = join("(", pl.col("working"), ") × ", write_number("gwp"))
    return add_working(lines, pl.when(pl.col("gas") != "CO2").then(weighted).fill_null(pl.col("working")))


def measure_lines(compared_lines: pl.DataFrame, warming_potentials: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each line once, in its own year. A before that serves several years is shown as the latest compares it."""
    latest = pl.col("year") == pl.col("year").max().over(*MEASURE, "before_year")
    lines = compared_lines.filter(~IS_BEFORE | latest).with_columns(
        compared_year="year", year=pl.when(IS_BEFORE).then("before_year").otherwise("year")
    )
    # HFOs, hydrocarbons and ammonia count in a measure's effect, but inventories do not report them.
    reported = link(lines, warming_potentials.filter(gwp_set=REGULATION_SET).select("gas"), ["gas"], "semi")
    emissions = emission_rows(
        reported.with_columns(scenario="state"),
        entity=pl.col("project"),
        source=pl.col("kind"),
        activity=pl.format("{}: {}", "measure", "item"),
        gas=pl.col("gas"),
        mass_t=pl.col("mass_t"),
        category=pl.col("category"),
        equation=pl.col("equation"),
    )
    return lines, emissions


def _with_reduction(effects: pl.DataFrame) -> pl.DataFrame:
    before = pl.col("before_co2e_t")
    reduction = before - pl.col("after_co2e_t")
    return effects.with_columns(reduction_co2e_t=reduction, reduction_percent=ratio(reduction, before) * PERCENT)


def _kept_apart(rows: pl.DataFrame) -> pl.DataFrame:
    """Changes of supply are not added to each other (point 34), nor a shift from cars to a cycle path (point 43)."""
    kind = pl.col("measure_type")

    def count(name: str) -> pl.Expr:
        return (kind == name).sum().over("draw", "project")

    supplies = (kind == "supply") & (count("supply") > 1)
    journeys = kind.is_in(["modal_shift", "cycle_path"]) & (count("modal_shift") > 0) & (count("cycle_path") > 0)
    measures = rows.filter(IS_LATEST).select("draw", *MEASURE, kind).unique(maintain_order=True)
    return measures.with_columns(
        apart_by=pl.when(supplies).then(pl.lit("point_34")).when(journeys).then(pl.lit("point_43"))
    )


def measure_effects(compared_lines: pl.DataFrame, compared_measures: pl.DataFrame) -> pl.DataFrame:
    co2e = pl.col("co2e_t")
    sides = compared_lines.with_columns(before_co2e_t=co2e * IS_BEFORE, after_co2e_t=co2e * ~IS_BEFORE)
    effects = total(sides, [*COMPARISON, "before_year"], "before_co2e_t", "after_co2e_t")
    return _with_reduction(link(effects, _kept_apart(compared_measures), MEASURE))


def project_effects(
    measure_effects: pl.DataFrame, typed_measures: pl.DataFrame, compared_lines: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Add up each project's measures (point 7), with a load that they share counted once."""
    latest, apart = measure_effects.filter(IS_LATEST), pl.col("apart_by").is_not_null()
    counts = total(latest.drop("trace"), ["project"], measure_count=pl.len(), apart_count=apart.sum())
    sums = total(latest.filter(~apart), ["project"], "before_co2e_t", "after_co2e_t")
    overlaps, asked = find_overlaps(latest.filter(~apart), typed_measures, compared_lines)
    return _with_reduction(link(counts, take_in_turn(sums, overlaps), ["project"])), asked
