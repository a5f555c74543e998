"""The steps and rules of the forest method."""

from pipelines.methods.forest import (
    FOREST,
    afforestation,
    balance,
    biomass,
    clearing,
    footprints,
    growth_rules,
    hectare,
    lookups,
    planting,
    planting_rules,
    projects,
    register,
    register_review,
    rules,
    stand_in,
    stand_numbers,
    summary,
    term_rules,
    terms,
)
from pipelines.methods.forest.tables import growth_results as growth
from pipelines.methods.forest.tables import results, working
from pipelines.methods.forest.tables import stand_results as stands
from pipelines.methods.forest.tables.lookups import BY_AGE, BY_HEIGHT, BY_TYPE
from pipelines.methods.kit import Calculation, Step

REGISTER = (
    Step(lookups.tabulate_trees_by_height, BY_HEIGHT, certain=True),
    Step(lookups.tabulate_stands_by_type, BY_TYPE, certain=True),
    Step(lookups.tabulate_stands_by_age, BY_AGE, certain=True),
    Step(register.calculate_stands, stands.STAND_CARBON, stands.IMPLAUSIBLE, stands.STAND_BOUNDS, by_part=True),
    Step(register_review.review_register, stands.SET_ASIDE, stands.REPEATED, stands.REGISTER_PROBLEMS, certain=True),
)
FOOTPRINTS = (working.FOOTPRINT_PIECES, results.OUTLINES, working.FOOTPRINT_PROBLEMS)

FOREST_STEPS = Calculation(
    FOREST,
    idle_without_input=True,
    prepare=(
        *REGISTER,
        Step(terms.settle_project_terms, results.PROJECT_TERMS),
        Step(stand_numbers.find_numbered_stands, stands.NUMBERED_STANDS, certain=True),
        Step(footprints.cut_footprints, *FOOTPRINTS, certain=True),
        Step(projects.find_touched_stands, stands.TOUCHED_STANDS, certain=True),
        Step(projects.list_land_taken, working.LAND_TAKEN),
        Step(stand_in.grow_stand_in, growth.STAND_IN, growth.UNTHINNED_GROWTH, certain=True),
        Step(planting.list_planted_areas, results.PLANTED_AREAS, growth.CURVE_USES),
    ),
    row_rules=(
        rules.find_named_stand_problems,
        rules.find_clearing_problems,
        rules.find_area_problems,
        growth_rules.find_growth_row_problems,
    ),
    group_rules=(
        rules.find_marking_problems,
        term_rules.find_setting_problems,
        term_rules.find_payback_problems,
        growth_rules.find_own_figure_problems,
        growth_rules.find_growth_table_problems,
        planting_rules.find_planting_problems,
        planting_rules.find_curve_problems,
    ),
    calculate=(
        Step(clearing.list_sites_taken, working.SITES),
        Step(clearing.calculate_clearing, results.CLEARED_LAND, working.CLEARING_RATES, working.CLEARING_EMISSIONS),
        Step(biomass.list_hectare_curves, growth.CURVES, certain=True),
        Step(biomass.calculate_hectare_biomass, growth.BIOMASS, growth.ASSORTMENTS, certain=True),
        Step(hectare.soil_before_planting, growth.SOIL_BEFORE),
        Step(hectare.calculate_hectare_carbon, growth.HECTARE, growth.UNTHINNED_HECTARE),
        Step(afforestation.calculate_planting_emissions, working.PLANTING_EMISSIONS),
        Step(balance.calculate_yearly_balance, results.YEARLY, certain=True),
        Step(balance.calculate_project_balance, results.BALANCE, results.UNIT_SUMMARY, certain=True),
        Step(summary.calculate_planting_range, working.PLANTING_RANGE, certain=True),
        Step(summary.summarise_projects, results.PROJECT_SUMMARY, certain=True),
    ),
)
