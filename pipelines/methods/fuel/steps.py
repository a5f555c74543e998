"""The steps and rules of the fuel method."""

from pipelines.methods.fuel import FUEL, factor_sets, factors, question_rules, ranges, rules, samples, volumes
from pipelines.methods.fuel.tables import results
from pipelines.methods.kit import Calculation, Step

FUEL_STEPS = Calculation(
    FUEL,
    prepare=(Step(samples.convert_samples, results.RECEIVED_SAMPLES),),
    row_rules=(rules.find_sample_problems, question_rules.question_carbon_contents),
    group_rules=(rules.find_fuel_problems, question_rules.question_outliers),
    calculate=(
        Step(ranges.compare_with_ranges, results.FUEL_RANGE_CHECKS, results.FUEL_RANGE_PROBLEMS, certain=True),
        Step(factors.calculate_fuel_factors, results.FUEL_FACTORS, certain=True),
        Step(factors.convert_to_moistures, results.FUEL_BY_MOISTURE, certain=True),
        Step(factor_sets.pool_samples, results.POOLED_SAMPLES),
        Step(factor_sets.choose_factor_sets, results.FUEL_FACTOR_SETS, results.FUEL_CHOICE_PROBLEMS),
        Step(volumes.complete_wood_fuels, results.WOOD_FUELS),
        Step(volumes.weigh_wood_volumes, results.WOOD_VOLUMES),
    ),
)
