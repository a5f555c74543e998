"""The steps and rules of the farm method."""

import inspect

from pipelines.methods.farm import (
    FARM,
    abatement,
    ammonia,
    crop_rules,
    flow,
    herds,
    ipcc_terms,
    land_rules,
    legal_rules,
    measure_rules,
    nitrous_oxide,
    project_effects,
    project_rules,
    ranking,
    ration_rules,
    rules,
)
from pipelines.methods.farm.projects import as_it_is_now, run_on_projects
from pipelines.methods.farm.tables import results, working
from pipelines.methods.kit import Calculation, Step
from pipelines.methods.kit.steps import Rule

PREPARE = (Step(herds.farm_herds, working.HERDS), Step(abatement.farm_reach, working.REACH))
ROW_RULES: tuple[Rule, ...] = (
    rules.each_animal_row,
    rules.each_fertiliser_row,
    crop_rules.each_crop_row,
    ration_rules.each_ration,
)
GROUP_RULES: tuple[Rule, ...] = (
    rules.manure_shares,
    ration_rules.ration_results,
    measure_rules.measures_fit,
    land_rules.nitrogen_fits_the_land,
    land_rules.fields_fit_the_land,
    legal_rules.manure_limit,
    legal_rules.open_stores,
)
EMISSIONS = (
    # Ammonia
    Step(abatement.farm_abatement, working.ABATEMENT),
    Step(flow.farm_manure_flows, working.MANURE_FLOWS),
    Step(flow.farm_fertiliser_flows, working.FERTILISER_FLOWS),
    Step(ammonia.farm_ammonia_losses, working.AMMONIA_LOSSES, results.AMMONIA_EMISSIONS),
    # Nitrous oxide
    Step(ipcc_terms.farm_manure_terms, working.MANURE_TERMS),
    Step(ipcc_terms.farm_applied_terms, working.APPLIED_TERMS),
    Step(ipcc_terms.farm_soil_terms, working.SOIL_TERMS),
    Step(ipcc_terms.farm_terms, working.TERMS),
    Step(nitrous_oxide.farm_nitrous_oxide, results.N2O_EMISSIONS),
)
DETAILS = (
    Step(herds.farm_excretion, results.EXCRETION, certain=True),
    Step(flow.farm_nitrogen_balance, results.NITROGEN_BALANCE),
    Step(ammonia.farm_ammonia_stages, results.AMMONIA_STAGES),
    Step(ammonia.farm_ammonia, results.AMMONIA),
    Step(ammonia.farm_ammonia_parts, results.AMMONIA_PARTS),
    Step(ranking.farm_measure_ranking, results.MEASURE_RANKING, certain=True),
    Step(nitrous_oxide.farm_ipcc_nitrogen, results.NITROGEN_TERMS),
    Step(nitrous_oxide.farm_volatilisation, results.VOLATILISATION),
)


def _for_now(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    return tuple(Step(as_it_is_now(step.compute), *step.outputs, certain=step.certain) for step in steps)


RULES = (*ROW_RULES, *GROUP_RULES)
FIND_PROJECT_FAULTS = run_on_projects(
    PREPARE,
    project_rules.apply_to_projects(RULES),
    working.PROJECT_FAULTS,
    also=["intake_problems", *(name for rule in RULES for name in inspect.signature(rule).parameters)],
)
CALCULATE_PROJECTS = run_on_projects(
    (*PREPARE, *EMISSIONS),
    project_effects.calculate_farm_projects,
    results.PROJECT_EFFECTS,
    results.PROJECT_ANIMALS,
    results.PROJECT_EMISSIONS,
    also=[table.name for table in (working.HERDS, working.AMMONIA_LOSSES, working.PROJECT_FAULTS)],
)

FARM_STEPS = Calculation(
    FARM,
    idle_without_input=True,
    prepare=(*_for_now(PREPARE), FIND_PROJECT_FAULTS),
    row_rules=(*map(as_it_is_now, ROW_RULES), project_rules.reject_faulty_projects),
    group_rules=tuple(map(as_it_is_now, GROUP_RULES)),
    calculate=(
        *_for_now((*EMISSIONS, *DETAILS)),
        CALCULATE_PROJECTS,
        Step(project_rules.report_project_doubts, working.PROJECT_PROBLEMS, certain=True),
    ),
)
