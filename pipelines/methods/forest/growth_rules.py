"""What rejects a project's growth tables, or questions them."""

import polars as pl

from pipelines.methods.forest.biomass import HAS_OWN_TIMBER, OWN_TIMBER, VOLUME
from pipelines.methods.forest.equations import add_in_order, read_values
from pipelines.methods.forest.planting import RUN_YEAR, TABLE
from pipelines.methods.forest.rules import error, question, warning
from pipelines.methods.forest.tables.columns import GROWN_SPECIES
from pipelines.methods.forest.tables.inputs import GROWTH_TABLES, OWN_BIOMASS
from pipelines.methods.kit import FIRST_ORIGIN, link, no_problems, stack, total, with_names

# A growth model rounds its columns, and may keep a lower storey out of some.
VOLUME_SLACK, VOLUME_SLACK_M3 = 0.05, 5
FELLED = pl.col("felled_m3_ha").fill_null(0)


def _join_labels(*names: str) -> tuple[str, str]:
    columns = [*map(GROWTH_TABLES.column, names)]
    return ", ".join(f"“{column.en}”" for column in columns), ", ".join(f"“{column.lv}”" for column in columns)


def _find_volume(mass: str) -> pl.Expr:
    """Find the volume that one of the growth model's own masses goes with."""
    trees = mass.partition("_")[0]
    return pl.col(f"{trees}_m3_ha" if trees in ("increment", "felled", "dead") else "volume_m3_ha")


def find_growth_row_problems(growth_tables: pl.DataFrame, forest_limits: pl.DataFrame) -> pl.DataFrame:
    if growth_tables.is_empty():
        return no_problems()
    seedling_m = read_values(forest_limits)["seedling_height"]

    def reject_incomplete(trees: str, volume: str, *parts: str) -> pl.DataFrame:
        names = [f"{trees}{name}" for name in ("height_m", "diameter_cm", "stems_ha")]
        height, diameter, stems, stock = (pl.col(name).fill_null(0) > 0 for name in (*names, volume))
        masses = pl.col(f"{trees}{part}_t_ha" for part in parts)
        present = stock | stems | pl.any_horizontal(masses.fill_null(0) > 0) if trees else stock
        weighed = pl.all_horizontal(masses.is_not_null())
        if trees == "felled_":
            # Table 25 needs the mean felled tree.
            divided = stems | (pl.col("felled_tree_m3").fill_null(0) > 0) | HAS_OWN_TIMBER
            complete = stock & ((height & diameter & stems) | (weighed & divided))
        else:
            # A seedling may have no diameter, and a small tree's volume may round to zero.
            complete = weighed | (height & stems & (diameter | (pl.col(names[0]) <= seedling_m)))
        en, lv = _join_labels(*names, volume)
        return error(
            growth_tables.filter(present, ~complete),
            f"Biomass needs the trees' size and number. Give these together: {en}.",
            f"Biomasai vajag koku izmērus un skaitu. Norādiet kopā: {lv}.",
            field=volume,
            code="tree_sizes_incomplete",
        )

    numbered = growth_tables.with_columns(run_year=RUN_YEAR)
    return stack(
        reject_incomplete("", "volume_m3_ha", "agb", "bgb"),
        reject_incomplete("felled_", "felled_m3_ha", "stem", "agb", "bgb"),
        reject_incomplete("dead_", "dead_m3_ha", "agb", "bgb"),
        error(
            numbered.filter(~pl.struct(*TABLE, "run_year").is_first_distinct()),
            "This growth table has two rows for year {run_year}. Number each year once, under “Year of the run”.",
            "Šajā augšanas gaitas tabulā {run_year}. gadam ir divas rindas. Numurējiet katru gadu vienreiz kolonnā "
            "“Aprēķina gads”.",
            field="run_year",
            code="growth_year_repeated",
        ),
    )


