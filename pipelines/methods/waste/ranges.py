"""An organisation's amounts held against the nation's, to catch a wrong unit or year."""

from typing import Any

import polars as pl

from pipelines.methods.inventory.tables.reported import LATVIA
from pipelines.methods.kit import FIRST_ORIGIN, KG_PER_T, stack, total, with_factors, with_names
from pipelines.methods.waste.biogas import leaked
from pipelines.methods.waste.messages import IS_ACTUAL, question
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT


def bound(bounds: pl.DataFrame, parameter: str) -> float:
    return float(bounds.filter(parameter=parameter)["value"][0])


def above_the_reported(
    rows: pl.DataFrame, ch4_t: pl.Expr, most_t: Any, bounds: pl.DataFrame, field: str
) -> tuple[pl.Expr, pl.DataFrame]:
    """Which rows emit more methane than `most_t`, the most ever reported for their category, and the questions."""
    most = pl.lit(most_t, pl.Float64)
    is_above = ch4_t > most * bound(bounds, "most_times_reported_methane")
    return is_above, question(
        rows.filter(is_above).with_columns(given=ch4_t.round(), most=most.round()),
        "This gives {given} t of methane in {year}, but the inventory has never reported more than {most} t from such "
        "sources in all of Latvia. Check the amounts and their units.",
        "No šiem datiem {year}. gadā rodas {given} t metāna, bet inventarizācijā no šādiem avotiem visā Latvijā nekad "
        "nav ziņots vairāk par {most} t. Pārbaudiet daudzumus un to vienības.",
        field=field,
        code="methane_above_reported",
    )


def beyond_the_reported(
    typed_flows: pl.DataFrame,
    biogas: pl.DataFrame,
    inventory_reported: pl.DataFrame,
    waste_constants: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> pl.DataFrame:
    def asked(rows: pl.DataFrame, category: str, field: str) -> pl.DataFrame:
        most_t = inventory_reported.filter(party=LATVIA, category=category, item="CH4")["value"].max()
        reports = total(rows, REPORT, "ch4_t", **FIRST_ORIGIN)
        return above_the_reported(reports, pl.col("ch4_t"), most_t, waste_bounds, field)[1]

    composted = with_factors(typed_flows.filter(treatment="composting"), waste_constants, "composting_ch4")
    leaks = leaked(biogas.filter(origin="digestion"), biogas_defaults, waste_constants)
    return stack(
        asked(composted.with_columns(ch4_t=pl.col("tonnes") * pl.col("composting_ch4") / KG_PER_T), "5.B.1", "tonnes"),
        asked(leaks.with_columns(ch4_t="ch4_leaked_t"), "5.B.2", "recovered_m3"),
    )


def beyond_the_history(
    typed_flows: pl.DataFrame,
    national_history: pl.DataFrame,
    stand_in_history: pl.DataFrame,
    treatments: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> pl.DataFrame:
    yearly = stack(*(total(rows, ["year"], "tonnes") for rows in (national_history, stand_in_history)))
    treated = total(typed_flows, [*REPORT, "treatment"], "tonnes", **FIRST_ORIGIN).with_columns(
        most_t=pl.lit(yearly["tonnes"].max(), pl.Float64).round(),
        last_year=pl.lit(national_history["year"].max(), pl.Int32),
    )
    is_landfill = pl.col("treatment") == "landfill"
    is_vast = pl.col("tonnes") > pl.col("most_t") * bound(waste_bounds, "most_times_national_tonnage")
    is_late = pl.col("year") - pl.col("last_year") > bound(waste_bounds, "most_years_carried")
    return stack(
        question(
            with_names(treated.filter(is_vast, ~is_landfill), "treatment", treatments),
            "{tonnes} t under {treatment} is far more than Latvia has ever landfilled in a year ({most_t} t). "
            "Check that it is in tonnes.",
            "{tonnes} t ({treatment}) ir daudz vairāk, nekā Latvijā jebkad apglabāts vienā gadā ({most_t} t). "
            "Pārbaudiet, vai daudzums ir tonnās.",
            field="tonnes",
            code="tonnage_far_above_nation",
        ),
        question(
            treated.filter(is_late, is_landfill, IS_ACTUAL),
            "The national landfill history ends in {last_year}, long before {year}. Check the year. "
            "If this is a plan, give it a scenario's name.",
            "Valsts apglabāšanas vēsture beidzas {last_year}. gadā, ilgi pirms {year}. gada. Pārbaudiet gadu. "
            "Ja tas ir plāns, norādiet scenārija nosaukumu.",
            field="year",
            code="year_long_after_history",
        ),
    )
