"""The waste-sector model: the nation's landfills, and each organisation's year. Equation numbers are the source's."""

from pipelines.methods.kit import Method, Step
from pipelines.methods.waste import (
    biogas,
    composition,
    energy,
    energy_rules,
    flow_rules,
    history_rules,
    landfill,
    national,
    treatment,
)
from pipelines.tables.waste import results

NATIONAL_LANDFILL = Method(
    name="national_landfill",
    prepare=(
        Step(composition.waste_composition, results.WASTE_COMPOSITION),
        Step(national.national_history, results.NATIONAL_DEPOSITS, results.NATIONAL_OPENING_STOCK),
    ),
    screen=(history_rules.national_tables,),
    calculate=(
        Step(
            national.national_landfill,
            results.NATIONAL_DECAY,
            results.NATIONAL_METHANE,
            results.NATIONAL_EMISSIONS,
            results.NATIONAL_RECOVERY_PROBLEMS,
        ),
        Step(national.reported, results.NATIONAL_REPORTED, certain=True),
    ),
)

WASTE = Method(
    name="waste",
    prepare=(Step(composition.typed_flows, results.TYPED_FLOWS),),
    screen=(flow_rules.each_flow, flow_rules.landfill_share, energy_rules.each_energy_row, energy_rules.each_gas_row),
    screen_whole=(flow_rules.balances, history_rules.own_histories),
    calculate=(
        Step(
            landfill.organization_landfill,
            results.ORGANIZATION_DECAY,
            results.ORGANIZATION_METHANE,
            results.COMMITTED_METHANE,
            results.LANDFILL_EMISSIONS,
            results.RECOVERY_PROBLEMS,
        ),
        Step(treatment.treated_waste, results.TREATMENT_EMISSIONS, results.CIRCULARITY),
        Step(biogas.recovered_gas, results.BIOGAS_EMISSIONS, results.RECOVERED_METHANE),
        Step(energy.purchased_energy, results.ENERGY_EMISSIONS),
    ),
)

METHODS = (NATIONAL_LANDFILL, WASTE)
