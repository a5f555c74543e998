"""From what people report, a code or a blend, to the waste types that have factors."""

import polars as pl

from pipelines.methods.kit import as_line_runs, link, note_default, note_provisional, stack, total
from pipelines.methods.waste.tables import notes

MIXED = pl.col("waste_type") == "mixed"
# R12 prepares waste for another treatment, where its tonnes are reported again.
IS_TREATED = ~pl.col("treatment").is_in(["collected", "pretreatment"])


def is_like_mixed(waste_types: pl.DataFrame) -> pl.Expr:
    """Mixed waste, and the types that decay as it does for want of their own factors."""
    return pl.col("waste_type").is_in(["mixed", *waste_types.filter(decays_as="mixed")["code"]])


def typed_flows(waste_flows: pl.DataFrame, waste_codes: pl.DataFrame) -> pl.DataFrame:
    coded = waste_codes.select("trace", waste_type="code", coded_type="waste_type")
    flows = link(waste_flows.filter(pl.col("tonnes") > 0), coded, ["waste_type"])
    return flows.with_columns(
        waste_type=pl.coalesce("coded_type", "waste_type"),
        waste_code=pl.when(pl.col("coded_type").is_not_null()).then("waste_type"),
    )


def waste_composition(
    landfill_composition: pl.DataFrame,
    landfill_history: pl.DataFrame,
    waste_blends: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    """Mixed waste follows the composition table, else a fully typed national history, else the shipped stand-in."""
    shipped = waste_blends.select("draw", "trace", "blend", "waste_type", year=pl.lit(None, pl.Int32), mass="value")
    biowaste = shipped.filter(blend="biowaste")
    managed = landfill_history.filter(pl.col("organization").is_null(), pl.col("tonnes") > 0, site_type="managed")
    if landfill_composition.height:
        mixed = as_line_runs(landfill_composition, "landfill_composition", []).rename({"share_percent": "mass"})
    elif managed.height and managed.filter(is_like_mixed(waste_types)).is_empty():
        mixed = as_line_runs(managed, "landfill_history", []).rename({"tonnes": "mass"})
    else:
        mixed = note_provisional(shipped.filter(blend="mixed"), notes.STAND_IN_COMPOSITION)
    mixed = split_blends(mixed.with_columns(blend=pl.lit("mixed")), _shares(biowaste), "mass")
    return _shares(stack(biowaste, mixed))


def _shares(masses: pl.DataFrame) -> pl.DataFrame:
    """Each year's shares hold until the next year given, and the first year's hold for earlier years too."""
    rows = total(masses.filter(pl.col("mass") > 0), ["blend", "year", "waste_type"], "mass")
    year = pl.col("year")
    spans = (
        rows.select("blend", "year")
        .unique()
        .sort("blend", "year")
        .with_columns(
            from_year=pl.when(year > year.min().over("blend")).then(year),
            until_year=year.shift(-1).over("blend") - 1,
        )
    )
    whole = pl.col("mass").sort().sum().over("draw", "blend", "year")
    return link(rows, spans, ["blend", "year"]).with_columns(share=pl.col("mass") / whole)


def split_blends(rows: pl.DataFrame, composition: pl.DataFrame, mass: str = "tonnes") -> pl.DataFrame:
    """Replace each row of a blend by one row per waste type in it."""
    parts = composition.select(
        "draw", "trace", "from_year", "until_year", "share", waste_type="blend", part="waste_type"
    )
    year = pl.col("year")
    in_force = (year >= pl.col("from_year")).fill_null(True) & (year <= pl.col("until_year")).fill_null(True)
    return (
        link(rows, parts, ["waste_type"])
        .filter(in_force)
        .pipe(note_default, notes.NATIONAL_COMPOSITION, MIXED)
        .with_columns(pl.col(mass) * pl.col("share").fill_null(1), waste_type=pl.coalesce("part", "waste_type"))
        .select(rows.columns)
    )
