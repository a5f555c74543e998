"""What makes a landfill history, an opening stock or a decay parameter unusable."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, errors, link, stack, total, warnings
from pipelines.methods.waste.composition import MIXED
from pipelines.methods.waste.national import IS_NATIONAL
from pipelines.tables.common import ACTUAL

# Printed compositions are rounded.
COMPOSITION_TOLERANCE_PERCENT = 1
LONGEST_DELAY_MONTHS = 6
FASTEST_DECAY = 1


def _history_problems(
    history: pl.DataFrame, stocks: pl.DataFrame, properties: pl.DataFrame, types: pl.DataFrame
) -> pl.DataFrame:
    decaying = [*properties.filter(parameter="k")["waste_type"], *types.drop_nulls("decays_as")["code"]]
    site = ["organization", "site_type"]
    years = total(history, ["organization", "year"], **FIRST_ORIGIN).sort("organization", "year")
    years = years.with_columns(previous=pl.col("year").shift().over("organization"))
    return stack(
        errors(
            stocks.filter(pl.col("year").n_unique().over(site) > 1),
            "The opening stock of {site_type} sites is given for several years. Keep one year.",
            "Sākuma uzkrājums ({site_type}) norādīts par vairākiem gadiem. Atstājiet vienu gadu.",
            entity="organization",
            field="year",
            yearly=False,
        ),
        errors(
            stocks.filter(~pl.col("waste_type").is_in(decaying), pl.col("ddocm_t") > 0, site_type="managed"),
            "{waste_type} waste has no decay rate, so it holds no decomposable carbon. Correct the waste type.",
            "Atkritumu veidam {waste_type} nav sadalīšanās ātruma, tāpēc tajā nav sadalāma oglekļa. Labojiet veidu.",
            entity="organization",
            field="waste_type",
            yearly=False,
        ),
        warnings(
            years.filter(pl.col("year") - pl.col("previous") > 1),
            "The history skips from {previous} to {year}, so nothing is landfilled in between. "
            "Add those years, with 0 if that is true.",
            "Vēsturē pēc {previous}. gada seko {year}., tāpēc starplaikā nekas nav apglabāts. "
            "Pievienojiet šos gadus (ar 0, ja tā ir).",
            entity="organization",
            field="year",
            yearly=False,
        ),
    )


def national_tables(
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    landfill_composition: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_constants: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    history, stocks = landfill_history.filter(IS_NATIONAL), landfill_opening_stock.filter(IS_NATIONAL)
    sums = total(landfill_composition, ["year"], "share_percent", **FIRST_ORIGIN)
    value = pl.col("value")
    out_of_range = stack(
        waste_constants.filter(value > LONGEST_DELAY_MONTHS, parameter="delay"),
        waste_properties.filter((value > FASTEST_DECAY) | (value <= 0), parameter="k"),
    )
    return stack(
        _history_problems(history, stocks, waste_properties, waste_types),
        errors(
            sums.filter((pl.col("share_percent") - PERCENT).abs() > COMPOSITION_TOLERANCE_PERCENT),
            "The composition of {year} adds up to {share_percent}%. Give every type, inert ones too, to make 100%.",
            "{year}. gada sastāva summa ir {share_percent}%. Norādiet visus veidus, arī inertos, lai būtu 100%.",
            entity=None,
            field="share_percent",
        ),
        errors(
            landfill_composition.filter(MIXED),
            "Mixed waste cannot be a part of its own composition. Give this share by type, or as other.",
            "Jaukti atkritumi nevar būt sava sastāva daļa. Norādiet šo daļu pa veidiem vai kā citus atkritumus.",
            entity=None,
            field="waste_type",
        ),
        errors(
            out_of_range.with_columns(file="origin"),
            "{parameter} is {value}. The delay must be 0 to 6 months, and k above 0 and at most 1. Correct it.",
            "{parameter} ir {value}. Nobīdei jābūt 0 līdz 6 mēneši, bet k virs 0 un ne virs 1. Labojiet to.",
            entity=None,
            field="value",
        ),
    )


def own_histories(
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    typed_flows: pl.DataFrame,
    biogas: pl.DataFrame,
    energy_use: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    history, stocks = landfill_history.filter(~IS_NATIONAL), landfill_opening_stock.filter(~IS_NATIONAL)
    key = ["organization", "year"]
    landfilled = total(typed_flows.filter(treatment="landfill", scenario=ACTUAL), key, "tonnes", **FIRST_ORIGIN)
    recorded = total(history, key, "tonnes").select(*key, recorded="tonnes")
    known = stack(history, stocks).select("organization", "year").unique()
    covered = stack(known, link(landfilled, known, ["organization"], "semi")).select("organization", covered="year")
    reports = total(stack(typed_flows, biogas, energy_use), key, **FIRST_ORIGIN)
    first = (
        stack(history, stocks.with_columns(pl.col("year") + 1)).group_by("organization").agg(first=pl.col("year").min())
    )
    latest = link(reports, covered, ["organization"], "inner").filter(pl.col("covered") < pl.col("year"))
    latest = total(latest, key, covered=pl.col("covered").max(), **FIRST_ORIGIN)
    return stack(
        _history_problems(history, stocks, waste_properties, waste_types),
        errors(
            link(landfilled, first, ["organization"]).filter(pl.col("year") < pl.col("first")),
            "The organisation's own history starts in {first}, after this report. Extend it back to cover {year}.",
            "Organizācijas vēsture sākas {first}. gadā, pēc šī pārskata. Papildiniet to, lai aptvertu {year}. gadu.",
            entity="organization",
            field="year",
        ),
        warnings(
            link(landfilled, recorded, key).filter((pl.col("tonnes") - pl.col("recorded")).abs() > 1),
            "{tonnes} t is landfilled here, but {recorded} t in the organisation's own history. This year uses the "
            "first and later years the second. Make them agree.",
            "Šeit apglabātas {tonnes} t, bet organizācijas vēsturē {recorded} t. Šim gadam lieto pirmo skaitli, "
            "vēlākiem otro. Saskaņojiet tos.",
            entity="organization",
            field="tonnes",
        ),
        warnings(
            latest.filter(pl.col("covered") < pl.col("year") - 1),
            "The organisation's own history ends in {covered}, so nothing is landfilled from then until {year}. "
            "Add those years, with 0 if the site was closed.",
            "Organizācijas vēsture beidzas {covered}. gadā, tāpēc līdz {year}. gadam nekas nav apglabāts. "
            "Pievienojiet šos gadus (ar 0, ja poligons bija slēgts).",
            entity="organization",
            field="year",
        ),
    )
