"""The steps and rules of the measures methods."""

from pipelines.methods.kit import Calculation, Step
from pipelines.methods.measures import (
    GRID,
    MEASURES,
    biogas,
    comparison,
    comparison_rules,
    effects,
    energy,
    factor_rules,
    grid,
    grid_rules,
    measure_rules,
    row_rules,
    rows,
    transport,
)
from pipelines.methods.measures.tables import results, working

GRID_STEPS = Calculation(
    GRID,
    group_rules=(grid_rules.each_producer, grid_rules.against_the_nation),
    calculate=(Step(grid.grid_factors, results.GRID_FACTORS, results.GRID_COVERAGE_PROBLEMS),),
)

MEASURES_STEPS = Calculation(
    MEASURES,
    idle_without_input=True,
    prepare=(
        Step(rows.typed_measures, working.TYPED_MEASURES),
        Step(comparison.compared_measures, working.COMPARED_MEASURES),
    ),
    row_rules=(row_rules.each_row, factor_rules.each_factor, factor_rules.each_network),
    group_rules=(measure_rules.each_measure, comparison_rules.each_comparison, comparison_rules.recovered_gas),
    calculate=(
        Step(biogas.biogas_balance, results.MEASURE_BIOGAS, working.BIOGAS_WORKING),
        Step(energy.measure_energy_lines, working.ENERGY_LINES),
        Step(transport.measure_transport_lines, working.TRANSPORT_LINES),
        Step(effects.measure_gas_lines, working.GAS_LINES),
        Step(effects.compared_lines, working.COMPARED_LINES),
        Step(effects.measure_lines, results.MEASURE_LINES, results.MEASURE_EMISSIONS),
        Step(effects.measure_effects, results.MEASURE_EFFECTS),
        Step(effects.project_effects, results.PROJECT_EFFECTS, working.LOAD_PROBLEMS),
    ),
)
