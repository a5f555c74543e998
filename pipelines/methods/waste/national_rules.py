"""What makes the national tables or a decay parameter unusable, or hard to believe."""

from functools import partial

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, errors, link, questions, stack, total, with_names
from pipelines.methods.waste.composition import is_like_mixed
from pipelines.methods.waste.history_rules import history_problems
from pipelines.methods.waste.national_history import IS_NATIONAL, IS_TABLED, YEAR, carried_forward
from pipelines.methods.waste.ranges import bound

# Printed compositions are rounded.
COMPOSITION_TOLERANCE_PERCENT = 1
LONGEST_DELAY_MONTHS = 6
FASTEST_DECAY = 1
VALUE = pl.col("value")
error = partial(errors, entity=None)
question = partial(questions, entity=None)


def national_tables(
    national_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    landfill_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    # Only a history in the inbox can have gaps, and workbooks may fill them.
    history = national_history.filter((pl.col("basis") == "inbox").any())
    history = carried_forward(history, history["year"]).with_columns(organization=pl.lit(None, pl.String))
    stocks = landfill_opening_stock.filter(IS_NATIONAL)
    sums = total(landfill_composition, ["year"], "share_percent", **FIRST_ORIGIN)
    return stack(
        history_problems(history, stocks, waste_properties, waste_types),
        error(
            sums.filter((pl.col("share_percent") - PERCENT).abs() > COMPOSITION_TOLERANCE_PERCENT),
            "The composition of {year} adds up to {share_percent}%. Give every type, inert ones too, to make 100%.",
            "{year}. gada sastāva summa ir {share_percent}%. Norādiet visus veidus, arī inertos, lai būtu 100%.",
            field="share_percent",
            code="composition_not_100",
        ),
        error(
            with_names(landfill_composition.filter(is_like_mixed(waste_types)), "waste_type", waste_types),
            "{waste_type} is itself a mixture, and cannot be a part of the composition. "
            "Give this share by type, or as other.",
            "{waste_type} ir maisījums, un tas nevar būt sastāva daļa. "
            "Norādiet šo daļu pa veidiem vai kā citus atkritumus.",
            field="waste_type",
            code="mixture_in_composition",
        ),
    )


def parameters(
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
) -> pl.DataFrame:
    out_of_range = stack(
        waste_constants.filter(VALUE > LONGEST_DELAY_MONTHS, parameter="delay"),
        waste_properties.filter((VALUE > FASTEST_DECAY) | (VALUE <= 0), parameter="k"),
    )
    fractions = stack(landfill_years, landfill_sites.filter(parameter="oxidation"))
    return stack(
        error(
            out_of_range.with_columns(file="origin"),
            "{parameter} is {value}. The delay must be 0 to 6 months, and k above 0 and at most 1. Correct it.",
            "{parameter} ir {value}. Nobīdei jābūt 0 līdz 6 mēneši, bet k virs 0 un ne virs 1. Labojiet to.",
            field="value",
            code="decay_parameter_out_of_range",
        ),
        error(
            fractions.filter((VALUE >= 1) | ~pl.col("unit").str.starts_with("fraction")).with_columns(file="origin"),
            "{parameter} is {value} {unit}. Give it below 1, with the unit fraction.",
            "{parameter} ir {value} {unit}. Norādiet to kā daļu, kas mazāka par 1, ar vienību fraction.",
            field="value",
            code="parameter_not_a_fraction",
        ),
    )


def _first_of(years: pl.DataFrame) -> pl.DataFrame:
    """One wrong unit or missing stock shows in many years, and needs saying once."""
    return years.sort("year").with_columns(years=pl.len()).head(1)


def unlike_the_statistics(
    national_history: pl.DataFrame,
    stand_in_history: pl.DataFrame,
    landfill_cells: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> pl.DataFrame:
    municipal = stand_in_history.drop_nulls("tonnes").select("year", municipal_t="tonnes")
    years = link(total(national_history.filter(IS_TABLED), ["year"], "tonnes", **FIRST_ORIGIN), municipal, ["year"])
    times, most = pl.col("tonnes") / pl.col("municipal_t"), bound(waste_bounds, "most_times_off_statistics")
    return stack(
        question(
            _first_of(years.filter(~times.is_between(1 / most, most))),
            "The nation landfills {tonnes} t in {year}, but the statistics give {municipal_t} t of municipal waste "
            "alone (years as far apart: {years}). Check the unit, and that the table holds all of the waste.",
            "Valstī {year}. gadā apglabātas {tonnes} t, bet statistikā sadzīves atkritumu vien ir {municipal_t} t "
            "(gadi ar tik lielu atšķirību: {years}). Pārbaudiet vienību un to, vai tabulā ir visi atkritumi.",
            field="tonnes",
            code="national_tonnage_off_statistics",
        ),
        question(
            _first_of(landfill_cells.filter(VALUE > 1, item="mcf")),
            "The methane correction factor of {category} is {value}, but cannot be above 1, so the default is used. "
            "Correct it.",
            "Metāna korekcijas koeficients ({category}) ir {value}, bet tas nevar pārsniegt 1, tāpēc lietots "
            "noklusējums. Labojiet to.",
            field="value",
            code="correction_factor_above_one",
        ),
    )


def unlike_the_reported(
    decayed: pl.DataFrame, history: pl.DataFrame, reported: pl.DataFrame, bounds: pl.DataFrame
) -> pl.DataFrame:
    """The methane generated in each year of the staff's tables, against the latest reported up to that year."""
    tabled = total(history.filter(IS_TABLED), ["year"], **FIRST_ORIGIN)
    latest = reported.filter(category="5.A").sort("year", "submission").unique("year", keep="last", maintain_order=True)
    years = (
        link(tabled, total(decayed, ["year"], "ch4_generated_t"), ["year"], "inner")
        .sort("year")
        .join_asof(latest.select(YEAR.alias("of"), "ch4_reported_t"), left_on="year", right_on="of")
    )
    times = pl.col("ch4_generated_t") / pl.col("ch4_reported_t")
    believable = times.is_between(
        bound(bounds, "least_times_reported_methane"), bound(bounds, "most_times_reported_generation")
    )
    return question(
        _first_of(years.filter(~believable)).with_columns(pl.col("ch4_generated_t", "ch4_reported_t").round()),
        "The national history generates {ch4_generated_t} t of methane in {year}, but the inventory reports "
        "{ch4_reported_t} t emitted in {of} (years as far apart: {years}). Check the unit, and that the history goes "
        "back to the first waste landfilled, on both kinds of site, or starts from an opening stock.",
        "Pēc valsts vēstures {year}. gadā rodas {ch4_generated_t} t metāna, bet inventarizācijā par {of}. gadu ziņotas "
        "{ch4_reported_t} t emisiju (gadi ar tik lielu atšķirību: {years}). Pārbaudiet vienību un to, vai vēsture abu "
        "veidu vietām sniedzas līdz apglabāšanas sākumam vai sākas ar uzkrājumu.",
        field="tonnes",
        code="generation_off_reported",
    )
