"""The steps and rules of the waste methods."""

from pipelines.methods.kit import Calculation, Step
from pipelines.methods.waste import (
    NATIONAL_LANDFILL,
    NATIONAL_TREATMENT,
    WASTE,
    biogas,
    composition,
    energy,
    energy_rules,
    flow_rules,
    handovers,
    history_rules,
    landfill,
    landfilled,
    national,
    national_checks,
    national_history,
    national_methane,
    national_rules,
    national_treatment,
    ranges,
    regions,
    stocks,
    stored_carbon,
    treatment,
    workbooks,
)
from pipelines.methods.waste.plans.steps import PLAN_STEPS as PLAN_STEPS
from pipelines.methods.waste.tables import interim, results
from pipelines.methods.waste.tables.checks import LANDFILL_CHECKS, UNCHECKED_METHANE
from pipelines.methods.waste.tables.national import (
    NATIONAL_STORED_CARBON,
    NATIONAL_TREATMENT_ACTIVITY,
    NATIONAL_TREATMENT_EMISSIONS,
)

NATIONAL_LANDFILL_STEPS = Calculation(
    NATIONAL_LANDFILL,
    national_history=interim.NATIONAL_HISTORY,
    prepare=(
        Step(composition.waste_composition, results.WASTE_COMPOSITION),
        Step(workbooks.landfill_cells, interim.LANDFILL_CELLS),
        Step(national_checks.check_landfill_series, LANDFILL_CHECKS, certain=True),
        Step(national_history.stand_in_history, interim.STAND_IN_HISTORY),
        Step(national_history.national_history, interim.NATIONAL_HISTORY),
    ),
    row_rules=(national_rules.national_tables, national_rules.parameters, national_rules.unlike_the_statistics),
    calculate=(
        Step(national.reported, results.NATIONAL_REPORTED, certain=True),
        Step(national_history.national_opening_stock, results.NATIONAL_OPENING_STOCK),
        Step(national.national_deposits, results.NATIONAL_DEPOSITS),
        Step(national.national_decay, results.NATIONAL_DECAY, interim.NATIONAL_DECAY_PROBLEMS),
        Step(national_methane.national_recovery, interim.NATIONAL_RECOVERY, interim.NATIONAL_RECOVERY_PROBLEMS),
        Step(
            national_methane.national_methane,
            UNCHECKED_METHANE,
            interim.NATIONAL_EMISSIONS,
            interim.NATIONAL_METHANE_PROBLEMS,
        ),
        Step(national_checks.mark_methane, results.NATIONAL_METHANE, certain=True),
        Step(stored_carbon.national_stored_carbon, NATIONAL_STORED_CARBON, certain=True),
    ),
)

NATIONAL_TREATMENT_STEPS = Calculation(
    NATIONAL_TREATMENT,
    idle_without_input=True,
    row_rules=(national_treatment.find_faults,),
    calculate=(
        Step(national_treatment.treat_national_waste, NATIONAL_TREATMENT_EMISSIONS),
        Step(national_treatment.tabulate_national_treatment, NATIONAL_TREATMENT_ACTIVITY, certain=True),
    ),
)

WASTE_STEPS = Calculation(
    WASTE,
    idle_without_input=True,
    prepare=(Step(composition.typed_flows, interim.TYPED_FLOWS),),
    row_rules=(
        flow_rules.each_flow,
        flow_rules.missing_analyses,
        flow_rules.landfill_share,
        energy_rules.each_energy_row,
        energy_rules.each_gas_row,
        ranges.beyond_the_history,
        ranges.beyond_the_reported,
    ),
    group_rules=(
        flow_rules.balances,
        energy_rules.gas_balances,
        history_rules.own_histories,
        history_rules.skipped_years,
        history_rules.ask_about_unlisted_plans,
    ),
    calculate=(
        Step(regions.share_regions, results.REGION_SHARES, interim.REGION_PROBLEMS, certain=True),
        Step(handovers.waste_handovers, interim.HANDOVERS, interim.HANDOVER_PROBLEMS),
        Step(landfilled.landfilled_waste, interim.LANDFILLED, interim.TONNAGE_PROBLEMS),
        Step(landfilled.organization_deposits, interim.DEPOSITS),
        Step(stocks.landfill_reports, interim.LANDFILL_REPORTS),
        Step(stocks.own_carbon, interim.OWN_CARBON),
        Step(stocks.shared_carbon, interim.SHARED_CARBON),
        Step(landfill.organization_decay, results.ORGANIZATION_DECAY),
        Step(landfill.committed_methane, results.COMMITTED_METHANE),
        Step(
            landfill.organization_methane,
            results.ORGANIZATION_METHANE,
            interim.LANDFILL_EMISSIONS,
            interim.RECOVERY_PROBLEMS,
        ),
        Step(treatment.treated_waste, interim.TREATMENT_EMISSIONS),
        Step(treatment.circularity, results.CIRCULARITY),
        Step(biogas.recovered_methane, results.RECOVERED_METHANE),
        Step(biogas.digester_losses, interim.DIGESTER_EMISSIONS),
        Step(biogas.burnt_gas, interim.BIOGAS_EMISSIONS),
        Step(energy.purchased_fuel, interim.FUEL_EMISSIONS),
        Step(energy.other_carriers, interim.ENERGY_EMISSIONS),
    ),
)
