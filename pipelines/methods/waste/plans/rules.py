"""What makes a plan unusable, or doubtful. Every problem here is the plan's, and none an organisation's."""

from functools import partial

import polars as pl

from pipelines.methods.kit import errors, link, may_be_fraction, questions, stack, warnings
from pipelines.methods.waste.messages import IS_ACTUAL
from pipelines.methods.waste.plans.scenarios import (
    IS_NATION,
    OWNER,
    YEAR,
    find_national_start,
    find_usual_start,
    list_lineage,
    list_targets,
    read_baselines,
    tabulate_lineages,
)
from pipelines.methods.waste.ranges import bound
from pipelines.methods.waste.tables.plans import BASELINE, METHOD
from pipelines.tables.common import ACTUAL

error, warning, question = (partial(kind, entity="scenario", yearly=False) for kind in (errors, warnings, questions))
SCENARIO, START = pl.col("scenario"), pl.col("start_year")


def _keep_first(rows: pl.DataFrame, *by: str) -> pl.DataFrame:
    return rows.unique(by, keep="first", maintain_order=True)


def find_faulty_targets(
    waste_plans: pl.DataFrame,
    plan_flows: pl.DataFrame,
    plan_biogas: pl.DataFrame,
    plan_energy_use: pl.DataFrame,
    landfill_capture: pl.DataFrame,
    landfill_projection: pl.DataFrame,
    plan_starts: pl.DataFrame,
    national_history: pl.DataFrame,
    waste_submissions: pl.DataFrame,
    intake_problems: pl.DataFrame,
) -> pl.DataFrame:
    """Find targets that belong to no plan, to nobody, or to a year that has passed."""
    unread = intake_problems.filter(method=METHOD, severity="error").select(scenario="entity")
    plans = waste_plans.rename({"plan": "scenario"})
    targets = list_targets(plan_flows, plan_biogas, plan_energy_use, landfill_capture, landfill_projection)
    targets = link(targets, plan_starts.rename({"year": "start_year"}), ["organization"])
    unknown = _keep_first(targets.filter(~IS_NATION, START.is_null(), plans.height > 0), *OWNER)
    rejected = waste_submissions.filter(~pl.col("accepted")).select(organization="entity")
    new = link(unknown, rejected, ["organization"], "anti")
    founded = plan_flows.filter(plan_starts.height > 0)
    no_actual = pl.when(IS_NATION).then(find_national_start(national_history)).otherwise(find_usual_start(plan_starts))
    targets = targets.with_columns(START.fill_null(no_actual), who=pl.col("organization").fill_null("Latvia"))
    targets = targets.with_columns(who_lv=pl.col("organization").fill_null("Latvija"))
    unlisted = link(targets, stack(plans.select("scenario"), unread), ["scenario"], "anti")
    starts = link(plans, targets.group_by("scenario").agg(START.max()), ["scenario"])
    return stack(
        error(
            _keep_first(unlisted.filter((SCENARIO != BASELINE) | plans.is_empty()).sort(-YEAR), "scenario"),
            "“{scenario}” is not a listed plan. Correct the name, or add the row `{scenario},{year}` under the header "
            "`plan,last_year`.",
            "“{scenario}” nav plānu sarakstā. Labojiet nosaukumu vai pievienojiet rindu `{scenario},{year}` zem "
            "virsraksta `plan,last_year`.",
            field="scenario",
            code="plan_not_listed",
        ),
        error(
            _keep_first(targets.filter(YEAR <= START), *OWNER, "year"),
            "The target year {year} is not after {start_year}, the actual year from which the plan of {who} starts. "
            "Give a later year, or remove this target.",
            "Mērķa gads ({year}) nav pēc {start_year}. gada, no kura faktiskajiem datiem sākas plāns ({who}). "
            "Norādiet vēlāku gadu vai izdzēsiet šo mērķi.",
            field="year",
            code="plan_target_not_after_actual",
        ),
        error(
            starts.with_columns(START.fill_null(plan_starts["year"].min() or 0)).filter(pl.col("last_year") <= START),
            "The plan ends in {last_year}, but starts from the actual year {start_year}. Give a later last year.",
            "Plāns beidzas {last_year}. gadā, bet sākas no {start_year}. gada faktiskajiem datiem. Norādiet vēlāku "
            "gadu.",
            field="last_year",
            code="plan_ends_before_start",
        ),
        error(
            link(unknown, rejected, ["organization"], "semi"),
            "{organization} has no accepted actual year for the plan to start from. Have its submission corrected.",
            "Organizācijai {organization} nav pieņemta faktiskā gada, no kura sākt plānu. Jāizlabo tās iesniegums.",
            field="organization",
            code="plan_start_rejected",
        ),
        error(
            link(new, founded, ["organization"], "anti"),
            "{organization} has no actual year for the plan to start from. Correct the name, or add its actual year. "
            "A new plant needs planned waste flows, and another organisation that has an actual year.",
            "Organizācijai {organization} nav faktiskā gada, no kura sākt plānu. Labojiet nosaukumu vai pievienojiet "
            "faktisko gadu. Jaunai iekārtai vajag plānotās plūsmas un citu organizāciju ar faktisko gadu.",
            field="organization",
            code="plan_unknown_organization",
        ),
        question(
            link(new, founded, OWNER, "semi"),
            "{organization} has no actual year, so it is taken to be new and starts from nothing. If it works today, "
            "correct the name or add its actual year.",
            "Organizācijai {organization} nav faktiskā gada, tāpēc tā uzskatīta par jaunu un sāk no nulles. Ja tā jau "
            "darbojas, labojiet nosaukumu vai pievienojiet tās faktisko gadu.",
            field="organization",
            code="plan_new_organization",
        ),
        warning(
            link(plans.filter(SCENARIO != BASELINE), stack(targets, unread), ["scenario"], "anti"),
            "No target has the scenario “{scenario}”, so the plan equals its baseline. Write the same name in both.",
            "Nevienam mērķim nav scenārija “{scenario}”, tāpēc plāns sakrīt ar bāzi. Abās vietās rakstiet to pašu "
            "nosaukumu.",
            field="plan",
            code="plan_without_targets",
        ),
    )


