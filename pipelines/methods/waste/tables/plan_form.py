"""The planner's workbook. `template plan` fills it with a region's latest actual year."""

from collections.abc import Sequence

from pipelines.methods.waste.tables import inputs, plans
from pipelines.tables.common import SCENARIO
from pipelines.tables.forms import Block, Form, Sheet

# The years for which regional plans usually give tonnes.
TARGET_YEARS = (2028, 2035)


def declare_plan_form(years: Sequence[int]) -> Form:
    """Declare the form with these target years across the top."""
    across = ("year", tuple(map(str, years)))
    plan = Block(
        plans.WASTE_PLANS,
        "The plan",
        "Plāns",
        spare_rows=1,
        hint_en="Write the same name as on the first sheet.",
        hint_lv="Rakstiet to pašu nosaukumu, kas pirmajā lapā.",
    )
    flows = Block(
        inputs.WASTE_FLOWS,
        "Waste in the target years",
        "Atkritumi mērķa gados",
        columns=("organization", "waste_type", "treatment", "handed_to"),
        across=across,
        hint_en="Wet tonnes. Change the figures to the targets, and keep every row of an operator that you change: "
        "a row that is left out falls to zero. An operator with no rows follows the baseline.",
        hint_lv="Mitrās tonnas. Aizstājiet skaitļus ar mērķiem un atstājiet visas maināmā apsaimniekotāja rindas: "
        "izlaistā rinda samazinās līdz nullei. Apsaimniekotājs bez rindām paliek kā bāzes scenārijā.",
    )
    analysed = Block(
        inputs.WASTE_FLOWS,
        "Waste with its own analysis in the target years",
        "Atkritumi ar savu analīzi mērķa gados",
        across=across,
        spare_rows=3,
        hint_en="These rows add to those of the previous sheet.",
        hint_lv="Šīs rindas papildina iepriekšējās lapas rindas.",
    )
    capture = Block(
        plans.LANDFILL_CAPTURE,
        "Landfill gas in the target years",
        "Poligona gāze mērķa gados",
        spare_rows=4,
        hint_en="The share of the methane generated that is captured. With no row, it stays as in the baseline.",
        hint_lv="Savāktā daļa no radītā metāna. Ja rindas nav, tā paliek kā bāzes scenārijā.",
    )
    energy = Block(
        inputs.ENERGY_USE,
        "Fuel and energy in the target years",
        "Degviela un enerģija mērķa gados",
        across=across,
        spare_rows=5,
    )
    return Form(
        "plan",
        "Waste management plan: targets",
        "Atkritumu apsaimniekošanas plāns: mērķi",
        cover=(SCENARIO.but(optional=False, doc=""),),
        sheets=(
            Sheet("Plāns - Plan", (plan,)),
            Sheet("Mērķi - Targets", (flows,)),
            Sheet("Ar analīzi - Analysed", (analysed,)),
            Sheet("Gāze - Gas", (capture,)),
            Sheet("Degviela - Fuel", (energy,)),
        ),
        for_staff=True,
    )


PLAN_FORM = declare_plan_form(TARGET_YEARS)
