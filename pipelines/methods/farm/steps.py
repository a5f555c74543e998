"""The steps and rules of the farm method."""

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
    ranking,
    ration_rules,
    rules,
)
from pipelines.methods.farm.tables import results, working
from pipelines.methods.kit import Calculation, Step

FARM_STEPS = Calculation(
    FARM,
    idle_without_input=True,
    prepare=(Step(herds.farm_herds, working.HERDS), Step(abatement.farm_reach, working.REACH)),
    row_rules=(rules.each_animal_row, rules.each_fertiliser_row, crop_rules.each_crop_row, ration_rules.each_ration),
    group_rules=(
        rules.manure_shares,
        ration_rules.ration_results,
        measure_rules.measures_fit,
        land_rules.nitrogen_fits_the_land,
        land_rules.fields_fit_the_land,
        legal_rules.manure_limit,
        legal_rules.open_stores,
    ),
    calculate=(
        Step(herds.farm_excretion, results.EXCRETION, certain=True),
        # Ammonia
        Step(abatement.farm_abatement, working.ABATEMENT),
        Step(flow.farm_manure_flows, working.MANURE_FLOWS),
        Step(flow.farm_fertiliser_flows, working.FERTILISER_FLOWS),
        Step(flow.farm_nitrogen_balance, results.NITROGEN_BALANCE),
        Step(ammonia.farm_ammonia_losses, working.AMMONIA_LOSSES, results.AMMONIA_EMISSIONS),
        Step(ammonia.farm_ammonia_stages, results.AMMONIA_STAGES),
        Step(ammonia.farm_ammonia, results.AMMONIA),
        Step(ammonia.farm_ammonia_parts, results.AMMONIA_PARTS),
        Step(ranking.farm_measure_ranking, results.MEASURE_RANKING, certain=True),
        # Nitrous oxide
        Step(ipcc_terms.farm_manure_terms, working.MANURE_TERMS),
        Step(ipcc_terms.farm_applied_terms, working.APPLIED_TERMS),
        Step(ipcc_terms.farm_soil_terms, working.SOIL_TERMS),
        Step(ipcc_terms.farm_terms, working.TERMS),
        Step(nitrous_oxide.farm_ipcc_nitrogen, results.NITROGEN_TERMS),
        Step(nitrous_oxide.farm_nitrous_oxide, results.N2O_EMISSIONS),
        Step(nitrous_oxide.farm_volatilisation, results.VOLATILISATION),
    ),
)