def find_faulty_baselines(
    waste_plans: pl.DataFrame,
    plan_flow_problems: pl.DataFrame,
    plan_analysis_problems: pl.DataFrame,
    plan_energy_problems: pl.DataFrame,
    plan_gas_problems: pl.DataFrame,
    plan_target_problems: pl.DataFrame,
    intake_problems: pl.DataFrame,
) -> pl.DataFrame:
    """Find a baseline that is unknown or leads round in a circle, and the plans that build on a faulty one."""
    baselines = read_baselines(waste_plans)
    of_rows = plan_flow_problems, plan_analysis_problems, plan_energy_problems, plan_gas_problems
    earlier = stack(intake_problems.filter(method=METHOD), *of_rows, plan_target_problems)
    faulty = set(earlier.filter(severity="error")["entity"].drop_nulls())
    lineages = {name: list_lineage(name, baselines) for name in baselines}
    circles = {name: " → ".join([*line, name]) for name, line in lineages.items() if baselines.get(line[-1]) == name}
    plans = waste_plans.rename({"plan": "scenario"}).with_columns(
        circle=SCENARIO.replace_strict(circles, default=None, return_dtype=pl.String)
    )
    own = stack(
        error(
            plans.filter(~pl.col("baseline").is_in([*baselines, *faulty])),
            "The baseline “{baseline}” is not a listed plan. Correct the name, list that plan, or leave the cell "
            "blank.",
            "Bāzes plāns “{baseline}” nav plānu sarakstā. Labojiet nosaukumu, pievienojiet šo plānu vai atstājiet šūnu "
            "tukšu.",
            field="baseline",
            code="plan_unknown_baseline",
        ),
        error(
            plans.drop_nulls("circle"),
            "The baselines go round in a circle: {circle}. Leave the baseline of one of these plans blank.",
            "Bāzes plāni veido apli: {circle}. Vienam no šiem plāniem atstājiet bāzes plānu tukšu.",
            field="baseline",
            code="plan_baseline_circle",
        ),
        error(
            plans.filter(scenario=ACTUAL),
            "“actual” stands for what happened, and cannot be a plan. Give the plan another name.",
            "“actual” apzīmē faktiskos datus un nevar būt plāns. Dodiet plānam citu nosaukumu.",
            field="plan",
            code="plan_named_actual",
        ),
    )
    faulty |= set(own["entity"])
    broken = tabulate_lineages(baselines).filter(pl.col("source").is_in(faulty), ~SCENARIO.is_in(faulty))
    return stack(
        own,
        error(
            _keep_first(link(plans, broken, ["scenario"], "inner"), "scenario"),
            "This plan builds on “{source}”, which is not accepted. Correct that first.",
            "Šis plāns balstās uz “{source}”, kas nav pieņemts. Vispirms izlabojiet to.",
            field="baseline",
            code="plan_baseline_rejected",
        ),
    )


def find_doubtful_gas(
    plan_biogas: pl.DataFrame,
    landfill_capture: pl.DataFrame,
    plan_flows: pl.DataFrame,
    organization_methane: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> pl.DataFrame:
    """Find landfill gas that is given as a volume, and capture that is hard to believe or has nothing to act on."""
    sites = stack(organization_methane.filter(IS_ACTUAL), plan_flows.filter(treatment="landfill"))
    most = bound(waste_bounds, "most_captured_percent")
    return stack(
        question(
            _keep_first(plan_biogas.filter(pl.col("origin") != "digestion"), *OWNER),
            "A volume of landfill gas is not used in a plan, since it would outlast the gas. Remove it, and give the "
            "share captured under the header `organization,year,scenario,capture_percent`.",
            "Plānā poligona gāzes apjomu nelieto, jo gāzes ar laiku kļūst mazāk. Izdzēsiet to un norādiet savākto daļu "
            "zem virsraksta `organization,year,scenario,capture_percent`.",
            field="recovered_m3",
            code="plan_landfill_gas_volume",
        ),
        question(
            landfill_capture.filter(pl.col("capture_percent") > most),
            "Wells seldom collect {capture_percent}% of what a landfill generates. Check the target.",
            "Urbumi reti savāc {capture_percent}% no poligonā radītās gāzes. Pārbaudiet mērķi.",
            field="capture_percent",
            code="plan_capture_too_high",
        ),
        warning(
            _keep_first(link(landfill_capture.filter(~IS_NATION), sites, ["organization"], "anti"), *OWNER),
            "{organization} has no landfill, so this target changes nothing. Check the name.",
            "Organizācijai {organization} nav poligona, tāpēc šis mērķis neko nemaina. Pārbaudiet nosaukumu.",
            field="organization",
            code="plan_capture_without_landfill",
        ),
        may_be_fraction(question, landfill_capture, "capture_percent"),
    )
