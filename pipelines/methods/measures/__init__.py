"""Cabinet Regulation No. 42. Point and table numbers are those of its annex 1."""

from pipelines.methods.kit import Method, Step
from pipelines.methods.measures import biogas, effects, factor_rules, grid, measure_rules, row_rules, rows
from pipelines.tables.measures import results

GRID = Method(
    name="grid",
    screen_whole=(grid.each_output,),
    calculate=(Step(grid.grid_factors, results.GRID_FACTORS, results.GRID_COVERAGE_PROBLEMS),),
)

MEASURES = Method(
    name="measures",
    prepare=(Step(rows.typed_measures, results.TYPED_MEASURES),),
    screen=(row_rules.each_row, factor_rules.each_factor),
    screen_whole=(measure_rules.each_measure,),
    calculate=(
        Step(biogas.biogas_balance, results.MEASURE_BIOGAS),
        Step(effects.measure_lines, results.MEASURE_LINES, results.MEASURE_EMISSIONS),
        Step(effects.measure_effects, results.MEASURE_EFFECTS, results.PROJECT_EFFECTS),
    ),
)

METHODS = (GRID, MEASURES)
