"""The steps and rules of plans. Those of treatment, gas and energy are the waste method's own."""

import inspect
from collections.abc import Callable, Mapping

import polars as pl

from pipelines.methods.kit import Calculation, Step
from pipelines.methods.kit.steps import with_parameters
from pipelines.methods.waste import WASTE_PLAN, biogas, composition, energy, energy_rules, flow_rules, treatment
from pipelines.methods.waste.plans import landfills, nation, rules, scenarios, sums, yearly
from pipelines.methods.waste.tables import plans
from pipelines.tables.model import Result

Function = Callable[..., pl.DataFrame]
YEARLY = {
    "typed_flows": plans.TYPED_FLOWS.name,
    "waste_handovers": plans.HANDOVERS.name,
    "biogas": plans.YEARLY_BIOGAS.name,
    "energy_use": plans.YEARLY_ENERGY.name,
    "waste_recovered_methane": plans.RECOVERED.name,
}
TARGETS = {
    "typed_flows": plans.TYPED_TARGETS.name,
    "biogas": plans.PLAN_BIOGAS.name,
    "energy_use": plans.PLAN_ENERGY.name,
}


def _redirect(function: Function, tables: Mapping[str, str], call: Function | None = None) -> Function:
    """Return a step or rule of the waste method, reading the plans' `tables` in place of the organisations'."""
    names = [tables.get(name, name) for name in inspect.signature(function).parameters]
    return with_parameters(lambda **given: (call or function)(*given.values()), f"plan_{function.__name__}", names)


def _apply_to_targets(rule: Function) -> Function:
    """Return a rule about single rows, applied to the targets, with each problem laid at its plan."""

    def apply(*frames: pl.DataFrame) -> pl.DataFrame:
        owned = (one.with_columns(organization="scenario") if "scenario" in one.columns else one for one in frames)
        return rule(*owned).with_columns(year=pl.lit(None, pl.Int32))

    return _redirect(rule, TARGETS, apply)


def type_targets(plan_flows: pl.DataFrame, waste_codes: pl.DataFrame) -> pl.DataFrame:
    return composition.typed_flows(plan_flows, waste_codes)


ROW_RULES: dict[Result, Function] = {
    plans.FLOW_PROBLEMS: flow_rules.each_flow,
    plans.ANALYSIS_PROBLEMS: flow_rules.missing_analyses,
    plans.ENERGY_PROBLEMS: energy_rules.each_energy_row,
    plans.GAS_PROBLEMS: energy_rules.each_gas_row,
}

PLAN_STEPS = Calculation(
    WASTE_PLAN,
    idle_without_input=True,
    # These rules are steps, since a plan is rejected with its baseline, and so one rule needs the others' problems.
    prepare=(
        Step(scenarios.find_starts, plans.PLAN_STARTS),
        Step(type_targets, plans.TYPED_TARGETS),
        *(Step(_apply_to_targets(rule), problems) for problems, rule in ROW_RULES.items()),
        Step(rules.find_faulty_targets, plans.TARGET_PROBLEMS),
    ),
    row_rules=(rules.find_faulty_baselines, rules.find_doubtful_gas),
    calculate=(
        Step(scenarios.list_scenarios, plans.PLAN_SCENARIOS, plans.SPANS),
        Step(yearly.expand_flows, plans.YEARLY_FLOWS),
        Step(yearly.confirm_handovers, plans.HANDOVERS),
        Step(yearly.type_flows, plans.TYPED_FLOWS, plans.TONNAGE_PROBLEMS),
        Step(yearly.expand_digester_gas, plans.YEARLY_BIOGAS),
        Step(yearly.expand_energy, plans.YEARLY_ENERGY),
        Step(landfills.generate_methane, plans.GENERATED),
        Step(landfills.capture_gas, plans.PLAN_METHANE, plans.LANDFILL_EMISSIONS),
        Step(landfills.use_gas, plans.RECOVERED),
        Step(_redirect(treatment.treated_waste, YEARLY), plans.TREATMENT_EMISSIONS),
        Step(_redirect(biogas.digester_losses, YEARLY), plans.DIGESTER_EMISSIONS),
        Step(_redirect(biogas.burnt_gas, YEARLY), plans.BIOGAS_EMISSIONS),
        Step(_redirect(energy.purchased_fuel, YEARLY), plans.FUEL_EMISSIONS),
        Step(_redirect(energy.other_carriers, YEARLY), plans.ENERGY_EMISSIONS),
        Step(nation.project_nation, plans.NATIONAL_PROJECTION),
        Step(sums.sum_plans, plans.PLAN_YEARS, plans.PLAN_SUMMARY, plans.PLAN_SOURCES),
        Step(sums.trace_answers, plans.ANSWERS),
    ),
)
