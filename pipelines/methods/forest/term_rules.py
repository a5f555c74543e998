"""What rejects a project's settings, or questions them."""

import polars as pl

from pipelines.methods.forest.equations import read_values
from pipelines.methods.forest.rules import error, question, warning
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.terms import IS_MARKED
from pipelines.methods.kit import FIRST_ORIGIN, link, may_be_fraction, no_problems, ratio, stack, total
from pipelines.tables.common import YEAR


def _locate_settings(terms: pl.DataFrame, settings: pl.DataFrame) -> pl.DataFrame:
    """List the scenarios of projects that sent settings, each with its own line of them, or the project's first."""
    lines = settings.select("project", *FIRST_ORIGIN, set_for="scenario")
    elsewhere = pl.col("set_for").ne_missing(pl.col("scenario")), pl.col("set_for").is_not_null()
    rows = link(terms, lines, ["project"], "inner").sort(*elsewhere, "file", "sheet", "line")
    return rows.unique(VARIANT, keep="first")


def find_setting_problems(
    forest_projects: pl.DataFrame,
    growth_tables: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    forest_planted_areas: pl.DataFrame,
) -> pl.DataFrame:
    if forest_projects.is_empty() and growth_tables.is_empty():
        return no_problems()
    terms = forest_project_terms
    for_scenario = link(forest_projects.drop_nulls("scenario"), terms, ["project"], "semi")
    idle = link(stack(forest_projects, growth_tables), terms, ["project"], "anti")
    placed = _locate_settings(terms, forest_projects)
    marked = terms.filter(IS_MARKED).select("project", marked="scenario")
    overruled = link(forest_projects.drop_nulls("replanted_percent"), marked, ["project"], "inner")
    unfinished = pl.col("replanting_year") + pl.col("replanting_years") > pl.col("start_year") + pl.col("period_years")
    return stack(
        error(
            link(for_scenario, terms, VARIANT, "anti"),
            "The project clears and plants nothing in scenario {scenario}. Spell it as in the other tables.",
            "Scenārijā {scenario} projekts neko neatmežo un nestāda. Rakstiet to tāpat kā pārējās tabulās.",
            field="scenario",
            code="scenario_unknown",
        ),
        warning(
            total(idle, ["project"], **FIRST_ORIGIN),
            "{project} clears and plants nothing, so this table is not used. Spell the name as in the other tables.",
            "{project} neko neatmežo un nestāda, tāpēc šī tabula nav izmantota. Rakstiet nosaukumu tāpat kā citur.",
            field="project",
            code="project_without_land",
        ),
        error(
            placed.filter(pl.col("replanting_year") < pl.col("start_year")),
            "Replanting in {replanting_year} would come before the clearing in {start_year}. Correct one of them.",
            "Apmežošana {replanting_year}. gadā būtu pirms atmežošanas {start_year}. gadā. Labojiet vienu no gadiem.",
            field="replanting_year",
            code="replanting_before_clearing",
        ),
        error(
            placed.filter(pl.col("start_year") + pl.col("period_years") - 1 > YEAR.maximum),
            f"{{period_years}} years from {{start_year}} run past {YEAR.maximum}. Shorten the period.",
            f"{{period_years}} gadi no {{start_year}}. gada sniedzas pāri {YEAR.maximum}. gadam. Saīsiniet periodu.",
            field="period_years",
            code="period_too_long",
        ),
        warning(
            link(placed, forest_planted_areas.filter(kind="replanting"), VARIANT, "semi").filter(unfinished),
            "Replanting in scenario {scenario} is unfinished when the period ends. Check the years.",
            "Scenārijā {scenario} apmežošana perioda beigās vēl nav pabeigta. Pārbaudiet gadus.",
            field="period_years",
            code="replanting_unfinished",
        ),
        warning(
            overruled.filter((pl.col("scenario") == pl.col("marked")).fill_null(True)),
            "Scenario {marked} marks its land as permanent or not, so its temporary land is replanted and the share "
            "of {replanted_percent}% is not used for it. Leave the share blank, or remove the marks.",
            "Scenārijā {marked} ir atzīmēts, vai zemi aizņem pastāvīgi, tāpēc apmežo uz laiku aizņemto zemi, un daļa "
            "{replanted_percent}% tam nav izmantota. Atstājiet daļu tukšu vai izņemiet atzīmes.",
            field="replanted_percent",
            code="replanted_share_not_used",
        ),
        *(may_be_fraction(warning, forest_projects, share) for share in ("replanted_percent", "risk_percent")),
    )


def find_payback_problems(
    forest_projects: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    forest_land_taken: pl.DataFrame,
    forest_limits: pl.DataFrame,
) -> pl.DataFrame:
    if forest_projects.is_empty():
        return no_problems()
    limit, output, lifecycle = read_values(forest_limits), pl.col("annual_mwh"), pl.col("lifecycle_co2e_t")
    turbines = forest_land_taken.group_by(VARIANT).agg(turbines=pl.col("unit").drop_nulls().n_unique())
    rows = link(_locate_settings(forest_project_terms, forest_projects), turbines, VARIANT)
    given = pl.any_horizontal(pl.col("annual_mwh", "lifecycle_co2e_t", "displaced_t_per_mwh").is_not_null())
    complete = ((output > 0) & (pl.col("displaced_t_per_mwh") > 0) & lifecycle.is_not_null()).fill_null(False)
    return stack(
        warning(
            rows.filter(given, ~complete),
            "Scenario {scenario} has no carbon payback. That needs the life-cycle emission, and a yearly output and a "
            "displaced factor above zero. Give your own figures: only the factor has a default.",
            "Scenārijam {scenario} nav aprēķināts oglekļa atmaksāšanās laiks. Tam vajag dzīves cikla emisijas, kā arī "
            "gada izstrādi un aizstāto faktoru virs nulles. Norādiet savus datus: noklusējums ir tikai faktoram.",
            field="lifecycle_co2e_t",
            code="payback_inputs_missing",
        ),
        question(
            rows.filter(
                output > 0, ~ratio(output, pl.col("turbines")).is_between(limit["least_mwh"], limit["most_mwh"])
            ),
            "{annual_mwh} MWh a year is hard to believe for scenario {scenario}, whose turbines number {turbines}. "
            "It is used as it stands. Give the output of all turbines together, in MWh.",
            "{annual_mwh} MWh gadā ir maz ticami scenārijam {scenario}, kurā turbīnu skaits ir {turbines}. Vērtība "
            "izmantota tāda, kāda ir. Norādiet visu turbīnu kopējo izstrādi MWh.",
            field="annual_mwh",
            code="output_off_turbines",
        ),
        question(
            rows.filter(
                lifecycle > 0, ~ratio(lifecycle, output).is_between(limit["least_lifecycle"], limit["most_lifecycle"])
            ),
            "A life-cycle emission of {lifecycle_co2e_t} t is hard to believe beside {annual_mwh} MWh a year. It is "
            "used as it stands. Give the tonnes of all turbines over their whole life.",
            "Dzīves cikla emisijas {lifecycle_co2e_t} t ir maz ticamas, ja izstrāde ir {annual_mwh} MWh gadā. Vērtība "
            "izmantota tāda, kāda ir. Norādiet visu turbīnu emisijas visā to mūžā, tonnās.",
            field="lifecycle_co2e_t",
            code="life_cycle_emission_off_output",
        ),
    )
