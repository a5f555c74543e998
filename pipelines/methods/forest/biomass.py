"""From a growth table to a hectare's dry biomass and assortments (tables 39, 41, 43 and 57 to 59)."""

import polars as pl

from pipelines.methods.forest.equations import biomass_t, biomass_terms, citing, untraced, with_polynomials
from pipelines.methods.forest.planting import IS_MANAGED, RUN_YEAR
from pipelines.methods.kit import as_line_runs, link, stack, total
from pipelines.tables.forest.growth_results import CURVES
from pipelines.tables.forest.inputs import GROWTH

MEASURES = [column.name for column in GROWTH if column.kind == "number"]
OPENING = ("opening_dead_wood", "opening_sawnwood", "opening_panels", "opening_paper")
OWN_TABLE = ["owner", "growth_table", "species"]
STEP, VOLUME = pl.col("years_on"), pl.col("volume_m3_ha")
KEY = ["curve", "years_on"]


def growth_rows(curves: pl.DataFrame, growth_tables: pl.DataFrame, stand_in: pl.DataFrame) -> pl.DataFrame:
    """Each year that the curves need, from 0, with its row of the growth table. `age` is null where there is none."""
    years = (
        untraced(curves)
        .with_columns(years_on=pl.int_ranges(0, pl.col("length_years") + 1, dtype=pl.Int32))
        .explode("years_on", empty_as_null=False)
        .with_columns(run_year=pl.col("start_age") + STEP)
    )
    own = growth_tables.select(
        "growth_table", "species", "age", "felling", *MEASURES, owner="project", run_year=RUN_YEAR
    )
    rotations = total(stand_in, ["species"], rotation=pl.col("age").max()).drop("trace")
    # The stand-in begins again after its final felling.
    repeating = link(years.filter(pl.col("owner").is_null()), rotations, ["species"]).with_columns(
        run_year=pl.when(pl.col("run_year") > 0).then((pl.col("run_year") - 1) % pl.col("rotation") + 1)
    )
    return stack(
        link(years.drop_nulls("owner"), own, [*OWN_TABLE, "run_year"]),
        link(repeating, stand_in.drop_nulls("age").with_columns(run_year="age"), ["species", "run_year"]),
    )


