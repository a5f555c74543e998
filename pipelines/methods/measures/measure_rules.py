"""What a measure needs as a whole: a before and an after that can be compared."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, QUANTITY, link, stack, total
from pipelines.methods.measures.row_rules import error, question
from pipelines.methods.measures.rows import (
    IS_ENERGY,
    IS_PATH,
    IS_RECOVERED,
    IS_WASTE,
    KIND,
    MEASURE,
    PERIOD,
    baselines,
    given,
)
from pipelines.methods.measures.tables.inputs import MEASURES

# Columns that hold one value for many rows, and the rows that share it.
SHARED = {"ch4_percent": MEASURE, "changes_supply": MEASURE, "production_output": PERIOD}


def each_measure(typed_measures: pl.DataFrame) -> pl.DataFrame:
    states = total(
        typed_measures,
        PERIOD,
        waste_t=QUANTITY.filter(IS_WASTE).sum(),
        recovers=IS_RECOVERED.any(),
        has_biogas=(KIND == "biogas").any(),
        output=pl.col("production_output").filter(IS_ENERGY).max(),
        **FIRST_ORIGIN,
    )
    pairs = baselines(typed_measures)
    before = states.filter(state="before").rename({"year": "before_year"})
    after = link(states.filter(state="after"), pairs, [*MEASURE, "year"])
    paired = link(
        after.drop_nulls("before_year"),
        before.select(*MEASURE, "before_year", waste_before_t="waste_t", output_before="output"),
        [*MEASURE, "before_year"],
    )
    return stack(
        error(
            after.filter(pl.col("before_year").is_null()),
            'The measure "{measure}" has no "before" row for {year} or an earlier year, so its effect is unknown. '
            "Add what was used before under the same measure name, with the amount 0 if nothing was.",
            'Pasākumam "{measure}" nav rindas "pirms" par {year}. gadu vai agrāk, tāpēc tā ietekme nav zināma. '
            "Pievienojiet iepriekšējo patēriņu ar to pašu pasākuma nosaukumu; ja tāda nebija, ar apjomu 0.",
            field="state",
            code="before_row_missing",
        ),
        error(
            link(before, pairs, [*MEASURE, "before_year"], "anti"),
            'The measure "{measure}" has no "after" row to compare with its "before" of {before_year}. '
            "Add what is used after under the same measure name, with the amount 0 if nothing is.",
            'Pasākumam "{measure}" nav rindas "pēc", ar ko salīdzināt {before_year}. gada rindu "pirms". '
            "Pievienojiet patēriņu pēc pasākuma ar to pašu nosaukumu; ja tāda nav, ar apjomu 0.",
            field="state",
            code="after_row_missing",
        ),
        error(
            paired.filter(
                given("output", "output_before"), ~(pl.col("output") * pl.col("output_before") > 0).fill_null(False)
            ),
            'The measure "{measure}" needs a production above 0 both before and after, to compare its energy at the '
            "same production. Give both, or neither.",
            'Pasākumam "{measure}" saražotā produkcija, lielāka par 0, jānorāda gan pirms, gan pēc, lai enerģiju '
            "salīdzinātu pie vienāda apjoma. Norādiet abas vērtības vai nevienu.",
            field="production_output",
            code="production_missing",
        ),
        error(
            typed_measures.filter(IS_PATH, (KIND == "passenger").any().over(MEASURE)),
            'The measure "{measure}" has both a cycle path and passengers, which point 43 of the regulation does not '
            "add up. Give each its own measure name.",
            'Pasākumā "{measure}" ir gan veloceliņš, gan pasažieri, bet noteikumu 43. punkts tos neļauj summēt. '
            "Dodiet katram savu pasākuma nosaukumu.",
            field="measure",
            code="cycle_path_with_passengers",
        ),
        *(_one_value(typed_measures, column, by) for column, by in SHARED.items()),
        _biogas(states.filter(state="before"), paired),
    )


def _one_value(rows: pl.DataFrame, column: str, by: list[str]) -> pl.DataFrame:
    values = total(rows.drop_nulls(column), by, values=pl.col(column).n_unique(), **FIRST_ORIGIN)
    label = MEASURES.column(column)
    return error(
        values.filter(pl.col("values") > 1),
        f'The rows of "{{measure}}" give different values of “{label.en}”. Give the one that holds for them all.',
        f'Pasākuma "{{measure}}" rindās atšķiras “{label.lv}”. Norādiet vienu vērtību, kas attiecas uz tām visām.',
        field=column,
        code="measure_rows_disagree",
    )


def _biogas(before: pl.DataFrame, after: pl.DataFrame) -> pl.DataFrame:
    had_waste = pl.col("waste_before_t") > 0
    return stack(
        error(
            stack(
                before.filter("recovers", waste_t=0),
                after.filter(pl.col("recovers") | (pl.col("waste_t") > 0), ~had_waste),
            ),
            'The biogas of "{measure}" is compared with the waste that would otherwise decay, and there is none. '
            'List that waste, in tonnes, in its "before" rows.',
            'Pasākuma "{measure}" biogāzi salīdzina ar atkritumiem, kas citādi sadalītos, bet tie nav norādīti. '
            'Norādiet tos tonnās rindās "pirms".',
            field="item",
            code="biogas_without_waste",
        ),
        error(
            after.filter(
                had_waste, ~pl.col("recovers"), ~pl.col("has_biogas") | (pl.col("waste_t") >= pl.col("waste_before_t"))
            ),
            '"{measure}" does not say how much biogas is recovered. Add an "after" row with the item '
            "“Recovered biogas”, in m3.",
            'Pasākumam "{measure}" nav norādīts, cik biogāzes atgūst. Pievienojiet rindu "pēc" ar posteni '
            '"Atgūtā biogāze", m3.',
            field="item",
            code="recovered_biogas_missing",
        ),
        question(
            after.filter(had_waste, "has_biogas", ~pl.col("recovers"), pl.col("waste_t") < pl.col("waste_before_t")),
            '"{measure}" recovers no gas, so all the methane of the waste that is gone counts as avoided. If that '
            'waste is digested, give the recovered biogas in m3 as its only "after" row.',
            'Pasākumā "{measure}" gāzi neatgūst, tāpēc viss samazināto atkritumu metāns skaitās novērsts. Ja tos '
            'pārstrādā biogāzē, rindā "pēc" norādiet tikai atgūto biogāzi, m3.',
            field="item",
            code="waste_gone_without_gas",
        ),
    )
