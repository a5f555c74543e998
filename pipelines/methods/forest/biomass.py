"""From a growth table to a hectare's dry biomass and assortments (tables 39, 41, 43 and 57 to 59)."""

from collections.abc import Mapping

import polars as pl

from pipelines.methods.forest.equations import (
    LAYERS,
    add_in_order,
    add_polynomials,
    biomass_t,
    cite,
    drop_trace,
    pivot_biomass_terms,
    read_values,
    vegetation_carbon,
)
from pipelines.methods.forest.planting import IS_MANAGED, RUN_YEAR
from pipelines.methods.forest.tables.growth_results import CURVES
from pipelines.methods.forest.tables.inputs import GROWTH, OWN_ASSORTMENTS, OWN_BIOMASS
from pipelines.methods.kit import as_line_runs, link, stack, total

MEASURES = [column.name for column in GROWTH if column.kind == "number"]
OWN_MASSES, OWN_TIMBER = ([column.name for column in columns] for columns in (OWN_BIOMASS, OWN_ASSORTMENTS))
HAS_OWN_TIMBER = pl.any_horizontal(pl.col(OWN_TIMBER).is_not_null())
LITTER = ("tree_litter", "vegetation_litter")
VEGETATION_STOCK = ["vegetation_offset", "vegetation_stock_share", "vegetation_carbon"]
OPENING = ("opening_dead_wood", "opening_sawnwood", "opening_panels", "opening_paper")
OWN_TABLE = ["owner", "growth_table", "species"]
STEP, VOLUME = pl.col("years_on"), pl.col("volume_m3_ha")
KEY = ["curve", "unthinned", "years_on"]
IS_REPLACED = pl.col("origin") != "seed"


def _list_years(curves: pl.DataFrame) -> pl.DataFrame:
    return (
        drop_trace(curves)
        .with_columns(years_on=pl.int_ranges(0, pl.col("length_years") + 1, dtype=pl.Int32))
        .explode("years_on", empty_as_null=False)
        .with_columns(run_year=pl.col("start_age") + STEP)
    )


def find_own_growth_rows(curves: pl.DataFrame, growth_tables: pl.DataFrame) -> pl.DataFrame:
    """List each year that the curves need, from 0, with its row of the owner's table.

    `age` is null where there is none.
    """
    figures = ["age", "felling", *MEASURES, *OWN_MASSES, *OWN_TIMBER]
    own = growth_tables.select("growth_table", "species", *figures, owner="project", run_year=RUN_YEAR)
    return link(_list_years(curves), own, [*OWN_TABLE, "run_year"])


def _find_stand_in_rows(curves: pl.DataFrame, stand_in: pl.DataFrame) -> pl.DataFrame:
    """Find the stand-in's row for each year. It begins again after its final felling."""
    rotations, year = stand_in.group_by("species").agg(rotation=pl.col("age").max()), pl.col("run_year")
    years = link(_list_years(curves), rotations, ["species"])
    years = years.with_columns(age=pl.when(year > 0).then((year - 1) % pl.col("rotation") + 1))
    return link(years, stand_in, ["species", "unthinned", "age"])


def list_hectare_curves(
    forest_curve_uses: pl.DataFrame,
    growth_tables: pl.DataFrame,
    forest_stand_in_growth: pl.DataFrame,
    forest_biomass_curves: pl.DataFrame,
    forest_polynomials: pl.DataFrame,
    forest_stand_constants: pl.DataFrame,
    forest_assortment_curves: pl.DataFrame,
) -> pl.DataFrame:
    """List each curve once, as long as any project needs it, with the growth table and fitted curves it cites."""
    curves = forest_curve_uses.sort("length_years").unique("curve", keep="last").select(CURVES.names)
    tables = as_line_runs(growth_tables, "growth_tables", ["project", "growth_table", "species"])
    tables = tables.select("growth_table", "species", "trace", owner="project")
    quantity = pl.col("quantity")
    used = forest_polynomials.filter(
        quantity.is_in([*LITTER, *LAYERS]) | ((quantity == "ground_vegetation") & IS_REPLACED)
    )
    fitted = (forest_biomass_curves.filter(annex=2), used, forest_assortment_curves)
    vegetation = forest_stand_constants.filter(pl.col("parameter").is_in(VEGETATION_STOCK))
    opening = forest_polynomials.filter(quantity.is_in(OPENING)).with_columns(previous_use=pl.lit("forest"))
    return (
        cite(curves, stack(tables, forest_stand_in_growth["species", "trace"]), OWN_TABLE)
        .pipe(cite, stack(*(seed["species", "trace"] for seed in fitted)), ["species"])
        .pipe(cite, opening, ["species", "previous_use"])
        .pipe(link, total(vegetation, [])[["trace"]])
    )


