"""What makes a landfill history or an opening stock unusable, or leaves years out of it."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, link, questions, stack, total, with_names
from pipelines.methods.waste.messages import IS_ACTUAL, error, warning
from pipelines.methods.waste.national_history import IS_NATIONAL, YEAR
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.columns import SITE_TYPE
from pipelines.tables.common import ACTUAL

OWNER_YEAR = ["organization", "year"]


def history_problems(
    history: pl.DataFrame, stocks: pl.DataFrame, properties: pl.DataFrame, types: pl.DataFrame
) -> pl.DataFrame:
    decaying = [*properties.filter(parameter="k")["waste_type"], *types.drop_nulls("decays_as")["code"]]
    stocks = with_names(with_names(stocks, "site_type", SITE_TYPE), "waste_type", types)
    years = total(history, OWNER_YEAR, **FIRST_ORIGIN).sort(OWNER_YEAR)
    years = years.with_columns(previous=YEAR.shift().over("organization"))
    return stack(
        error(
            stocks.filter(YEAR.n_unique().over("organization", "site_type") > 1),
            "The opening stock of sites of the type {site_type} is given for several years. Keep one year.",
            "Sākuma uzkrājums (vietas veids {site_type}) norādīts par vairākiem gadiem. Atstājiet vienu gadu.",
            field="year",
            yearly=False,
            code="opening_stock_in_several_years",
        ),
        error(
            stocks.filter(~pl.col("waste_type").is_in(decaying), pl.col("ddocm_t") > 0, site_type="managed"),
            "{waste_type} has no decay rate, so it holds no decomposable carbon. Correct the waste type.",
            "Atkritumu veidam {waste_type} nav sadalīšanās ātruma, tāpēc tajā nav sadalāma oglekļa. Labojiet veidu.",
            field="waste_type",
            yearly=False,
            code="waste_type_does_not_decay",
        ),
        warning(
            years.filter(YEAR - pl.col("previous") > 1),
            "The history skips from {previous} to {year}, so nothing is landfilled in between. "
            "Add those years, with 0 if that is true.",
            "Vēsturē pēc {previous}. gada seko {year}., tāpēc starplaikā nekas nav apglabāts. "
            "Pievienojiet šos gadus (ar 0, ja tā ir).",
            field="year",
            yearly=False,
            code="gap_in_landfill_history",
        ),
    )


def own_histories(
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    typed_flows: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    history, stocks = landfill_history.filter(~IS_NATIONAL), landfill_opening_stock.filter(~IS_NATIONAL)
    flows = typed_flows.filter(IS_ACTUAL, pl.col("handed_to").is_null(), treatment="landfill")
    landfilled = total(flows, OWNER_YEAR, "tonnes", **FIRST_ORIGIN)
    recorded = total(history.filter(site_type="managed"), OWNER_YEAR, "tonnes").select(*OWNER_YEAR, recorded="tonnes")
    first = stack(history, stocks.with_columns(YEAR + 1)).group_by("organization").agg(first=YEAR.min())
    return stack(
        history_problems(history, stocks, waste_properties, waste_types),
        error(
            link(landfilled, first, ["organization"]).filter(pl.col("first") > YEAR),
            "The organisation's own history starts in {first}, after this report. Extend it back to cover {year}.",
            "Organizācijas vēsture sākas {first}. gadā, pēc šī pārskata. Papildiniet to, lai aptvertu {year}. gadu.",
            field="year",
            code="history_starts_after_report",
        ),
        warning(
            link(landfilled, recorded, OWNER_YEAR).filter((pl.col("tonnes") - pl.col("recorded")).abs() > 1),
            "{tonnes} t is landfilled here, but {recorded} t in the organisation's own history. This year uses the "
            "first and later years the second. Make them agree.",
            "Šeit apglabātas {tonnes} t, bet organizācijas vēsturē {recorded} t. Šim gadam lieto pirmo skaitli, "
            "vēlākiem otro. Saskaņojiet tos.",
            field="tonnes",
            code="flow_differs_from_history",
        ),
    )


def skipped_years(
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    waste_flows: pl.DataFrame,
    biogas: pl.DataFrame,
    energy_use: pl.DataFrame,
) -> pl.DataFrame:
    """Years before a report in which an organisation with its own history is taken to have landfilled nothing."""
    known = stack(landfill_history, landfill_opening_stock).filter(~IS_NATIONAL).select(OWNER_YEAR).unique()
    flows, *others = (link(rows, known, ["organization"], "semi") for rows in (waste_flows, biogas, energy_use))
    reports = total(stack(flows, *others), REPORT, **FIRST_ORIGIN).sort(REPORT)
    reports = reports.with_columns(previous=pl.when(~IS_ACTUAL).then(YEAR.shift().over("organization", "scenario")))
    covered = stack(known, flows.filter(IS_ACTUAL, treatment="landfill").select(OWNER_YEAR)).rename({"year": "covered"})
    latest = link(reports.filter(pl.col("previous").is_null()), covered.unique(), ["organization"], "inner")
    latest = total(latest.filter(pl.col("covered") < YEAR), OWNER_YEAR, covered=pl.col("covered").max(), **FIRST_ORIGIN)
    return stack(
        warning(
            latest.filter(pl.col("covered") < YEAR - 1),
            "The organisation's own history ends in {covered}, so nothing is landfilled from then until {year}. "
            "Add those years, with 0 if the site was closed.",
            "Organizācijas vēsture beidzas {covered}. gadā, tāpēc līdz {year}. gadam nekas nav apglabāts. "
            "Pievienojiet šos gadus (ar 0, ja poligons bija slēgts).",
            field="year",
            code="history_ends_before_report",
        ),
        warning(
            reports.filter(pl.col("previous") < YEAR - 1),
            "The scenario “{scenario}” skips from {previous} to {year}, so it landfills nothing in between. "
            "Add those years, or give the two years' scenarios different names.",
            "Scenārijā “{scenario}” pēc {previous}. gada seko {year}., tāpēc starplaikā nekas nav apglabāts. "
            "Pievienojiet šos gadus vai nosauciet abu gadu scenārijus atšķirīgi.",
            field="year",
            code="gap_in_scenario",
        ),
    )


def ask_about_unlisted_plans(waste_flows: pl.DataFrame, biogas: pl.DataFrame, energy_use: pl.DataFrame) -> pl.DataFrame:
    """Ask about a scenario that jumps to a year with no actual report, as a plan's targets do."""
    reports = total(stack(waste_flows, biogas, energy_use), REPORT, **FIRST_ORIGIN)
    actual = reports.filter(IS_ACTUAL)
    what_ifs = link(reports.filter(~IS_ACTUAL), actual, OWNER_YEAR, "anti")
    known = link(what_ifs, reports.select("organization", of="scenario", previous="year"), ["organization"], "inner")
    known = known.filter((pl.col("of") == pl.col("scenario")) | (pl.col("of") == ACTUAL), pl.col("previous") < YEAR)
    jumps = (
        total(known, REPORT, previous=pl.col("previous").max(), **FIRST_ORIGIN)
        .filter(pl.col("previous") < YEAR - 1)
        .with_columns(last_year=YEAR.max().over("organization", "scenario"))
    )
    return questions(
        jumps,
        "The scenario “{scenario}” skips from {previous} to {year}, and is calculated for its own years alone. If it "
        "is a plan, add a table with the header `plan,last_year` and the row `{scenario},{last_year}`. Then the years "
        "between are filled in, and every other organisation is kept.",
        "Scenārijā “{scenario}” pēc {previous}. gada seko {year}., un tas aprēķināts tikai norādītajiem gadiem. Ja tas "
        "ir plāns, pievienojiet tabulu ar virsrakstu `plan,last_year` un rindu `{scenario},{last_year}`. Tad starpgadi "
        "tiks aizpildīti un pārējās organizācijas saglabātas.",
        entity="organization",
        field="scenario",
        code="scenario_may_be_plan",
    )
