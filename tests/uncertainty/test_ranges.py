import math

import numpy as np
import pytest

from pipelines.uncertainty.sample import list_variables
from pipelines.uncertainty.simulation import Model
from pipelines.uncertainty.summary import make_uncertainty_tables
from tests.intake.inventory.workbooks import crt, saved
from tests.support import run

INBOX = {
    "energy.csv": """
        organization,year,use,carrier,amount,unit
        Alfa,2023,stationary,diesel,100,t
        Beta,2023,stationary,diesel,300,t
        Gamma,2023,stationary,diesel,1,t
        Gamma,2023,stationary,grid_electricity,1000,MWh
        Delta,2023,stationary,diesel,100,t
        Delta,2023,stationary,grid_electricity,10,MWh
    """,
    "history.csv": "year,site_type,waste_type,tonnes\n2020,managed,food,1000\n2021,managed,food,0\n2022,managed,food,0",
    "ranges.csv": "entity,table,uncertainty_percent\nGamma,energy_use,30",
}
ROW = "parameter,value,lower,upper,unit,source,status"
REFERENCE = {
    "carrier_properties.csv": f"""
        carrier,{ROW}
        diesel,ncv,40,38.8,41.2,TJ/Gg,test,assumed
        diesel,co2,75000,72000,78000,kg/TJ,test,assumed
    """,
    "residual_mix.csv": f"year,{ROW}\n2023,co2_by_energy,500,,,g/kWh,test,assumed",
    "waste_properties.csv": f"waste_type,{ROW}\nfood,k,0.2,0.15,0.25,1/yr,test,assumed",
}


@pytest.fixture(scope="module")
def published():
    return make_uncertainty_tables(
        run(INBOX, REFERENCE, only=["national_landfill", "waste", "uncertainty"]), draws=2000, seed=1
    )


def test_a_total_that_a_fixed_factor_dominates_has_no_range_however_rough_its_activity_data(published):
    gamma = published["uncertainty"].filter(entity="Gamma").row(0, named=True)
    assert gamma["p2_5_co2e_t"] is gamma["p97_5_co2e_t"] is None
    assert gamma["dominant_fixed_co2e"] == "residual_mix: 2023 co2_by_energy"
    assert published["uncertainty_all_years"].filter(entity="Gamma")["p2_5_co2e_t"].item() is None
    assert published["uncertainty_contributions"].filter(entity="Gamma").is_empty()


def test_a_fixed_factor_that_matters_little_leaves_the_range(published):
    delta = published["uncertainty"].filter(entity="Delta").row(0, named=True)
    assert delta["p2_5_co2e_t"] < delta["co2e_t"] < delta["p97_5_co2e_t"]
    assert delta["dominant_fixed_co2e"] is None and delta["factors_without_range"] >= 1


def test_a_category_adds_up_its_submitters_within_each_draw_without_their_electricity(published):
    row = published["inventory_uncertainty"].filter(method="waste", gas="CO2").row(0, named=True)
    assert (row["category"], row["mass_t"], row["base_year"]) == ("1.A.4.a", pytest.approx(501 * 3), None)
    half_range = 100 * math.hypot(0.03, 0.04)
    assert (-row["lower_percent"], row["upper_percent"]) == pytest.approx((half_range, half_range), rel=0.1)


def test_the_trend_of_one_decaying_deposit_depends_on_its_decay_rate_alone(published):
    row = published["inventory_uncertainty"].filter(category="5.A", year=2022).row(0, named=True)
    assert row["base_year"] == 2021
    trends = [row[name] for name in ("p2_5_trend_percent", "trend_percent", "p97_5_trend_percent")]
    assert trends == pytest.approx([100 * (math.exp(-k) - 1) for k in (0.25, 0.2, 0.15)], abs=0.4)


def test_the_tonnes_of_an_inventory_workbook_can_be_given_a_range():
    ranges = "entity,table,column,item,uncertainty_percent\nLatvia,inventory_cells,value,waste,30"
    inbox = {"lva.xlsx": saved(crt(2023)), "ranges.csv": ranges}
    model = Model(run(inbox, only=["national_landfill", "waste", "uncertainty"]))
    (tonnes,) = (one for one in list_variables(model.tables, ()) if one.kind == "activity")
    outcomes = model.run([(tonnes, np.array([1, 0.5, 1.5]))], draws=2)
    plain, less, more = outcomes[model.totals.filter(year=2024)["position"].item()]
    assert less < plain and more - plain == pytest.approx(plain - less)


def test_the_nations_treatment_and_wastewater_and_diesel_in_litres_have_ranges():
    inbox = {
        "flows.csv": """
            organization,year,waste_type,treatment,tonnes
            Latvia,2023,food,composting,1000
            Latvia,2023,food,digestion,0
            Latvia,2023,mixed,open_burning,100
        """,
        "people.csv": "year,population,protein_kg\n2023,1000000,35",
        "pathways.csv": "year,pathway,population_percent\n2023,septic,100",
        "fuel.csv": "organization,year,use,carrier,amount,unit\nAlfa,2023,stationary,diesel,1000,l",
    }
    tables = run(inbox, only=["national_treatment", "wastewater", "waste", "uncertainty"])
    rows = make_uncertainty_tables(tables, draws=1000, seed=1)["inventory_uncertainty"]

    def ends(category, gas):
        return rows.filter(category=category, gas=gas)["lower_percent", "upper_percent"].row(0)

    # The IPCC's ranges: 0.03 to 8 kg about 4 for composting, and ±30% on the methane capacity with ±17% on the BOD.
    assert ends("5.B.1", "CH4") == ends("5.B", "CH4") == pytest.approx((-99, 100), abs=15)
    assert ends("5.D.1", "CH4") == pytest.approx((-34, 34), abs=5)
    assert ends("5.C.2", "CH4")[1] > 80 and ends("1.A.4.a", "CO2")[1] > 0
    assert rows.filter(category="5.D").is_empty()
