"""The forest study: annex 1 for the register's stands and their clearing, annex 2 for planting and management."""

from pipelines.methods.forest import (
    afforestation,
    balance,
    biomass,
    clearing,
    footprints,
    hectare,
    planting,
    planting_rules,
    projects,
    register,
    register_review,
    rules,
    stand_in,
)
from pipelines.methods.kit import Method, Step
from pipelines.tables.forest import growth_results as growth
from pipelines.tables.forest import results
from pipelines.tables.forest import stand_results as stands

FOREST = Method(
    name="forest",
    prepare=(
        Step(register.register_stands, stands.STAND_CARBON, stands.IMPLAUSIBLE, stands.STAND_BOUNDS, by_part=True),
        Step(
            register_review.review_register,
            stands.SET_ASIDE,
            stands.REPEATED,
            stands.REGISTER_PROBLEMS,
            certain=True,
        ),
        Step(
            footprints.cut_footprints,
            results.FOOTPRINT_PIECES,
            results.OUTLINES,
            results.FOOTPRINT_PROBLEMS,
            certain=True,
        ),
        Step(projects.touched_stands, stands.TOUCHED_STANDS, certain=True),
        Step(stand_in.stand_in_growth, growth.STAND_IN, certain=True),
        Step(projects.project_terms, results.PROJECT_TERMS),
        Step(projects.land_taken, results.LAND_TAKEN),
        Step(planting.planted_areas, results.PLANTED_AREAS, growth.CURVE_USES),
    ),
    screen=(rules.each_clearing, rules.cleared_areas, planting_rules.each_growth_row),
    screen_whole=(
        rules.settings,
        planting_rules.each_planting,
        planting_rules.whole_growth_tables,
        planting_rules.each_curve,
    ),
    calculate=(
        Step(clearing.clearing, results.CLEARED_LAND, results.CLEARING_RATES, results.CLEARING_EMISSIONS),
        Step(biomass.hectare_biomass, growth.CURVES, growth.BIOMASS, growth.ASSORTMENTS, certain=True),
        Step(hectare.soil_before_planting, growth.SOIL_BEFORE),
        Step(hectare.hectare_carbon, growth.HECTARE),
        Step(afforestation.planting_emissions, results.PLANTING_EMISSIONS),
        Step(balance.project_balance, results.BALANCE, certain=True),
        Step(balance.project_summaries, results.YEARLY, results.UNIT_SUMMARY, results.PROJECT_SUMMARY, certain=True),
    ),
)

METHODS = (FOREST,)
