"""A farm's ammonia by the nitrogen flow, without and with abatement measures, and its N2O by the IPCC equations."""

from pipelines.methods.farm import ammonia, herds, measure_rules, nitrous_oxide, ranking, ration_rules, rules
from pipelines.methods.kit import Method, Step
from pipelines.tables.farm import results

FARM = Method(
    name="farm",
    prepare=(Step(herds.farm_herds, results.HERDS),),
    screen=(rules.each_animal_row, rules.each_fertiliser_row, rules.each_crop_row, ration_rules.each_ration),
    screen_whole=(rules.manure_shares, ration_rules.ration_results, measure_rules.measures_fit),
    calculate=(
        Step(herds.farm_excretion, results.EXCRETION, certain=True),
        Step(
            ammonia.farm_ammonia,
            results.AMMONIA,
            results.AMMONIA_PARTS,
            results.AMMONIA_STAGES,
            results.NITROGEN_BALANCE,
            results.AMMONIA_EMISSIONS,
        ),
        Step(nitrous_oxide.farm_nitrous_oxide, results.NITROGEN_TERMS, results.VOLATILISATION, results.N2O_EMISSIONS),
        Step(ranking.farm_measure_ranking, results.MEASURE_RANKING, certain=True),
    ),
)

METHODS = (FARM,)