def hectare_biomass(
    forest_curve_uses: pl.DataFrame,
    growth_tables: pl.DataFrame,
    forest_stand_in_growth: pl.DataFrame,
    forest_biomass_curves: pl.DataFrame,
    forest_polynomials: pl.DataFrame,
    forest_assortment_curves: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    curves = forest_curve_uses.sort("length_years").unique("curve", keep="last").select(CURVES.names)
    is_bare = (STEP == 0) & ~IS_MANAGED
    years = (
        growth_rows(curves, growth_tables, forest_stand_in_growth)
        .with_columns(pl.when(~is_bare).then(pl.col(MEASURES)).fill_null(0).name.keep())
        .with_columns(
            pl.col("felling").fill_null(pl.when(VOLUME > 0).then(pl.lit("thinning")).otherwise(pl.lit("final")))
        )
        .sort(KEY)
        .pipe(link, biomass_terms(forest_biomass_curves, annex=2), ["species"])
        .pipe(_trees)
        .pipe(_floor, forest_polynomials)
    )
    assortments = _assortments(years.filter(STEP > 0, pl.col("felled_m3_ha") > 0), forest_assortment_curves)
    shares = {f"{timber}_share": pl.col("share").filter(timber=timber).sum() for timber in ("sawlog", "pulpwood")}
    years = link(years, total(assortments, KEY, **shares), KEY).with_columns(pl.col(*shares).fill_null(0))

    tables = as_line_runs(growth_tables, "growth_tables", ["project", "growth_table", "species"])
    sources = stack(tables.drop("draw").rename({"project": "owner"}), forest_stand_in_growth)
    used = forest_polynomials.filter(
        pl.col("quantity").is_in(["tree_litter", "vegetation_litter", "ground_vegetation"])
    )
    opening = forest_polynomials.filter(pl.col("quantity").is_in(OPENING)).with_columns(previous_use=pl.lit("forest"))
    curves = (
        citing(curves, sources, OWN_TABLE)
        .pipe(citing, stack(forest_biomass_curves.filter(annex=2), used, forest_assortment_curves), ["species"])
        .pipe(citing, opening, ["species", "previous_use"])
    )
    return curves, years.drop("trace"), assortments.drop("trace")


def _trees(years: pl.DataFrame) -> pl.DataFrame:
    def dry(part: str, trees: str = "") -> pl.Expr:
        mass = biomass_t(part, *(pl.col(f"{trees}{name}") for name in ("height_m", "diameter_cm", "stems_ha")))
        return pl.when(STEP > 0).then(mass).otherwise(0) if trees else mass

    standing, living = pl.col("standing_t_ha"), pl.col("living_t_ha")
    removed = pl.sum_horizontal("dead_t_ha", "felled_stem_t_ha", "felled_branch_t_ha", "felled_root_t_ha")
    # [150] adds up gains and losses, which drift from the trees' own mass. It restarts from that mass at a final
    # felling, and never goes below zero; the difference counts as growth.
    restarts = (STEP == 0) | (VOLUME == 0) | ((pl.col("felling") == "final") & (pl.col("felled_m3_ha") > 0))
    change = pl.when(restarts).then(standing).otherwise(standing / VOLUME * pl.col("increment_m3_ha") - removed)
    return (
        years.with_columns(
            standing_t_ha=pl.when(VOLUME > 0).then(dry("agb") + dry("bgb")).otherwise(0),
            dead_t_ha=dry("agb", "dead_") + dry("bgb", "dead_"),
            felled_stem_t_ha=pl.min_horizontal(dry("stem", "felled_"), dry("agb", "felled_")),
            felled_branch_t_ha=(dry("agb", "felled_") - dry("stem", "felled_")).clip(0),
            felled_root_t_ha=dry("bgb", "felled_"),
            rotation=restarts.cum_sum(),
        )
        .with_columns(living_t_ha=change.cum_sum().over("rotation"))
        .with_columns(living - living.cum_min().over("rotation").clip(upper_bound=0))
        .with_columns(uptake_t_ha=pl.when(STEP > 0).then(living.diff() + removed).otherwise(0))
    )


def _floor(years: pl.DataFrame, polynomials: pl.DataFrame) -> pl.DataFrame:
    """[98] to [101], and the dead wood and products that an existing forest starts with."""
    quantities = ("tree_litter", "vegetation_litter", "ground_vegetation", *OPENING)
    return with_polynomials(years, polynomials, pl.col("basal_area_m2_ha"), *quantities).with_columns(
        (pl.col(OPENING) * ((STEP == 0) & IS_MANAGED)).name.suffix("_c_t_ha"),
        litter_input_c_t_ha=(pl.col("tree_litter") + pl.col("vegetation_litter")) * (STEP > 0),
        ground_vegetation_c_t_ha="ground_vegetation",
    )


def _assortments(fellings: pl.DataFrame, curves: pl.DataFrame) -> pl.DataFrame:
    felled, share, v = pl.col("felled_m3_ha"), pl.col("share"), pl.col("tree_m3")
    mean_tree = (
        pl.when(pl.col("felled_tree_m3") > 0).then("felled_tree_m3").otherwise(felled / pl.col("felled_stems_ha"))
    )
    fellings = fellings.select(*KEY, "species", "felling", "felled_m3_ha", "trace", tree_m3=mean_tree)
    a, b, c, d = map(pl.col, "abcd")
    logs = (
        link(fellings, curves, ["felling", "species"])
        .with_columns(share=(a * v**3 + b * v**2 + c * v + d).clip(0))
        .with_columns(share / share.sum().over(KEY).clip(1))
    )
    firewood = link(fellings, total(logs, KEY, "share"), KEY).with_columns(
        share=(1 - share).clip(0), assortment=pl.lit("Malka"), timber=pl.lit("firewood")
    )
    return stack(logs, firewood).with_columns(felled * share)