def find_own_figure_problems(growth_tables: pl.DataFrame, forest_limits: pl.DataFrame) -> pl.DataFrame:
    """Find problems in the biomass and assortments that a growth model gives itself."""
    if growth_tables.is_empty():
        return no_problems()
    limit, rows = read_values(forest_limits), growth_tables.with_columns(timber=add_in_order(OWN_TIMBER))
    slack, found = VOLUME_SLACK_M3 + VOLUME_SLACK * FELLED, []
    for column in OWN_BIOMASS:
        mass, volume = pl.col(column.name), _find_volume(column.name)
        # Roots are a fifth to a third of what stands above them.
        least = limit["least_wood_mass"] / (10 if "bgb" in column.name else 1)
        odd = (volume > VOLUME_SLACK_M3) & ~(mass / volume).is_between(least, limit["most_wood_mass"])
        found += [
            error(
                rows.filter(mass.is_null(), volume > 0, mass.count().over(TABLE) > 0).unique(TABLE, keep="first"),
                f"“{column.en}” is given in other years of this table, but not here. Give it in all years or in none.",
                f"“{column.lv}” ir norādīta citos šīs tabulas gados, bet ne šeit. Norādiet to visos gados vai nevienā.",
                field=column.name,
                code="growth_column_partly_filled",
            ),
            question(
                rows.filter(odd).unique(TABLE, keep="first").with_columns(mass=mass, volume=volume),
                f"“{column.en}” of {{mass}} t/ha is hard to believe beside {{volume}} m3/ha. It is used as it "
                "stands. Give tonnes of dry mass for a hectare.",
                f"“{column.lv}” {{mass}} t/ha ir maz ticama, ja tilpums ir {{volume}} m3/ha. Vērtība izmantota tāda, "
                "kāda ir. Norādiet sausnas tonnas uz hektāru.",
                field=column.name,
                code="biomass_off_volume",
            ),
        ]
    return stack(
        *found,
        error(
            rows.filter(pl.col("felled_stem_t_ha") > pl.col("felled_agb_t_ha")),
            "The felled stems weigh more than all that was felled above ground. Correct one of the two.",
            "Nozāģēto koku stumbri sver vairāk nekā visa to virszemes biomasa. Izlabojiet vienu no vērtībām.",
            field="felled_stem_t_ha",
            code="stems_exceed_felled_mass",
        ),
        error(
            rows.filter(pl.col("timber") > FELLED + slack * (FELLED > 0)).with_columns(felled=FELLED),
            "The assortments add up to {timber} m3/ha, but only {felled} is felled. Give each as a volume.",
            "Sortimentu summa ir {timber} m3/ha, bet nozāģēti tikai {felled}. Norādiet katra sortimenta tilpumu.",
            field="sawlog_m3_ha",
            code="assortments_exceed_felled",
        ),
        question(
            rows.filter(pl.col("firewood_m3_ha").is_not_null(), pl.col("timber") < FELLED - slack),
            "The assortments add up to {timber} of the {felled_m3_ha} m3/ha felled. The rest is counted as firewood. "
            "Give each as a volume with bark.",
            "Sortimentu summa ir {timber} no nozāģētajiem {felled_m3_ha} m3/ha. Pārējais uzskatīts par malku. "
            "Norādiet katra sortimenta tilpumu ar mizu.",
            field="firewood_m3_ha",
            code="assortments_below_felled",
        ),
    )


def find_growth_table_problems(growth_tables: pl.DataFrame, forest_curve_uses: pl.DataFrame) -> pl.DataFrame:
    if growth_tables.is_empty():
        return no_problems()
    rows = growth_tables.with_columns(run_year=RUN_YEAR).sort("run_year")
    removed = add_in_order(["felled_m3_ha", "dead_m3_ha"])
    rows = rows.with_columns(expected=VOLUME.shift().over(TABLE) + pl.col("increment_m3_ha") - removed).filter(
        pl.col("run_year").diff().over(TABLE) == 1,
        (VOLUME - pl.col("expected")).abs() > VOLUME_SLACK_M3 + VOLUME_SLACK * VOLUME,
    )
    unused = link(growth_tables, forest_curve_uses, TABLE, "anti").pipe(link, forest_curve_uses, ["project"], "semi")
    return stack(
        warning(
            rows.unique(TABLE, keep="first"),
            "The growing stock is {volume_m3_ha} m3/ha, but last year's with the increment, fellings and deaths "
            "gives {expected}. Carbon follows those three: check them, here and in later rows.",
            "Krāja ir {volume_m3_ha} m3/ha, bet no iepriekšējā gada krājas, pieauguma, ciršanas un atmiruma izriet "
            "{expected}. Oglekli rēķina no šiem trim rādītājiem: pārbaudiet tos šajā un turpmākajās rindās.",
            field="volume_m3_ha",
            code="growing_stock_does_not_balance",
        ),
        warning(
            with_names(total(unused, TABLE, **FIRST_ORIGIN), "species", GROWN_SPECIES),
            "Nothing is planted with this {species} table. Name it in a planting, or leave its name blank to use it "
            "for replanting.",
            "Šī tabula ({species}) nav izmantota. Norādiet to pie apmežošanas vai atstājiet nosaukumu tukšu, lai to "
            "izmantotu atmežotajai platībai.",
            field="growth_table",
            code="growth_table_not_used",
        ),
    )