def calculate_hectare_biomass(
    forest_curves: pl.DataFrame,
    growth_tables: pl.DataFrame,
    forest_stand_in_growth: pl.DataFrame,
    forest_unthinned_growth: pl.DataFrame,
    forest_biomass_curves: pl.DataFrame,
    forest_polynomials: pl.DataFrame,
    forest_stand_constants: pl.DataFrame,
    forest_assortment_curves: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    stand_in = stack(
        forest_stand_in_growth.with_columns(unthinned=False), forest_unthinned_growth.with_columns(unthinned=True)
    )
    on_stand_in = link(forest_curves.filter(pl.col("owner").is_null()), pl.DataFrame({"unthinned": [False, True]}))
    own = forest_curves.drop_nulls("owner").with_columns(unthinned=False)
    grown = (STEP > 0) | IS_MANAGED
    years = (
        stack(find_own_growth_rows(own, growth_tables), _find_stand_in_rows(on_stand_in, stand_in))
        .with_columns(pl.when(grown).then(pl.col("age", *MEASURES)).fill_null(0).name.keep())
        .with_columns(
            pl.col("felling").fill_null(pl.when(VOLUME > 0).then(pl.lit("thinning")).otherwise(pl.lit("final")))
        )
        .sort(KEY)
        .pipe(link, pivot_biomass_terms(forest_biomass_curves, annex=2), ["species"])
        .pipe(_weigh_trees)
        .pipe(_add_forest_floor, forest_polynomials, read_values(forest_stand_constants))
    )
    assortments = _split_into_assortments(years.filter(STEP > 0, pl.col("felled_m3_ha") > 0), forest_assortment_curves)
    shares = {f"{timber}_share": pl.col("share").filter(timber=timber).sum() for timber in ("sawlog", "pulpwood")}
    years = link(years, total(assortments, KEY, **shares), KEY).with_columns(pl.col(*shares).fill_null(0))
    return years.drop("trace"), assortments.filter(unthinned=False).drop("trace")


def _weigh_trees(years: pl.DataFrame) -> pl.DataFrame:
    def choose_dry_mass(part: str, trees: str = "") -> pl.Expr:
        """Take the growth model's own mass, or else table 28's."""
        size = (pl.col(f"{trees}{name}") for name in ("height_m", "diameter_cm", "stems_ha"))
        mass = pl.coalesce(f"{trees}{part}_t_ha", biomass_t(part, *size))
        return pl.when(STEP > 0 if trees else VOLUME > 0).then(mass).otherwise(0).alias(f"{trees}{part}")

    grown = add_in_order(
        pl.coalesce(f"increment_{part}_t_ha", pl.col(part) / VOLUME * pl.col("increment_m3_ha"))
        for part in ("agb", "bgb")
    )
    standing, living = pl.col("standing_t_ha"), pl.col("living_t_ha")
    removed = add_in_order(["dead_t_ha", "felled_stem_t_ha", "felled_branch_t_ha", "felled_root_t_ha"])
    # [150] adds up gains and losses, which drift from the trees' own mass. It restarts from that mass at a final
    # felling, and never goes below zero; the difference counts as growth.
    restarts = (STEP == 0) | (VOLUME == 0) | ((pl.col("felling") == "final") & (pl.col("felled_m3_ha") > 0))
    change = pl.when(restarts).then(standing).otherwise(grown - removed)
    return (
        years.with_columns(
            *(choose_dry_mass(part, trees) for part in ("agb", "bgb") for trees in ("", "dead_", "felled_")),
            choose_dry_mass("stem", "felled_"),
        )
        .with_columns(
            standing_t_ha=add_in_order(["agb", "bgb"]),
            dead_t_ha=add_in_order(["dead_agb", "dead_bgb"]),
            felled_stem_t_ha=pl.min_horizontal("felled_stem", "felled_agb"),
            felled_branch_t_ha=(pl.col("felled_agb") - pl.col("felled_stem")).clip(0),
            felled_root_t_ha="felled_bgb",
            rotation=restarts.cum_sum(),
        )
        .with_columns(living_t_ha=change.cum_sum().over("rotation"))
        .with_columns(living - living.cum_min().over("rotation").clip(upper_bound=0))
        .with_columns(uptake_t_ha=pl.when(STEP > 0).then(living.diff() + removed).otherwise(0))
    )


def _add_forest_floor(years: pl.DataFrame, polynomials: pl.DataFrame, constant: Mapping[str, float]) -> pl.DataFrame:
    """Calculate [98] to [101], and the dead wood and products that an existing forest starts with.

    Table 31 repeats table 30, so ground vegetation is annex 1's, unless that table has been replaced.
    """
    variables = dict.fromkeys((*LITTER, *OPENING, "ground_vegetation"), pl.col("basal_area_m2_ha"))
    usable = polynomials.filter((pl.col("quantity") != "ground_vegetation") | IS_REPLACED)
    return add_polynomials(years, usable, **variables, **dict.fromkeys(LAYERS, pl.col("age"))).with_columns(
        (pl.col(OPENING) * ((STEP == 0) & IS_MANAGED)).name.suffix("_c_t_ha"),
        litter_input_c_t_ha=add_in_order(LITTER) * (STEP > 0),
        ground_vegetation_c_t_ha=pl.coalesce("ground_vegetation", vegetation_carbon(constant)[0]),
    )


def _split_into_assortments(fellings: pl.DataFrame, curves: pl.DataFrame) -> pl.DataFrame:
    """Take the growth model's own assortments where it has them, or else table 25's. Firewood is the rest."""
    felled, share, v = pl.col("felled_m3_ha"), pl.col("share"), pl.col("tree_m3")
    mean_tree = (
        pl.when(pl.col("felled_tree_m3") > 0).then("felled_tree_m3").otherwise(felled / pl.col("felled_stems_ha"))
    )
    kept = [*KEY, "species", "felling", "felled_m3_ha", "trace"]
    own = (
        fellings.filter(HAS_OWN_TIMBER).select(
            *kept,
            assortment=pl.lit(column.lv),
            timber=pl.lit(column.name.removesuffix("_m3_ha")),
            share=pl.col(column.name).fill_null(0) / pl.max_horizontal(felled, add_in_order(OWN_TIMBER)),
        )
        for column in OWN_ASSORTMENTS[:2]
    )
    a, b, c, d = map(pl.col, "abcd")
    fitted = (
        link(fellings.filter(~HAS_OWN_TIMBER).select(*kept, tree_m3=mean_tree), curves, ["felling", "species"])
        .with_columns(share=(a * v**3 + b * v**2 + c * v + d).clip(0))
        .with_columns(share / share.sum().over(KEY).clip(1))
    )
    logs, fellings = stack(*own, fitted), fellings[kept]
    firewood = link(fellings, total(logs, KEY, "share"), KEY).with_columns(
        share=(1 - share).clip(0), assortment=pl.lit("Malka"), timber=pl.lit("firewood")
    )
    return stack(logs, firewood).with_columns(felled * share)
